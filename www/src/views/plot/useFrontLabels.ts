import type { CheckResult } from "../../core/api";
import { quickly } from "../../core/cores";
import { useTask } from "../../ui/useTask";
import { objectiveLabels } from "./labels";

/** The names of the two axes for some trade-offs. */
export function useFrontLabels(results: CheckResult[]): [string, string] {
  const texts = [...new Set(results.map(({ property }) => property))];
  const { value: forms, pending } = useTask(
    () => quickly((core) => core.readProperties(texts)),
    [JSON.stringify(texts)],
  );
  return objectiveLabels((!pending && forms) || []);
}
