// Watching the active program step by step. The timeline is the toolkit's, in a worker.

import { signal } from "@preact/signals";

import { type Call, Engine, Stopped } from "../engine/engine";
import type { Command, Scene, TestCase } from "../engine/toolkit";
import { reason } from "../notice";
import { activeOf, jobOf, type Tab, type Workspace } from "../workspace/workspace";

/** Steps in a second. */
export const SPEEDS = [1, 2, 4, 8, 16, 32, 64, 128];

// These outlast a restart.
export const speed = signal(8);
export const showsLibraries = signal(false);
/** Positions in each tab, by its id. The editor moves them along with the text. */
export const breakpoints = new Map<number, number[]>();

export class Watch {
  readonly scene = signal<Scene | undefined>(undefined);
  readonly isPlaying = signal(false);
  /** Why there is nothing to watch. */
  readonly failure = signal<string | undefined>(undefined);
  /** Why the last command did nothing. */
  readonly refusal = signal<string | undefined>(undefined);
  /** The time that the slider was put at, while the run is still on its way there. */
  readonly sought = signal<number | undefined>(undefined);
  /** The program. */
  readonly tab: Tab;
  /** The name of the tab that the scene is for: that of the program, or of one of its modules. */
  #shownFile: string;
  readonly #engine = new Engine();
  /** Each waits for the one before, so that quick presses of Step all count. */
  readonly #queue: Command[] = [];
  #isWorking = false;
  #playTimer: number | undefined;

  /** With a `testCase`, the run has the input and the options of that. */
  constructor(
    readonly workspace: Workspace,
    readonly testCase?: TestCase,
  ) {
    this.tab = activeOf(workspace);
    this.#shownFile = this.tab.name;
    void this.#start();
  }

  get isBusy(): boolean {
    const state = this.scene.value?.state;
    return (
      !this.failure.value && (this.isPlaying.value || state === "moving" || state === "asking")
    );
  }

  stop(): void {
    clearTimeout(this.#playTimer);
    this.#engine.stop();
  }

  /** A command of the visitor's, which ends playing. */
  command(command: Command): void {
    this.#setPlaying(false);
    this.sought.value = undefined;
    this.#send(command);
  }

  /** While the slider is dragged, only its latest place matters. */
  goTo(time: number): void {
    this.#queue.length = 0;
    this.command({ goTo: time });
    this.sought.value = time;
  }

  /** Shows as paused at once. The worker follows within one turn, or one very slow step. */
  pause(): void {
    this.#queue.length = 0;
    this.command("pause");
    const scene = this.scene.peek();
    if (scene && this.isBusy) this.scene.value = { ...scene, state: "paused" };
  }

  play(): void {
    const scene = this.scene.peek();
    this.#setPlaying(true);
    this.#send(scene?.state === "finished" || scene?.state === "failed" ? { goTo: 0 } : "step");
  }

  setLibraries(areShown: boolean): void {
    showsLibraries.value = areShown;
    this.#send({ libraries: areShown });
  }

  /** Answers a program that asks. */
  give(text: string, closed: boolean): void {
    void this.#then((api) => api.giveDebugger(text, closed));
  }

  /** All that the program has written up to the present step. */
  async wholeOutput(): Promise<string> {
    const bytes = await this.#engine.call((api) => api.outputOfDebugger());
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  }

  /** From now on, the scene and the breakpoints are those of the tab with this `id`. */
  show(id: number): void {
    this.#shownFile = (this.workspace.tabs.find((tab) => tab.id === id) ?? this.tab).name;
    if (this.scene.peek()) this.#send("work");
  }

  toggleBreakpoint(position: number): void {
    void this.#toggle((api) => api.toggleBreakpoint(this.#shownFile, position));
  }

  toggleLine(from: number, to: number): void {
    void this.#toggle((api) => api.toggleLine(this.#shownFile, from, to));
  }

  async #start(): Promise<void> {
    const { testCase } = this;
    const { input } = testCase ?? this.workspace;
    await this.#then(async (api) => {
      await api.startDebugger({ ...jobOf(this.workspace), args: testCase?.args });
      for (const { id, name } of this.workspace.tabs) {
        await api.addBreakpoints(name, breakpoints.get(id) ?? []);
      }
      await api.giveDebugger(input, input !== "" || testCase !== undefined);
      await api.act({ libraries: showsLibraries.peek() }, this.#shownFile);
    });
  }

  async #toggle(request: Call<boolean>): Promise<void> {
    if ((await this.#then(request)) === false) this.refusal.value = "That text is never a step.";
  }

  /** Makes a request, and then brings the scene up to date. */
  async #then<T>(request: Call<T>): Promise<T | undefined> {
    try {
      const answer = await this.#engine.call(request);
      this.#send("work");
      return answer;
    } catch (error) {
      this.#fail(error);
      return undefined;
    }
  }

  #send(command: Command): void {
    if (this.scene.peek() === undefined && command !== "work") return;
    this.refusal.value = undefined;
    this.#queue.push(command);
    if (!this.#isWorking) void this.#work();
  }

  /** Carries out the commands, then whatever they leave to do. */
  async #work(): Promise<void> {
    this.#isWorking = true;
    try {
      let command = this.#queue.shift();
      while (command !== undefined) {
        const next = command;
        const scene = await this.#engine.call((api) => api.act(next, this.#shownFile));
        if (this.#queue[0] !== "pause") this.scene.value = scene;
        if (scene.state !== "moving" && this.#queue.length === 0) this.sought.value = undefined;
        this.#playOn(scene);
        const hasWork =
          scene.state === "moving" || (scene.isLookingAhead && scene.state !== "asking");
        command = this.#queue.shift() ?? (hasWork ? "work" : undefined);
      }
    } catch (error) {
      this.#fail(error);
    }
    this.#isWorking = false;
  }

  #playOn(scene: Scene): void {
    if (!this.isPlaying.peek() || this.#playTimer !== undefined || this.#queue.length > 0) return;
    if (scene.atBreakpoint || scene.state === "finished" || scene.state === "failed") {
      this.#setPlaying(false);
    } else if (scene.state === "paused") {
      this.#playTimer = setTimeout(() => this.play(), 1000 / speed.peek());
    }
  }

  #setPlaying(isPlaying: boolean): void {
    clearTimeout(this.#playTimer);
    this.#playTimer = undefined;
    this.isPlaying.value = isPlaying;
  }

  #fail(error: unknown): void {
    if (error instanceof Stopped) return;
    this.stop();
    this.scene.value = undefined;
    this.failure.value = reason(error);
  }
}
