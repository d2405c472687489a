// Drafts in the browser's storage, each under a key of its own so that tabs do not overwrite
// one another. A draft that cannot be stored is kept for as long as the page is open.
import { signal } from "@preact/signals";
import * as v from "valibot";
import { browserStore } from "./storage";
import { type Workspace, workspaceSchema } from "./workspace";

const PREFIX = "draft:";

const stored = v.object({ version: v.literal(1), saved: v.number(), workspace: workspaceSchema });

export interface Draft {
  id: string;
  /** When the user last wrote in it. */
  saved: number;
  workspace: Workspace;
}

/** The drafts that wait for room, each with the stored text that it is to replace. */
const waiting = new Map<string, { draft: Draft; replaces?: string }>();

/** The ids of the drafts that would not survive a reload. */
export const unstoredDrafts = signal<string[]>([]);

export const newDraftId = () => crypto.getRandomValues(new BigUint64Array(1)).join();

/** Undefined also for a damaged draft or one of a later version, which is left as it is. */
export function readDraft(id: string): Draft | undefined {
  const held = waiting.get(id);
  if (held) return held.draft;
  try {
    return { id, ...v.parse(stored, JSON.parse(browserStore.read(PREFIX + id) ?? "")) };
  } catch {
    return undefined;
  }
}

/** Stores as many of the waiting drafts as there is room for. */
export function storeWaitingDrafts(): void {
  for (const [id, held] of waiting) {
    const found = browserStore.read(PREFIX + id);
    // Another tab has written in this draft meanwhile, and its version is kept too.
    if (found !== undefined && found !== held.replaces) {
      if (!browserStore.write(PREFIX + newDraftId(), found)) continue;
      held.replaces = found;
    }
    const { saved, workspace } = held.draft;
    const text = JSON.stringify({ version: 1, saved, workspace });
    if (browserStore.write(PREFIX + id, text)) waiting.delete(id);
  }
  const ids = [...waiting.keys()];
  if (ids.join() !== unstoredDrafts.peek().join()) unstoredDrafts.value = ids;
}

export function writeDraft(draft: Draft): void {
  const held = waiting.get(draft.id) ?? { replaces: browserStore.read(PREFIX + draft.id) };
  waiting.set(draft.id, { ...held, draft });
  storeWaitingDrafts();
}

export function deleteDraft(id: string): void {
  waiting.delete(id);
  browserStore.remove(PREFIX + id);
  storeWaitingDrafts();
}

/** Newest first. */
export function listDrafts(): Draft[] {
  const keys = browserStore.keys().filter((key) => key.startsWith(PREFIX));
  return [...new Set([...keys.map((key) => key.slice(PREFIX.length)), ...waiting.keys()])]
    .flatMap((id) => readDraft(id) ?? [])
    .sort((a, b) => b.saved - a.saved);
}
