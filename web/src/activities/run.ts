// Running the active program.

import { signal } from "@preact/signals";

import { Engine, Stopped } from "../engine/engine";
import type { Profile, Progress } from "../engine/toolkit";
import { reason } from "../notice";
import { jobOf, type Workspace } from "../workspace/workspace";
import { type Tail, Transcript } from "./transcript";

/** While a run goes on, its profile is fetched at most this often, in milliseconds. */
const PROFILE_INTERVAL = 300;
/** The profile of a large program is slow to make, so the run gets this many times as long. */
const RUNNING_PER_PROFILE = 5;

interface Shown extends Omit<Progress, "state" | "output"> {
  state: Progress["state"] | "stopped";
  tail: Tail;
  /** Whether the program has asked for input, and that has not been ended. */
  takesInput: boolean;
  /** Why the worker is gone, if that was not the program's doing. */
  failure?: string;
}

interface Line {
  text: string;
  closed: boolean;
}

/** One run, in a worker of its own, so that all its memory is given back when it ends. */
export class Run {
  readonly transcript = new Transcript();
  readonly shown = signal<Shown>({
    state: "running",
    tail: this.transcript.tail(),
    takesInput: false,
    messages: [],
    moreMessages: 0,
    figures: [],
    stack: "",
    seedInUse: undefined,
  });
  /** If the run is counted, one for the program and one for each of its modules. */
  readonly profiles = signal<Profile[]>([]);
  /** The lines that the program has asked for and been given. */
  typed = "";
  readonly #engine = new Engine();
  /** Input that the program has yet to ask for. */
  readonly #lines: Line[] = [];
  #nextProfileTime = 0;

  constructor(
    readonly workspace: Workspace,
    readonly isCounted: boolean,
  ) {
    void this.#guarded(async () => {
      await this.#engine.call((api) => api.startRun(jobOf(workspace), isCounted));
      // With no input beforehand, the program asks.
      await this.#engine.call((api) => api.giveRun(workspace.input, workspace.input !== ""));
      await this.#goOn();
    });
  }

  get isBusy(): boolean {
    return ["running", "asking"].includes(this.shown.value.state);
  }

  /** Answers a program that asks, or that will. */
  give(text: string, closed: boolean): void {
    const lines = text.split(/(?<=\n)/);
    const last = lines.length - 1;
    lines.forEach((line, index) =>
      this.#lines.push({ text: line, closed: closed && index === last }),
    );
    if (closed) this.#show({ takesInput: false });
    if (this.shown.peek().state === "asking") void this.#guarded(() => this.#goOn());
  }

  stop(): void {
    this.#engine.stop();
    if (this.isBusy) this.#show({ state: "stopped" });
  }

  /**
   * The worker is asked to go on only when its last output has been handled, so a flood of output
   * cannot pile up.
   */
  async #goOn(): Promise<void> {
    do {
      if (this.shown.peek().state === "asking") await this.#answer();
      const { output, messages, ...progress } = await this.#engine.call((api) => api.advance());
      if (this.isCounted) await this.#fetchProfiles(progress.state !== "running");
      const before = this.shown.peek();
      this.transcript.write(output);
      this.#show({
        ...progress,
        tail: output.length > 0 ? this.transcript.tail() : before.tail,
        messages: messages.length > 0 ? [...before.messages, ...messages] : before.messages,
        takesInput: before.takesInput || progress.state === "asking",
      });
    } while (this.#canGoOn());
    if (!this.isBusy) this.#engine.stop();
  }

  /** Stop ends the worker, so the profile that is left then is the last one that was fetched. */
  async #fetchProfiles(isAtRest: boolean): Promise<void> {
    const started = performance.now();
    if (!isAtRest && started < this.#nextProfileTime) return;
    this.profiles.value = await this.#engine.call((api) => api.profilesOfRun());
    const now = performance.now();
    this.#nextProfileTime = now + Math.max(PROFILE_INTERVAL, RUNNING_PER_PROFILE * (now - started));
  }

  #canGoOn(): boolean {
    const { state } = this.shown.peek();
    return state === "running" || (state === "asking" && this.#lines.length > 0);
  }

  async #answer(): Promise<void> {
    const { text, closed } = this.#lines.shift() as Line;
    this.typed += text;
    this.transcript.echo(text);
    this.#show({ state: "running", tail: this.transcript.tail() });
    await this.#engine.call((api) => api.giveRun(text, closed));
  }

  async #guarded(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.#engine.stop();
      if (!(error instanceof Stopped)) this.#show({ state: "failed", failure: reason(error) });
    }
  }

  #show(changes: Partial<Shown>): void {
    this.shown.value = { ...this.shown.peek(), ...changes };
  }
}
