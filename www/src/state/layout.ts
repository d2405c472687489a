// How the panes are arranged: what the workspace says, and the defaults for what it leaves open.
import { computed } from "@preact/signals";
import { embedded } from "./workspace/storage";
import { updateIn, workspace } from "./workspace/store";
import type { Workspace } from "./workspace/workspace";

export const layout = computed(() => workspace.value.layout);

export function arrange(change: Partial<Workspace["layout"]>): void {
  updateIn("layout", change);
}

/** Beside a text or in a frame there is little room, and the question is given. */
export const showsForm = computed(
  () =>
    layout.value.showForm ??
    !(embedded.value || workspace.value.guide || workspace.value.assignment),
);

export const showsViewOnly = computed(() => embedded.value && layout.value.viewOnly);
