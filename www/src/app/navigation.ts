// Opens what the address names, and keeps the address in step with what is open.
import { computed, effect } from "@preact/signals";
import {
  addressOf,
  type Finder,
  fragmentOfDraft,
  resume,
  show,
  showBuiltIn,
  tryOpening,
} from "../state/opening";
import { draft, saveNow } from "../state/workspace/autosave";
import { readDraft } from "../state/workspace/drafts";
import { exampleWorkspace } from "../state/workspace/examples";
import { type BuiltIn, isForEmbed, readFragment } from "../state/workspace/link";
import { embedded } from "../state/workspace/storage";
import { openings } from "../state/workspace/store";

/** The course and the gallery are fetched only for a link that needs them. */
function finderFor(kind: BuiltIn["kind"]): Finder {
  if (kind === "example") return exampleWorkspace;
  return async (name) => (await import("../teaching/guide/open")).guideWorkspace(kind, name);
}

async function followAddress(wish: AbortSignal): Promise<void> {
  embedded.value = isForEmbed(location.hash);
  // An embed's address keeps its link, and the history has the edits made to it.
  const isEdited = embedded.peek() && readDraft(history.state?.draft) !== undefined;
  const link = await readFragment(location.hash);
  if (wish.aborted) return;
  if (!link || isEdited) await resume(wish);
  else if ("kind" in link) await showBuiltIn(link, finderFor(link.kind), wish);
  else show(link.workspace);
}

export function startNavigation(): void {
  let marking = true;
  // A link stops describing the page once it is edited, and a reload must find the draft instead.
  const draftId = computed(() => draft.value?.id);
  effect(() => {
    const state = { draft: draftId.value };
    openings.value;
    if (state.draft && marking) history.replaceState(state, "", addressOf(fragmentOfDraft()));
  });
  addEventListener("popstate", () => {
    // The history has moved on already: the entry is not that of the text being saved.
    marking = false;
    saveNow();
    marking = true;
    void tryOpening(followAddress);
  });
  void tryOpening(followAddress);
}
