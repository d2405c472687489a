// An example or a link is stored nowhere until the user writes in it; then it becomes a new draft.
// So opening something never overwrites anything.
import { computed, effect, signal, untracked } from "@preact/signals";
import { dismissAbout, notify } from "../../ui/notices";
import {
  type Draft,
  newDraftId,
  readDraft,
  storeWaitingDrafts,
  unstoredDrafts,
  writeDraft,
} from "./drafts";
import { askToKeepDrafts } from "./persistence";
import { embedded } from "./storage";
import { workspace } from "./store";
import { sameWriting, type Workspace } from "./workspace";

const SAVE_PAUSE_MS = 300;

/** The draft being edited, as this tab last saw it. */
export const draft = signal<Draft | undefined>();

let opened: Workspace | undefined;

/** Starts watching a newly opened workspace, which may be a draft already. */
export function track(next: Workspace, existing?: Draft): void {
  opened = next;
  draft.value = existing;
}

/** Stores the present workspace under `id`. */
export function saveAs(id: string, saved = Date.now()): void {
  const next = { id, saved, workspace: workspace.peek() };
  writeDraft(next);
  draft.value = next;
  if (!embedded.peek()) askToKeepDrafts();
}

export function saveNow(): void {
  const now = workspace.peek();
  const last = draft.peek();
  if (!last) {
    if (opened && !sameWriting(opened, now)) saveAs(newDraftId());
    return;
  }
  if (last.workspace === now) return;
  const stored = readDraft(last.id);
  const changedElsewhere = stored && !sameWriting(stored.workspace, last.workspace);
  if (!sameWriting(last.workspace, now)) {
    // If another tab has written in this draft meanwhile, both versions are kept.
    saveAs(changedElsewhere ? newDraftId() : last.id);
  } else if (stored && !changedElsewhere) {
    // Looking around is remembered, but makes no draft, nor this one the latest.
    saveAs(last.id, stored.saved);
  }
}

const lacksRoom = computed(() => unstoredDrafts.value.length > 0);

function tellOfRoom(): void {
  const topic = "storage";
  if (!lacksRoom.value) {
    dismissAbout(topic);
    return;
  }
  notify(
    "This browser's storage is full or turned off, so your draft will not survive a reload. " +
      "Save it from the File menu, or delete some drafts.",
    { topic },
  );
}

export function keepSaving(): void {
  let due = false;
  effect(() => {
    workspace.value;
    // The first edit is saved at once: until then, a reload would open the link again.
    if (!draft.peek()) untracked(saveNow);
    if (due) return;
    due = true;
    setTimeout(() => {
      due = false;
      saveNow();
    }, SAVE_PAUSE_MS);
  });
  effect(tellOfRoom);
  // Another tab may have made room.
  addEventListener("storage", storeWaitingDrafts);
  document.addEventListener("visibilitychange", saveNow);
  addEventListener("beforeunload", (event) => {
    saveNow();
    storeWaitingDrafts();
    if (lacksRoom.peek()) event.preventDefault();
  });
}
