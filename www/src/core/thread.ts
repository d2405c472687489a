import { type Endpoint, type Remote, wrap } from "comlink";

/** The work was stopped on purpose, so there is nothing to report. */
export class Cancelled extends Error {}

/** The work took longer than it was allowed to. */
export class TimedOut extends Error {}

/**
 * A worker whose calls always settle. Stopping it rejects those under way, and so does any
 * throw from it: wasm that has trapped cannot be trusted again.
 */
export class Thread<Api, News = never> {
  onNews?: (news: News) => void;
  onStop?: (reason: Error) => void;
  readonly #worker: Worker;
  readonly #remote: Remote<Api>;
  readonly #ready: Promise<unknown>;
  readonly #waiting = new Set<(reason: Error) => void>();
  /** Removes every listener. Comlink holds on to a worker, and through its listeners to all else. */
  readonly #listening = new AbortController();
  #reason?: Error;

  constructor(worker: Worker, start?: (remote: Remote<Api>) => Promise<unknown>) {
    this.#worker = worker;
    const { signal } = this.#listening;
    const endpoint: Endpoint = {
      postMessage: (message, transfer = []) => worker.postMessage(message, transfer),
      addEventListener: (type, listener) => worker.addEventListener(type, listener, { signal }),
      removeEventListener: (type, listener) => worker.removeEventListener(type, listener),
    };
    this.#remote = wrap<Api>(endpoint);
    const hear = ({ data }: MessageEvent) => data.news && this.onNews?.(data.news);
    const fail = (event: ErrorEvent) => {
      event.preventDefault();
      this.stop(new Error(event.message || "it could not be loaded"));
    };
    worker.addEventListener("message", hear, { signal });
    worker.addEventListener("error", fail, { signal });
    this.#ready = Promise.resolve(start?.(this.#remote)).catch((error) => this.#crash(error));
  }

  get stopped(): boolean {
    return this.#reason !== undefined;
  }

  /** Runs `work`, stopping the worker if that takes more than `seconds` once it has started. */
  call<T>(work: (remote: Remote<Api>) => Promise<T>, seconds?: number): Promise<T> {
    if (this.#reason) return Promise.reject(this.#reason);
    let timer: ReturnType<typeof setTimeout> | undefined;
    const { promise, resolve, reject } = Promise.withResolvers<T>();
    const late = () => this.stop(new TimedOut(`it took more than ${seconds} seconds`));
    this.#waiting.add(reject);
    this.#ready
      .then(() => {
        if (seconds !== undefined) timer = setTimeout(late, seconds * 1000);
        return work(this.#remote);
      })
      .then(resolve, (error) => this.#crash(error));
    return promise.finally(() => {
      clearTimeout(timer);
      this.#waiting.delete(reject);
    });
  }

  stop(reason: Error = new Cancelled()): void {
    if (this.#reason) return;
    this.#reason = reason;
    this.onNews = undefined;
    this.#worker.terminate();
    this.#listening.abort();
    for (const reject of this.#waiting) reject(reason);
    this.onStop?.(reason);
  }

  /** Ties the worker's life to `signal`. */
  until(signal: AbortSignal): this {
    if (signal.aborted) this.stop();
    else signal.addEventListener("abort", () => this.stop(), { signal: this.#listening.signal });
    return this;
  }

  #crash(error: unknown): void {
    this.stop(error instanceof Error ? error : new Error(String(error)));
  }
}
