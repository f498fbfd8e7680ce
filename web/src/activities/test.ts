// Running every program on every case.

import { signal } from "@preact/signals";

import { Engine, Stopped } from "../engine/engine";
import type { TestCase, Verdict } from "../engine/toolkit";
import { reason } from "../notice";
import { isFor } from "../workspace/cases";
import { jobOf, type Tab, type Workspace } from "../workspace/workspace";

/** One program on one case. */
export interface Trial {
  tab: Tab;
  testCase: TestCase;
  /** There is none until it has run. */
  verdict?: Verdict;
}

export class Test {
  readonly state = signal<"running" | "finished" | "stopped">("running");
  /** The tabs that are neither blank nor modules. */
  readonly programs = signal<Tab[]>([]);
  /** Case by case, and within a case by program. */
  readonly trials = signal<Trial[]>([]);
  #engine = new Engine();

  constructor(readonly workspace: Workspace) {
    this.#runAll().catch((error: unknown) => {
      if (!(error instanceof Stopped)) throw error;
    });
  }

  get isBusy(): boolean {
    return this.state.value === "running";
  }

  stop(): void {
    this.#engine.stop();
    if (this.isBusy) this.state.value = "stopped";
  }

  /** The programs that have passed all of their cases. */
  programsThatPass(): Tab[] {
    return this.programs.value.filter((tab) => {
      const own = this.trials.value.filter((trial) => trial.tab === tab);
      return own.length > 0 && own.every(({ verdict }) => verdict?.status === "passed");
    });
  }

  async #runAll(): Promise<void> {
    const programs: Tab[] = [];
    for (const tab of this.workspace.tabs) {
      const isTested = this.#engine.call((api) => api.isTested(jobOf(this.workspace, tab.id)));
      if (await isTested.catch((error: unknown) => this.#recover(error))) programs.push(tab);
    }
    const trials: Trial[] = this.workspace.cases.flatMap((testCase) =>
      programs.filter((tab) => isFor(testCase, tab)).map((tab) => ({ tab, testCase })),
    );
    [this.programs.value, this.trials.value] = [programs, trials];

    for (const [index, { tab, testCase }] of trials.entries()) {
      const judged = this.#engine.call((api) => api.judge(jobOf(this.workspace, tab.id), testCase));
      const verdict = await judged.catch((error: unknown) => this.#recover(error));
      this.trials.value = this.trials.peek().with(index, { tab, testCase, verdict });
    }
    this.#engine.stop();
    this.state.value = "finished";
  }

  /** If a program brings the worker down, only that trial fails. The next gets a new worker. */
  #recover(error: unknown): Verdict {
    if (!this.isBusy) throw new Stopped();
    this.#engine.stop();
    this.#engine = new Engine();
    return { status: "failed", reason: reason(error), diff: undefined, messages: [] };
  }
}
