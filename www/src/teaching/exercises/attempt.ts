import { useEffect, useState } from "preact/hooks";
import { check } from "../../state/answer/check";
import { openings, update, workspace } from "../../state/workspace/store";
import type { Workspace } from "../../state/workspace/workspace";
import { useTask } from "../../ui/useTask";
import type { Verdict } from "./goals";

/** What is known of the student's work as it stands. Any edit takes it all away. */
export interface Attempt {
  submit: () => void;
  submitted: boolean;
  pending: boolean;
  verdict?: Verdict;
  error?: Error;
}

interface Exercise {
  /** Tells it from the other exercises of its lesson. */
  name: string;
  /** Changes when anything else does that the verdict depends on, such as the goals. */
  revision?: unknown;
  /** What the student writes: by default, the model. */
  workIn?: (workspace: Workspace) => string;
  judge: (signal: AbortSignal, work: string) => Promise<Verdict | undefined>;
  /** Called when the user has solved it, and not when a solved attempt is opened. */
  onSolved?: () => void;
}

export function useAttempt(exercise: Exercise): Attempt {
  const { name, revision, judge, onSolved, workIn = ({ model }) => model } = exercise;
  const [attempt, setAttempt] = useState<{ work: string; revision: unknown; reopened: boolean }>();
  useEffect(() => {
    const opened = workspace.peek();
    if (opened.solved === name) setAttempt({ work: workIn(opened), revision, reopened: true });
  }, [openings.value]);
  const { value, error, pending } = useTask(
    async (signal) => {
      if (!attempt) return undefined;
      const verdict = await judge(signal, attempt.work);
      if (verdict?.passed && !attempt.reopened && workIn(workspace.peek()) === attempt.work) {
        update({ solved: name });
        onSolved?.();
      }
      return verdict;
    },
    [attempt],
  );
  const submit = () => {
    setAttempt({ work: workIn(workspace.peek()), revision, reopened: false });
    // So that a fault of the model is also marked in the editor, with its path.
    if (!exercise.workIn) void check({ asked: false });
  };
  const submitted = attempt?.work === workIn(workspace.value) && attempt.revision === revision;
  if (!submitted) return { submit, submitted, pending: false };
  return { submit, submitted, pending, error, verdict: pending ? undefined : value };
}
