// From what students return to a table of goals met.
import { isBound } from "../../core/bounded";
import { LinkError, MOST_UNPACKED_BYTES, readFragment } from "../../state/workspace/link";
import type { Assignment, Workspace } from "../../state/workspace/workspace";
import { readWorkspaceFile } from "../../state/workspace/workspaceFile";
import { whyUnjudged } from "../exercises/Card";
import type { GoalOutcome, Verdict } from "../exercises/goals";
import { judgeWork } from "./assignment";
import type { Return } from "./returns";

const LONGEST_NAME = 100;

export interface Mark {
  student: string;
  fragment?: string;
  verdict?: Verdict;
  remark: string;
}

async function attemptIn(returned: Return): Promise<Workspace> {
  if ("file" in returned) {
    const fits = returned.file.size <= MOST_UNPACKED_BYTES;
    const stored = fits && readWorkspaceFile(await returned.file.text().catch(() => ""));
    if (stored) return stored;
    throw new LinkError("This file is damaged, too large, or not saved by Clockplay.");
  }
  const link = await readFragment(returned.fragment ?? "");
  if (!link) throw new LinkError("This line has no link.");
  if ("kind" in link) throw new LinkError("This link is to an example or a lesson, unchanged.");
  return link.workspace;
}

/** The lecturer may have changed a constant since handing the exercise out. */
function otherConstants({ start }: Assignment, attempt: Workspace): string {
  const differing = Object.entries(attempt.assignment?.start.constants ?? {}).filter(
    ([name, value]) =>
      Object.hasOwn(start.constants, name) && start.constants[name]?.trim() !== value.trim(),
  );
  const values = differing.map(([name, value]) => `${name}=${value}`).join(", ");
  return values && `Its copy of the exercise has ${values.slice(0, LONGEST_NAME)}, unlike yours.`;
}

/** What tells a returned model from the starting one, where a look at its text would not. */
function remarkOnWork({ start }: Assignment, attempt: Workspace, { goals }: Verdict): string {
  const used = new Set(goals.flatMap(({ given }) => given));
  const chosen = Object.entries(attempt.constants)
    .filter(([name]) => !(Object.hasOwn(start.constants, name) && start.constants[name]?.trim()))
    .map(([name, value]) => `${name}=${value}`)
    .filter((setting) => used.has(setting));
  if (chosen.length > 0) return `The student chose ${chosen.join(", ").slice(0, LONGEST_NAME)}.`;
  return attempt.model === start.model ? "The starting model, unchanged." : "";
}

/** Holds the returned model to the lecturer's goals. Those that came back with it are ignored. */
export async function mark(
  signal: AbortSignal,
  assignment: Assignment,
  returned: Return,
): Promise<Mark> {
  let fragment: string | undefined;
  let student = returned.label.slice(0, LONGEST_NAME);
  try {
    const attempt = await attemptIn(returned);
    // A link that can be read can be opened, also if its model cannot be checked.
    if ("fragment" in returned) fragment = returned.fragment;
    const signed = attempt.assignment?.student.trim().slice(0, LONGEST_NAME);
    if (signed && signed !== student) student = student ? `${student} (${signed})` : signed;
    const verdict = await judgeWork(signal, assignment, attempt);
    // A model that is too large to check has not failed.
    if (verdict.fault && isBound(verdict.fault))
      return { student, fragment, remark: verdict.fault.message };
    const remarks = [
      verdict.fault?.message ?? remarkOnWork(assignment, attempt, verdict),
      otherConstants(assignment, attempt),
    ];
    return { student, fragment, verdict, remark: remarks.join(" ").trim() };
  } catch (error) {
    const remark = error instanceof LinkError ? error.message : whyUnjudged(error);
    return { student, fragment, remark };
  }
}

export function goalText(outcome: GoalOutcome | undefined): string {
  if (outcome?.found === undefined) return "no answer";
  return outcome.met ? "met" : `not met: ${outcome.found}`;
}

export const countMet = ({ goals }: Verdict) => goals.filter(({ met }) => met).length;

export function csvRows({ goals }: Assignment, marks: Mark[]): string[][] {
  const names = goals.map(({ says, ask, is }, i) => `goal ${i + 1}: ${says || `${ask} is ${is}`}`);
  return [
    ["number", "student", "solved", "goals met", ...names, "remark"],
    ...marks.map(({ student, verdict, remark }, i) => [
      String(i + 1),
      student,
      verdict ? (verdict.passed ? "yes" : "no") : "not checked",
      verdict ? String(countMet(verdict)) : "",
      ...goals.map((_, goal) => (verdict ? goalText(verdict.goals[goal]) : "")),
      remark,
    ]),
  ];
}
