// The page's end of a worker.

import { type Remote, wrap } from "comlink";

import { compiled, workerUrl } from "./download";
import type { Api } from "./worker";

export type Call<T> = (api: Remote<Api>) => Promise<T>;

/** What a call rejects with if the page itself has stopped the worker. */
export class Stopped extends Error {}

function lost(cause: string): Error {
  return new Error(`The worker ${cause}. A new one takes its place, and your text is intact.`);
}

/** A worker that can be ended at any moment, whatever it is doing. After that it is of no use. */
export class Engine {
  readonly #worker = new Worker(workerUrl);
  readonly #api = wrap<Api>(this.#worker);
  /** The way to reject each call that is under way. */
  readonly #waiting = new Set<(error: Error) => void>();
  readonly #timeoutSeconds: number;
  #end: Error | undefined;

  /** A worker that takes more than `timeoutSeconds` over one call counts as dead. */
  constructor(timeoutSeconds = 90) {
    this.#timeoutSeconds = timeoutSeconds;
    this.#worker.addEventListener("error", (event) => {
      event.preventDefault();
      this.#finish(lost("failed"));
    });
    // Calls are served in order, so the next one need not wait for this.
    this.call((api) => api.load(compiled)).catch(() => this.#finish(lost("could not start")));
  }

  get hasEnded(): boolean {
    return this.#end !== undefined;
  }

  async call<T>(request: Call<T>): Promise<T> {
    this.#throwIfEnded();
    // Seconds are counted one by one. A single timer would fire as soon as a frozen tab or a
    // sleeping computer wakes up, before the worker has had its time.
    let seconds = 0;
    const timer = setInterval(() => {
      if (++seconds >= this.#timeoutSeconds) this.#finish(lost("stopped answering"));
    }, 1000);
    let abort: (error: Error) => void = () => {};
    try {
      const answer = await new Promise<T>((resolve, reject) => {
        abort = reject;
        this.#waiting.add(abort);
        request(this.#api).then(resolve, reject);
      });
      this.#throwIfEnded();
      return answer;
    } catch (error) {
      // After a trap, the state of a WebAssembly instance cannot be trusted.
      if (error instanceof Error && error.name !== "Error") this.#finish(lost("crashed"));
      throw this.#end ?? error;
    } finally {
      clearInterval(timer);
      this.#waiting.delete(abort);
    }
  }

  stop(): void {
    this.#finish(new Stopped());
  }

  #throwIfEnded(): void {
    if (this.#end) throw this.#end;
  }

  #finish(error: Error): void {
    this.#end ??= error;
    this.#worker.terminate();
    for (const reject of this.#waiting) reject(error);
  }
}
