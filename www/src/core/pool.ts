import type { CheckResult, Diagnostic, Report, Request } from "./api";
import { withCore } from "./cores";

const MOST_WORKERS = 8;

export interface PoolOptions {
  signal: AbortSignal;
  onResult: (result: CheckResult) => void;
  seconds?: number;
  /** The points come from one pass, which more workers would only repeat. */
  onePass: boolean;
}

/** Each check reports the faults that it meets, so the same one can arrive several times. */
export function distinct(diagnostics: Diagnostic[]): Diagnostic[] {
  const place = (d: Diagnostic) => [d.code, d.source, d.index, d.from, d.to].join();
  return [...new Map(diagnostics.map((d) => [place(d), d])).values()];
}

/** Checks a sweep in shards, one to a processor, and joins their reports. */
export async function checkInPool(request: Request, options: PoolOptions): Promise<Report> {
  const of = options.onePass ? 1 : Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS);
  const finished = new AbortController();
  const signal = AbortSignal.any([options.signal, finished.signal]);
  const shard = (part: number) =>
    withCore(signal, (core) => {
      core.onNews = (news) => "result" in news && options.onResult(news.result);
      return core.call((api) => api.check({ ...request, shard: { part, of } }), options.seconds);
    });
  try {
    const reports = await Promise.all(Array.from({ length: of }, (_, i) => shard(i + 1)));
    return {
      results: reports
        .flatMap((r) => r.results)
        .sort((a, b) => a.index - b.index || a.point - b.point),
      errors: distinct(reports.flatMap((r) => r.errors)),
      warnings: distinct(reports.flatMap((r) => r.warnings)),
      notes: distinct(reports.flatMap((r) => r.notes ?? [])),
      assumptions: reports
        .map((r) => r.assumptions ?? [])
        .reduce((all, part) =>
          all.length
            ? all.map((a) => part.find((b) => b.id === a.id && b.holds === false) ?? a)
            : part,
        ),
    };
  } finally {
    finished.abort();
  }
}
