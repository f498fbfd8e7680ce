// Running every program on every case.

import { signal } from "@preact/signals";

import { Engine, Stopped } from "../engine/engine";
import type { Profile, TestCase, Verdict } from "../engine/toolkit";
import { reason, warn } from "../notice";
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
  /** If the test is counted, the sum of all cases for each program and module. */
  readonly profiles = signal<Profile[]>([]);
  #engine = new Engine();

  constructor(
    readonly workspace: Workspace,
    readonly isCounted: boolean,
  ) {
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
    if (this.isCounted) await this.#countAll();
    this.#engine.stop();
    this.state.value = "finished";
  }

  /** Counting is slow, so it has runs of its own, which cannot change a verdict. */
  async #countAll(): Promise<void> {
    const engine = this.#engine;
    try {
      await engine.call((api) => api.startCounter());
      for (const { tab, testCase, verdict } of this.trials.peek()) {
        const ending = verdict?.ending;
        if (!ending) continue;
        await engine.call((api) => api.countCase(jobOf(this.workspace, tab.id), testCase, ending));
        while (await engine.call((api) => api.advanceCounter()));
      }
      this.profiles.value = await engine.call((api) => api.profilesOfCases());
    } catch (error) {
      if (error instanceof Stopped) throw error;
      warn(`The cases could not be counted. ${reason(error)}`);
    }
  }

  /** If a program brings the worker down, only that trial fails. The next gets a new worker. */
  #recover(error: unknown): Verdict {
    if (!this.isBusy) throw new Stopped();
    this.#engine.stop();
    this.#engine = new Engine();
    return {
      status: "failed",
      reason: reason(error),
      diff: undefined,
      messages: [],
      ending: undefined,
    };
  }
}
