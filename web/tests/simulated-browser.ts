// As much of a browser as the model of the visitor's work needs: storage, history and windows.

import { signal } from "@preact/signals";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { startToolkit } from "../src/engine/toolkit";
import type { Notice } from "../src/notice";
import { WorkModel } from "../src/work/model";
import { storeIn } from "../src/work/storage";
import type { Link } from "../src/workspace/link";
import { BLANK, taskNamed, type Workspace, workspaceOf } from "../src/workspace/workspace";

const WASM = join(import.meta.dirname, "../generated/esorun_bg.wasm");
await startToolkit(new WebAssembly.Module(readFileSync(WASM)));

export class SimulatedStorage {
  /** While it is full, a text can only replace one that is no shorter. */
  isFull = false;

  constructor(readonly items = new Map<string, string>()) {}

  get length() {
    return this.items.size;
  }
  key(index: number) {
    return [...this.items.keys()][index] ?? null;
  }
  getItem(key: string) {
    return this.items.get(key) ?? null;
  }
  setItem(key: string, text: string) {
    if (this.isFull && text.length > (this.items.get(key)?.length ?? -1)) throw new Error("full");
    this.items.set(key, text);
  }
  removeItem(key: string) {
    this.items.delete(key);
  }
}

class SimulatedHistory {
  constructor(
    readonly states: unknown[] = [null],
    public index = 0,
  ) {}

  get state() {
    return this.states[this.index];
  }
  pushState(state: unknown) {
    this.states.splice(++this.index, Infinity, state);
  }
  replaceState(state: unknown) {
    this.states[this.index] = state;
  }
}

export class SimulatedBrowser {
  readonly windows: SimulatedWindow[] = [];
  now = 1_800_000_000_000;
  #ids = 0;

  constructor(readonly local = new SimulatedStorage()) {}

  newId = () => String(++this.#ids).padStart(8, "0");

  /** Each has an input of its own, so that a test can tell one from another. */
  task = (): Workspace => ({ ...workspaceOf(taskNamed("hello")!), input: this.newId() });

  /** A window at the bare address, or a duplicate of `original`. */
  open(original?: SimulatedWindow): SimulatedWindow {
    const session = new SimulatedStorage(new Map(original?.session.items));
    const history = new SimulatedHistory(original?.history.states.slice(), original?.history.index);
    const window = new SimulatedWindow(this, session, history);
    this.windows.push(window);
    return window;
  }
}

export class SimulatedWindow {
  work!: WorkModel;
  workspace = signal(BLANK);
  notice = signal<Notice | undefined>(undefined);

  constructor(
    readonly browser: SimulatedBrowser,
    readonly session: SimulatedStorage,
    readonly history: SimulatedHistory,
  ) {
    this.#load();
  }

  /** Returns whether the entry still had its work. */
  reload(): boolean {
    this.work.close();
    return this.#load();
  }

  /** Back or Forward. Returns whether there was such an entry, with work. */
  go(steps: number): boolean {
    if (!(this.history.index + steps in this.history.states)) return false;
    this.history.index += steps;
    return this.#openEntry();
  }

  enterLink(linked: Link): void {
    this.history.pushState(null);
    this.work.openLink(linked);
  }

  /** Puts `code` in place of all that is in the active tab. */
  type(code: string): void {
    const { tabs, active } = this.workspace.value;
    const typed = tabs.with(active, { ...tabs[active]!, code });
    this.workspace.value = { ...this.workspace.value, tabs: typed, task: "" };
  }

  close(): void {
    this.work.close();
    this.crash();
  }

  crash(): void {
    this.browser.windows.splice(this.browser.windows.indexOf(this), 1);
  }

  #load(): boolean {
    const { browser, session, history } = this;
    [this.workspace, this.notice] = [signal(BLANK), signal(undefined)];
    this.work = new WorkModel({
      localStore: storeIn(() => browser.local),
      sessionStore: storeIn(() => session),
      history,
      now: () => browser.now,
      newId: browser.newId,
      workspace: this.workspace,
      notice: this.notice,
    });
    return this.#openEntry();
  }

  #openEntry(): boolean {
    if (this.work.returnToEntry()) return true;
    if (this.work.openings.value === 0) this.work.showNewest(this.browser.task());
    this.work.rememberShown();
    return false;
  }
}
