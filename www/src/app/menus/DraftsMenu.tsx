import { Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { openDraft } from "../../state/opening";
import { draft, saveNow, track } from "../../state/workspace/autosave";
import {
  type Draft,
  deleteDraft,
  listDrafts,
  storeWaitingDrafts,
  writeDraft,
} from "../../state/workspace/drafts";
import { draftsAreKept } from "../../state/workspace/persistence";
import { workspace } from "../../state/workspace/store";
import { IconButton } from "../../ui/controls";
import { notifyRemoval } from "../../ui/notices";
import { Item, Popover } from "../../ui/Popover";
import { useTask } from "../../ui/useTask";
import { saveWorkspace } from "./save";

const when = (saved: number) =>
  new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

function Drafts() {
  const [drafts, setDrafts] = useState(() => {
    saveNow();
    storeWaitingDrafts();
    return listDrafts();
  });
  const remove = (doomed: Draft) => {
    deleteDraft(doomed.id);
    if (draft.peek()?.id === doomed.id) track(workspace.peek());
    setDrafts(listDrafts());
    notifyRemoval(`The draft "${doomed.workspace.title}" was deleted.`, () => writeDraft(doomed));
  };
  if (drafts.length === 0) {
    return <p class="muted">Whatever you edit is kept here, in this browser.</p>;
  }
  const openId = draft.value?.id;
  return drafts.map((entry) => (
    <div class="line" key={entry.id}>
      <Item
        onChoose={() => openDraft(entry.id)}
        hint={entry.id === openId ? "open now" : when(entry.saved)}
        current={entry.id === openId}
      >
        {entry.workspace.title}
      </Item>
      <IconButton label={`Delete ${entry.workspace.title}`} onClick={() => remove(entry)}>
        <Trash2 />
      </IconButton>
    </div>
  ));
}

function Risk() {
  const { value: kept } = useTask(draftsAreKept, []);
  if (kept !== false) return null;
  return (
    <>
      <hr />
      <p class="muted risk">
        This browser has not promised to keep drafts. Safari deletes them after seven days without a
        visit, and others when space runs out. Keep what matters as a file.
      </p>
      <Item onChoose={saveWorkspace} hint=".clockplay">
        Save what is open as a file
      </Item>
    </>
  );
}

export function DraftsMenu() {
  return (
    <Popover label="Drafts">
      <Drafts />
      <Risk />
    </Popover>
  );
}
