// Brings what a guide points at into sight. On a narrow screen the guide stands above the playground.
import { effect, signal } from "@preact/signals";
import { answer } from "../../state/answer/answer";
import { openDraft } from "../../state/opening";
import { analysis } from "../../state/workspace/analysis";
import { draft, saveNow } from "../../state/workspace/autosave";
import { embedded } from "../../state/workspace/storage";
import { workspace } from "../../state/workspace/store";
import { notify } from "../../ui/notices";
import type { Guide } from "./guide";
import { type Target, targetOf } from "./links";
import { openGuide } from "./open";

/** The views that are of little use while their lower part is cut off. */
const WANT_ROOM = ["plot", "play", "game"];

export type Pane = ".model-pane" | ".results";

/** The place in the guide that the reader was taken away from. */
export const leftAt = signal<Element | undefined>();

/** The view is pushed down by the form and the answer, so it is scrolled to once both are there. */
function revealView(): void {
  effect(function () {
    if (!analysis.value || !answer.value) return;
    this.dispose();
    requestAnimationFrame(() =>
      document.querySelector(".views")?.scrollIntoView({ block: "nearest" }),
    );
  });
}

export function reveal(pane: Pane, from: Element): void {
  const guide = from.closest(".guide");
  if (guide && getComputedStyle(guide).overflowY === "visible") {
    document.querySelector(pane)?.scrollIntoView();
    leftAt.value = from;
  } else if (pane === ".results" && WANT_ROOM.includes(workspace.peek().view)) revealView();
}

export async function follow(target: Target, from: Element, pane: Pane = ".results") {
  const before = workspace.peek().guide?.name;
  saveNow();
  const edits = draft.peek();
  await openGuide(target.kind, target.name);
  if (edits && !draft.peek()) {
    const action = { label: "Bring them back", run: () => openDraft(edits.id) };
    const where = embedded.peek() ? "" : " They are kept under Drafts.";
    notify(`That link has put your edits aside.${where}`, { action, topic: "opening" });
  }
  if (workspace.peek().guide?.name === before) requestAnimationFrame(() => reveal(pane, from));
}

export function showScene(guide: Guide, scene: string, from: Element, pane?: Pane): void {
  const target = targetOf(`#${scene}`, guide);
  if (target) void follow(target, from, pane);
}
