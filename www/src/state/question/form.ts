// Keeps the form and the property's text in step, both ways.
import { computed, signal } from "@preact/signals";
import type { PropertyForm } from "../../core/api";
import { analysis, names } from "../workspace/analysis";
import { selectedProperty, setProperty, workspace } from "../workspace/store";
import { blankForm, commentsAround, forFields, writeProperty } from "./property";

/** The form's last edit. Half-filled fields make text that does not parse, and must stay on show. */
const edited = signal<{ text: string; form: PropertyForm; before: string; after: string }>();

/** Undefined if the form cannot express the text. */
export const form = computed(() => {
  const text = selectedProperty(workspace.value);
  if (edited.value?.text === text) return edited.value.form;
  if (text.trim() === "") return blankForm(names.value);
  return analysis.value?.form && forFields(analysis.value.form);
});

export function editForm(change: Partial<PropertyForm>): void {
  const outline = names.peek();
  const next = { ...(form.peek() ?? blankForm(outline)), ...change };
  if (outline?.players.length) next.coalition ??= [];
  else if (next.coalition?.length === 0) next.coalition = undefined;
  const [old, last] = [selectedProperty(workspace.peek()), edited.peek()];
  // Slashes that are being typed into a field are not taken for a comment.
  const { before, after } = last?.text === old ? last : commentsAround(old);
  const text = before + writeProperty(next) + after;
  edited.value = { text, form: next, before, after };
  setProperty(text);
}
