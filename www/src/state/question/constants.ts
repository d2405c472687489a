// A constant without a value is no fault of the text: the page asks for it, in its box.
import { computed } from "@preact/signals";
import type { Diagnostic } from "../../core/api";
import { names } from "../workspace/analysis";
import { isRange } from "../workspace/request";
import { workspace } from "../workspace/store";

export const lacksValue = ({ code }: Diagnostic) => code === "undefined-constant";

export function givenValue(name: string): string {
  const { constants } = workspace.value;
  return (Object.hasOwn(constants, name) && constants[name]) || "";
}

/** Whether the box holds the value that a student's model will be marked with. */
export function isSetByExercise(name: string): boolean {
  const { assignment } = workspace.value;
  const value = givenValue(name);
  if (!assignment || assignment.authoring || value.trim() === "" || isRange(value)) return false;
  return assignment.start.constants[name] === value;
}

/** The constants that the selected question needs, and whose boxes are empty. */
export const missingConstants = computed(() =>
  (names.value?.undefined_constants ?? [])
    .map(({ name }) => name)
    .filter((name) => givenValue(name).trim() === ""),
);
