// Compares the answers of Check all with dense time, as is done unasked for a single answer.
import type { CheckResult, Request } from "../../core/api";
import { bounded, hitLimit, UNASKED_SECONDS } from "../../core/bounded";
import { withCore } from "../../core/cores";
import { isComparedUnasked } from "./followUps";

/** No further comparison is begun after so long. */
const LONGEST_MS = 15_000;

interface Work {
  /** For all questions, with no range. */
  request: Request;
  results: CheckResult[];
  /** How many questions come before the request's list, among its declarations. */
  declared: number;
  signal: AbortSignal;
}

/** A result, with what another one for the same question says about dense time. */
export function withComparison(result: CheckResult, compared?: CheckResult): CheckResult {
  if (!compared || result.dense_time !== "unknown") return result;
  return { ...result, dense_time: compared.dense_time, dense_note: compared.dense_note };
}

/** One question at a time, so that one which is too large does not spoil the others. */
export async function compareAll(
  { request, results, declared, signal }: Work,
  found: (compared: CheckResult) => void,
): Promise<void> {
  const waiting = results.filter(isComparedUnasked);
  const started = performance.now();
  const goesOn = () => !signal.aborted && performance.now() - started < LONGEST_MS;
  while (waiting.length > 0 && goesOn()) {
    await withCore(signal, async (core) => {
      for (let next = waiting.shift(); next && goesOn(); next = waiting.shift()) {
        const select = next.index - declared;
        const one = bounded({ ...request, select, verify: false, compare_dense: true });
        const report = await core.call((api) => api.check(one), UNASKED_SECONDS);
        if (report.results[0] && !hitLimit(report)) found(report.results[0]);
      }
      // Work that nobody asked for fails quietly, and the next question gets a new worker.
    }).catch(() => {});
  }
}
