import type { Remote } from "comlink";
import { bounded } from "../../core/bounded";
import { withCore } from "../../core/cores";
import type { CoreApi } from "../../core/worker";
import type { Judge } from "./goals";

const MOST_SECONDS = 20;

export interface Solver extends Judge {
  core: Remote<CoreApi>;
}

/** Runs a lesson's own work in a worker, within the bounds on work that nobody can cancel. */
export function withSolver<T>(
  signal: AbortSignal,
  work: (solver: Solver) => Promise<T>,
): Promise<T> {
  const solverOf = (core: Remote<CoreApi>): Solver => ({
    core,
    check: (request) => core.check(bounded(request)),
    readValue: (text) => core.readValue(text),
  });
  return withCore(signal, (thread) => thread.call((core) => work(solverOf(core)), MOST_SECONDS));
}
