// Comparing all programs on one input.

import { signal } from "@preact/signals";

import { Engine, Stopped } from "../engine/engine";
import type { Report } from "../engine/toolkit";
import { reason } from "../notice";
import { jobOf, type Workspace } from "../workspace/workspace";

type Shown =
  | { state: "running" | "stopped" }
  | { state: "finished"; report: Report }
  | { state: "failed"; failure: string };

export class Comparison {
  readonly shown = signal<Shown>({ state: "running" });
  readonly #engine = new Engine();

  constructor(readonly workspace: Workspace) {
    void this.#compare();
  }

  get isBusy(): boolean {
    return this.shown.value.state === "running";
  }

  stop(): void {
    this.#engine.stop();
    if (this.isBusy) this.shown.value = { state: "stopped" };
  }

  async #compare(): Promise<void> {
    const { cases, input } = this.workspace;
    const suite = { job: jobOf(this.workspace), cases };
    try {
      const report = await this.#engine.call((api) => api.compare(suite, input));
      this.shown.value = { state: "finished", report };
    } catch (error) {
      if (!(error instanceof Stopped))
        this.shown.value = { state: "failed", failure: reason(error) };
    }
    this.#engine.stop();
  }
}
