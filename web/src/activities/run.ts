// Running the active program.

import { signal } from "@preact/signals";

import { Engine, Stopped } from "../engine/engine";
import type { Progress } from "../engine/toolkit";
import { reason } from "../notice";
import { jobOf, type Workspace } from "../workspace/workspace";
import { type Tail, Transcript } from "./transcript";

interface Shown extends Pick<Progress, "messages" | "moreMessages" | "figures" | "stack"> {
  state: Progress["state"] | "stopped";
  tail: Tail;
  /** Why the worker is gone, if that was not the program's doing. */
  failure?: string;
}

/** One run, in a worker of its own, so that all its memory is given back when it ends. */
export class Run {
  readonly transcript = new Transcript();
  readonly shown = signal<Shown>({
    state: "running",
    tail: this.transcript.tail(),
    messages: [],
    moreMessages: 0,
    figures: [],
    stack: "",
  });
  readonly #engine = new Engine();

  constructor(readonly workspace: Workspace) {
    void this.#guarded(async () => {
      await this.#engine.call((api) => api.startRun(jobOf(workspace)));
      // With no input beforehand, the program asks.
      await this.#goOn(workspace.input, workspace.input !== "");
    });
  }

  get isBusy(): boolean {
    return ["running", "asking"].includes(this.shown.value.state);
  }

  /** Answers a program that asks. */
  give(text: string, closed: boolean): void {
    this.transcript.echo(text);
    this.#show({ state: "running", tail: this.transcript.tail() });
    void this.#guarded(() => this.#goOn(text, closed));
  }

  stop(): void {
    this.#engine.stop();
    if (this.isBusy) this.#show({ state: "stopped" });
  }

  /** The worker takes a turn only when the last is dealt with, so a flood of output cannot pile up. */
  async #goOn(input: string, closed: boolean): Promise<void> {
    await this.#engine.call((api) => api.giveRun(input, closed));
    while (this.shown.peek().state === "running") {
      const { output, messages, ...progress } = await this.#engine.call((api) => api.advance());
      const before = this.shown.peek();
      this.transcript.write(output);
      this.#show({
        ...progress,
        tail: output.length > 0 ? this.transcript.tail() : before.tail,
        messages: messages.length > 0 ? [...before.messages, ...messages] : before.messages,
      });
    }
    if (!this.isBusy) this.#engine.stop();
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
