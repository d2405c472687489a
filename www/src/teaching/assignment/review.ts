// Looks for what would keep every student from passing, before an exercise gets its link. Nothing is
// solved here, so a value that can be read but that no model has is not noticed.
import type { Diagnostic, Request, WrittenValue } from "../../core/api";
import type { Assignment } from "../../state/workspace/workspace";
import { Unready } from "../exercises/goals";
import { type Solver, withSolver } from "../exercises/solver";
import {
  type AssignedGoal,
  constantsFor,
  openConstants,
  propertiesOf,
  startRequest,
  unreadiness,
} from "./assignment";

export interface Review {
  /** The values that the exercise uses. The workspace may have more, such as those of a solution. */
  constants: Record<string, string>;
  /** The starting model's constants that have no value, which students are thus to choose. */
  leftOpen: string[];
}

/** Faults of a property's own text. Others, such as an unknown name, may be the student's to mend. */
const UNREADABLE = ["syntax", "stray-character", "decimal-comma", "unsupported", "overflow"];

/** Faults of a constant's value or of the time step. */
const BAD_SETTING = ["constant-value", "decimal-comma", "time-step"];

async function faultsOf({ core }: Solver, start: Request, property: string): Promise<Diagnostic[]> {
  const { outline } = await core.analyse({
    ...start,
    properties: [property],
    select: 0,
    constants: {},
  });
  return outline.errors.filter(({ source }) => source !== "model");
}

/** Why no answer to `ask` can be `wanted`, if its form shows that. */
async function mismatch({ core }: Solver, ask: string, wanted: WrittenValue | undefined) {
  const [form] = await core.readProperties([ask]);
  if (!form) return undefined;
  const [sought, alsoSought] = [form, form.second].filter((part) => part && !part.threshold);
  if (alsoSought) return "asks for a front, which is no single value. Give one objective a bound.";
  if (!wanted) return undefined;
  const { value } = wanted;
  if (!sought)
    return typeof value === "boolean"
      ? undefined
      : "has a threshold, so its value is `true` or `false`.";
  if (typeof value === "boolean")
    return "asks for a number, so its value cannot be `true` or `false`.";
  const isProbability = typeof value === "number" && value >= 0 && value <= 1;
  return sought.quantity === "probability" && !isProbability
    ? "asks for a probability, which lies between 0 and 1."
    : undefined;
}

/** The rest of a sentence about the goal, if its property or its value is at fault. */
async function flawOf(
  solver: Solver,
  start: Request,
  { ask, is }: AssignedGoal,
): Promise<string | undefined> {
  const unreadable = (await faultsOf(solver, start, ask)).find(({ code }) =>
    UNREADABLE.includes(code),
  );
  if (unreadable) return `cannot be read: ${unreadable.message}`;
  const wanted = await solver.readValue(is);
  for (const text of wanted ? [ask] : [ask, is]) {
    const { properties } = await solver.core.splitProperties(text);
    if (properties.length !== 1) return "needs one property and one value.";
  }
  const [fault] = wanted ? [] : await faultsOf(solver, start, is);
  if (fault)
    return `needs a value such as \`7/8\`, \`0.875\`, \`inf\` or \`true\`. ${fault.message}`;
  return mismatch(solver, ask, wanted);
}

async function refuseContradictions({ readValue }: Solver, goals: AssignedGoal[]): Promise<void> {
  const earlier = new Map<string, { number: number; exact: string }>();
  for (const [i, { ask, is }] of goals.entries()) {
    const exact = (await readValue(is))?.exact;
    if (exact === undefined) continue;
    const other = earlier.get(ask.trim());
    if (other && other.exact !== exact) {
      throw new Unready(`Goals ${other.number} and ${i + 1} want two values of one property.`);
    }
    earlier.set(ask.trim(), { number: i + 1, exact });
  }
}

/** The settings are read before anything is built, so a check with room for one state finds their faults. */
async function refuseBadSettings({ check, core }: Solver, start: Request): Promise<void> {
  const { errors } = await check({ ...start, properties: ["true"], limits: { states: 1 } });
  // The model's own faults may be what the exercise is about.
  const { outline } = await core.analyse({ model: start.model });
  const isOfModel = (found: Diagnostic) =>
    outline.errors.some(({ message }) => message === found.message);
  const fault = errors.find((found) => BAD_SETTING.includes(found.code) && !isOfModel(found));
  if (fault) throw new Unready(fault.message);
}

/** Rejects with `Unready` if nobody could pass. */
export function review(signal: AbortSignal, assignment: Assignment): Promise<Review> {
  const reason = unreadiness(assignment);
  if (reason) return Promise.reject(new Unready(reason));
  return withSolver(signal, async (solver) => {
    const start = await startRequest(solver, assignment);
    const lacksValue = (name: string) => !Object.hasOwn(start.constants ?? {}, name);
    const constants: Review["constants"] = {};
    for (const [i, goal] of assignment.goals.entries()) {
      const flaw = await flawOf(solver, start, goal);
      if (flaw) throw new Unready(`Goal ${i + 1} ${flaw}`);
      const { others } = await openConstants(solver, start, await propertiesOf(solver, goal));
      const lacking = others.find(lacksValue);
      if (lacking) throw new Unready(`Goal ${i + 1} needs a value for ${lacking}.`);
      Object.assign(constants, await constantsFor(solver, start, goal));
    }
    await refuseContradictions(solver, assignment.goals);
    await refuseBadSettings(solver, { ...start, constants });
    const { ofModel } = await openConstants(solver, start, []);
    return { constants, leftOpen: ofModel.filter(lacksValue) };
  });
}
