// Running every program on every case.

import { signal } from "@preact/signals";

import { Engine, Stopped } from "../engine/engine";
import type { Plan, Profile, ShownResult, SkippedFile, TestCase } from "../engine/toolkit";
import { reason, warn } from "../notice";
import { isFor } from "../workspace/cases";
import { jobOf, type Tab, type Workspace } from "../workspace/workspace";

/** One program on one case. */
export interface Trial {
  tab: Tab;
  testCase: TestCase;
  /** There is none until it has run. */
  verdict?: ShownResult;
}

/** A tab that runs on no case. */
export interface SkippedTab extends SkippedFile {
  tab: Tab;
}

export class Test {
  readonly state = signal<"running" | "finished" | "stopped">("running");
  /** The tabs that have cases. */
  readonly programs = signal<Tab[]>([]);
  /** The others, apart from blank ones. */
  readonly skipped = signal<SkippedTab[]>([]);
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
    const { tabs, cases } = this.workspace;
    const plans: (Plan & { tab: Tab })[] = [];
    for (const tab of tabs) plans.push({ tab, ...(await this.#plan(tab)) });
    const trials: Trial[] = cases.flatMap((testCase, index) =>
      plans.filter((plan) => plan.cases.includes(index)).map(({ tab }) => ({ tab, testCase })),
    );
    this.programs.value = plans.filter((plan) => plan.cases.length > 0).map(({ tab }) => tab);
    this.skipped.value = plans.flatMap(({ tab, skipped }) =>
      skipped ? [{ tab, ...skipped }] : [],
    );
    this.trials.value = trials;

    for (const [index, { tab, testCase }] of trials.entries()) {
      const judged = this.#engine.call((api) => api.judge(jobOf(this.workspace, tab.id), testCase));
      const verdict = await judged.catch((error: unknown) => this.#recover(error));
      this.trials.value = this.trials.peek().with(index, { tab, testCase, verdict });
    }
    if (this.isCounted) await this.#countAll();
    this.#engine.stop();
    this.state.value = "finished";
  }

  /** A tab that brings the worker down is taken for a program, so that its cases fail. */
  async #plan(tab: Tab): Promise<Plan> {
    const { cases } = this.workspace;
    try {
      return await this.#engine.call((api) =>
        api.planTest({ job: jobOf(this.workspace, tab.id), cases }),
      );
    } catch (error) {
      this.#recover(error);
      const own = cases.flatMap((testCase, index) => (isFor(testCase, tab) ? [index] : []));
      return { cases: own, skipped: undefined };
    }
  }

  /** Counting is slow, so it has runs of its own, which cannot change a verdict. */
  async #countAll(): Promise<void> {
    const engine = this.#engine;
    try {
      await engine.call((api) => api.startCounter(jobOf(this.workspace)));
      for (const { tab, testCase, verdict } of this.trials.peek()) {
        const runLength = verdict?.runLength;
        if (!runLength) continue;
        await engine.call((api) =>
          api.countCase(jobOf(this.workspace, tab.id), testCase, runLength),
        );
        while (await engine.call((api) => api.advanceCounter()));
      }
      for (const { tab } of this.skipped.peek()) {
        await engine.call((api) => api.countFile(jobOf(this.workspace, tab.id)));
      }
      this.profiles.value = await engine.call((api) => api.profilesOfCases());
    } catch (error) {
      if (error instanceof Stopped) throw error;
      warn(`The cases could not be counted. ${reason(error)}`);
    }
  }

  /** If a program brings the worker down, only that trial fails. The next gets a new worker. */
  #recover(error: unknown): ShownResult {
    if (!this.isBusy) throw new Stopped();
    this.#engine.stop();
    this.#engine = new Engine();
    return {
      status: "failed",
      reason: reason(error),
      diff: undefined,
      messages: [],
      runLength: undefined,
    };
  }
}
