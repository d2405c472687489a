// Taking a part out of a workspace, with a way back that leads to that same workspace.
import { notifyRemoval } from "../ui/notices";
import { check } from "./answer/check";
import { openAsDraft, openDraft } from "./opening";
import { draft, saveNow } from "./workspace/autosave";
import { readDraft } from "./workspace/drafts";
import { openings, update, workspace } from "./workspace/store";
import type { Workspace } from "./workspace/workspace";

/**
 * Makes `change`, and says so in `text`. `putBack` gives the change that restores the part, to the
 * workspace as it is by then. If there is none, or the draft is gone, the workspace opens as it was.
 */
export function removePart(
  text: string,
  change: Partial<Workspace>,
  putBack: (now: Workspace) => Partial<Workspace> | undefined,
): void {
  const before = workspace.peek();
  const opening = openings.peek();
  update(change);
  saveNow();
  const id = draft.peek()?.id ?? "";
  notifyRemoval(text, () => {
    const isOpen = openings.peek() === opening || draft.peek()?.id === id;
    const home = isOpen ? workspace.peek() : readDraft(id)?.workspace;
    const restoring = home && putBack(home);
    if (!restoring) return openAsDraft(before);
    if (!isOpen) openDraft(id);
    update(restoring);
    if (!isOpen || "selected" in restoring) void check({ asked: false });
  });
}
