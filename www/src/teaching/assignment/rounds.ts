// Marking, and its results. They outlast the panel that shows them, and the opening of other drafts.
import { signal } from "@preact/signals";
import { draft } from "../../state/workspace/autosave";
import { tabStore } from "../../state/workspace/storage";
import type { Assignment } from "../../state/workspace/workspace";
import { revisionOf } from "./assignment";
import { type Mark, mark } from "./marks";
import { MOST_RETURNS, returnsIn } from "./returns";

const KEY = "returns";

/** The list is no part of the workspace, whose link would give away the students' names. */
export const pasted = signal(tabStore.read(KEY) ?? "");

export function paste(list: string): void {
  pasted.value = list;
  if (!tabStore.write(KEY, list)) tabStore.remove(KEY);
}

export const chosenFiles = signal<FileList | null>(null);

export interface Round {
  /** As it was when the marking began. */
  assignment: Assignment;
  draftId?: string;
  /** Aborted once the round is over. */
  controller: AbortController;
  total: number;
  /** Whether there were more returns than are taken at a time. */
  isCut: boolean;
  marks: Mark[];
}

const rounds = signal<Round[]>([]);

/** The latest round for the open exercise, which may have been revised since. */
export function roundOf(assignment: Assignment): Round | undefined {
  const [id, revision] = [draft.value?.id, revisionOf(assignment)];
  return rounds.value.findLast(
    (round) =>
      (id !== undefined && round.draftId === id) || revisionOf(round.assignment) === revision,
  );
}

function publish(): void {
  rounds.value = [...rounds.peek()];
}

export function stopRound(round: Round): void {
  round.controller.abort();
  publish();
}

export async function startRound(assignment: Assignment): Promise<void> {
  const files = [...(chosenFiles.peek() ?? [])].map((file) => ({ label: file.name, file }));
  const all = [...returnsIn(pasted.peek()), ...files];
  const returns = all.slice(0, MOST_RETURNS);
  const round: Round = {
    assignment,
    draftId: draft.peek()?.id,
    controller: new AbortController(),
    total: returns.length,
    isCut: all.length > returns.length,
    marks: [],
  };
  const last = roundOf(assignment);
  rounds.value = [...rounds.peek().filter((other) => other !== last), round];
  const { signal } = round.controller;
  for (const returned of returns) {
    const next = await mark(signal, assignment, returned);
    if (signal.aborted) return;
    round.marks.push(next);
    publish();
  }
  stopRound(round);
}
