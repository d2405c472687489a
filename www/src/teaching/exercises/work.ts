// What counts of a student's attempt: the model, and the values of the constants that it leaves open.
import { withNeededConstants } from "../../state/workspace/request";
import type { Workspace } from "../../state/workspace/workspace";
import type { Solver } from "./solver";

export type Work = Pick<Workspace, "model" | "constants">;

/** The student's values. They count wherever the exercise gives none, as if written in the model. */
export async function ownConstants({ core }: Solver, { model, constants }: Work) {
  const { outline } = await core.analyse({ model });
  return withNeededConstants({ model, constants }, outline).constants;
}
