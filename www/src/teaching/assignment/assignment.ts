// An exercise that a lecturer writes in the page, and that travels in links.
import type { Request } from "../../core/api";
import { openAsDraft } from "../../state/opening";
import { rangesOf, requestOf } from "../../state/workspace/request";
import { update, workspace } from "../../state/workspace/store";
import {
  type Assignment,
  completeWorkspace,
  type Workspace,
} from "../../state/workspace/workspace";
import { askExactly, judge, Unready, type Verdict } from "../exercises/goals";
import { type Solver, withSolver } from "../exercises/solver";
import { ownConstants, type Work } from "../exercises/work";

export type AssignedGoal = Assignment["goals"][number];

function startOf({ model, declarations, constants, settings }: Workspace): Assignment["start"] {
  return { model, declarations, constants, settings };
}

export function revise(change: Partial<Assignment>): void {
  const { assignment } = workspace.peek();
  if (assignment) update({ assignment: { ...assignment, ...change } });
}

/** Opens the exercise at hand for writing, or a new one that starts from the open model. */
export function setExercise(): void {
  const now = workspace.peek();
  if (now.assignment?.authoring) return;
  const assignment = {
    goals: [],
    start: startOf(now),
    ...now.assignment,
    authoring: true,
    student: "",
  };
  openAsDraft({ ...now, guide: undefined, solved: undefined, layout: {}, assignment });
}

/** What students get: the starting model, and nothing else of the lecturer's workspace. */
export function forStudents(title: string, assignment: Assignment): Workspace {
  return completeWorkspace({
    title,
    ...assignment.start,
    properties: [...new Set(assignment.goals.map(({ ask }) => ask))],
    assignment: { ...assignment, authoring: false, student: "" },
  });
}

/** Changes with whatever a verdict depends on. */
export function revisionOf({ goals, allowWarnings, start }: Assignment): string {
  const { model, declarations, constants, settings } = start;
  const options = { ...settings, exact: undefined, verify: undefined };
  return JSON.stringify([
    goals.map(({ ask, is }) => [ask, is]),
    allowWarnings,
    model,
    declarations,
    constants,
    options,
  ]);
}

/** Why students' models cannot be checked yet, if they cannot. */
export function unreadiness({ goals }: Assignment): string | undefined {
  if (goals.length === 0) return "The exercise has no goal yet.";
  const blank = goals.findIndex(({ ask, is }) => ask.trim() === "" || is.trim() === "");
  return blank >= 0 ? `Goal ${blank + 1} needs a property and a value.` : undefined;
}

export async function startRequest({ core }: Solver, { start }: Assignment): Promise<Request> {
  // A property among the declarations would take the number of a goal's.
  const { declarations } = await core.splitProperties(start.declarations);
  return { ...requestOf(completeWorkspace({ ...start, declarations })), verify: false };
}

/** The constants without a value in the starting model, and the others that `properties` need. */
export async function openConstants({ core }: Solver, start: Request, properties: string[]) {
  const namesIn = async (request: Request) =>
    (await core.analyse(request)).outline.undefined_constants.map(({ name }) => name);
  const ofModel = await namesIn({ model: start.model });
  const others = new Set<string>();
  for (const property of properties) {
    const names = await namesIn({ ...start, properties: [property], select: 0, constants: {} });
    for (const name of names) if (!ofModel.includes(name)) others.add(name);
  }
  return { ofModel, others: [...others] };
}

/** A goal's texts that are worked out in the model: its property, and its value if that is an expression. */
export async function propertiesOf(
  { readValue }: Solver,
  { ask, is }: AssignedGoal,
): Promise<string[]> {
  return is.trim() === "" || (await readValue(is)) ? [ask] : [ask, is];
}

/**
 * The lecturer's values for the constants that the starting model and a goal leave open. They are
 * given to every attempt, so one that fixes such a constant itself is an error.
 */
export async function constantsFor(solver: Solver, start: Request, goal: AssignedGoal) {
  const { ofModel, others } = await openConstants(solver, start, await propertiesOf(solver, goal));
  const given = Object.entries(start.constants ?? {});
  const constants = Object.fromEntries(
    given.filter(([name]) => ofModel.includes(name) || others.includes(name)),
  );
  const [range] = rangesOf({ ...start, constants });
  if (range)
    throw new Unready(`A goal needs one value for ${range}, and the exercise gives a range.`);
  return constants;
}

/** Of an attempt only the work counts. Everything else is the assignment's. */
export function judgeWork(
  signal: AbortSignal,
  assignment: Assignment,
  work: Work,
): Promise<Verdict> {
  const reason = unreadiness(assignment);
  if (reason) return Promise.reject(new Unready(reason));
  return withSolver(signal, async (solver) => {
    const start = await startRequest(solver, assignment);
    const goals = [];
    for (const goal of assignment.goals) {
      goals.push({ ...goal, constants: await constantsFor(solver, start, goal) });
    }
    const constants = await ownConstants(solver, work);
    return judge(solver, { ...start, model: work.model, constants }, goals, assignment);
  });
}

/** The exact value of a goal's property in an attempt, as judging would find it. */
export function valueIn(
  assignment: Assignment,
  work: Work,
  goal: AssignedGoal,
): Promise<string | undefined> {
  return withSolver(new AbortController().signal, async (solver) => {
    const start = await startRequest(solver, assignment);
    const constants = {
      ...(await ownConstants(solver, work)),
      ...(await constantsFor(solver, start, goal)),
    };
    const request = { ...start, model: work.model, constants };
    if (rangesOf(request).length > 0) return undefined;
    return (await askExactly(solver.check, request, [goal.ask])).answers[0];
  });
}
