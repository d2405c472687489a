// Further work on an answer. It is done unasked, within bounds, where the game is small.
import { computed, effect, signal } from "@preact/signals";
import type { CheckResult, Report, Request } from "../../core/api";
import { bounded, hitLimit, UNASKED_SECONDS } from "../../core/bounded";
import { withCore } from "../../core/cores";
import { reportFailure } from "../../ui/notices";
import { answer } from "./answer";
import { runJob } from "./job";

const SMALL_FOR_DENSE_TIME = 5000;
const SMALL_FOR_COVERAGE = 50_000;

/** A report of one point, which is what can be followed up. */
const single = computed(() => (answer.value?.sweep ? undefined : answer.value?.report));

function followUp(text: string, extra: Partial<Request>, unasked: (r?: CheckResult) => boolean) {
  const state = signal<{ of: Report; report?: Report }>();

  async function run(signal: AbortSignal, asked: boolean): Promise<void> {
    const base = answer.peek();
    if (!base) return;
    const wanted = { ...base.request, verify: false, ...extra };
    const request = asked ? wanted : bounded(wanted);
    state.value = { of: base.report };
    let report: Report | undefined;
    try {
      const seconds = asked ? undefined : UNASKED_SECONDS;
      report = await withCore(signal, (core) => core.call((api) => api.check(request), seconds));
      if (!asked && hitLimit(report)) report = undefined;
    } catch (error) {
      // Work that nobody asked for fails quietly, and the button to ask for it comes back.
      if (asked) reportFailure(error);
    }
    if (state.peek()?.of === base.report) state.value = report && { of: base.report, report };
  }

  const current = computed(() => (state.value?.of === single.value ? state.value : undefined));
  return {
    report: computed(() => current.value?.report),
    running: computed(() => current.value !== undefined && !current.value.report),
    ask: () => runJob(text, ({ signal }) => run(signal, true)),
    watch: () =>
      effect(() => {
        const report = single.value;
        if (!report || report.errors.length > 0 || !unasked(report.results[0])) return;
        const controller = new AbortController();
        void run(controller.signal, false);
        return () => controller.abort();
      }),
  };
}

export const isComparedUnasked = (result?: CheckResult) =>
  result?.dense_time === "unknown" && result.states <= SMALL_FOR_DENSE_TIME;

export const denseComparison = followUp(
  "Comparing with dense time",
  { compare_dense: true },
  isComparedUnasked,
);

export const coverage = followUp(
  "Looking for what is reachable",
  { coverage: true, exact: false },
  (result) => (result?.states ?? 0) <= SMALL_FOR_COVERAGE,
);
