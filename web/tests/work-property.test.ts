// The four rules of `src/work/model.ts` hold after every action of seeded random visits.
//
// The test keeps books of its own, by the text of each version, and reads the storage by itself.

import assert from "node:assert/strict";
import { test } from "node:test";

import { challengeWorkspace, firstWorkspace, LESSONS } from "../src/course/course";
import type { Link } from "../src/workspace/link";
import { withoutTab } from "../src/workspace/placing";
import { BLANK, isEmpty, tabOf, usualTabs, type Workspace } from "../src/workspace/workspace";
import { SimulatedBrowser, SimulatedStorage } from "./simulated-browser";
import type { SimulatedWindow } from "./simulated-browser";

/** How many visits are tried. Set `SEEDS` in the environment to try more. */
const SEEDS = Number(process.env.SEEDS ?? 400);
const ACTIONS_IN_A_VISIT = 60;
const MAX_WINDOWS = 3;

/** A version, by its files and its input. Every edit puts a new word in one of those. */
type Text = string;

function textOf(files: { name: string; code: string }[], input: string): Text {
  return JSON.stringify([files.map(({ name, code }) => [name, code]), input]);
}

const textIn = ({ tabs, input }: Workspace) => textOf(tabs, input);
const shownBy = (window: SimulatedWindow) => textIn(window.workspace.value);
const warnedOfBy = (window: SimulatedWindow) =>
  window.work.autosave.unstored.value.map(({ workspace }) => textIn(workspace));
const file = (name: string, code: string) => ({ name, code, language: "mirth", options: [] });

class RandomVisit {
  readonly log: string[] = [];
  #state: number;
  #words = 0;
  /** The piece of work that each text is a version of, in the order in which they were made. */
  readonly #pieces = new Map<Text, string>();
  /** The texts that nobody has typed over or deleted. Each must be stored, or be warned of. */
  readonly #owed = new Set<Text>();
  /** The piece of work that each entry of a history showed last. */
  readonly #entries = new Map<SimulatedWindow, (string | undefined)[]>();
  readonly #bookmarks: Link[] = [];
  /** Whether the storage has been full. A window may then have been unable to say what it shows. */
  #hasBeenFull = false;

  constructor(
    seed: number,
    readonly browser: SimulatedBrowser,
  ) {
    this.#state = Math.imul(seed + 1, 0x9e3779b9);
  }

  /** A whole number below `bound`, by xorshift. */
  #below(bound: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) % bound;
  }

  #pick<T>(choices: T[]): T {
    return choices[this.#below(choices.length)]!;
  }

  #word = () => `word${++this.#words}${"!".repeat(this.#below(3))}`;

  #stored(): Text[] {
    const drafts = [...this.browser.local.items].filter(([key]) => key.startsWith("esorun.draft."));
    return drafts.map(([, text]) => JSON.parse(text).v1).map((v1) => textOf(v1.programs, v1.input));
  }

  act(): void {
    const { windows } = this.browser;
    if (windows.length === 0) this.#openWindow();
    const window = this.#pick(windows);
    // Typing is the most common action, and a full storage a rare one.
    const [name, action] = this.#pick(Object.entries(this.#actions(window)));
    const isTyping = this.#below(4) === 0;
    this.log.push(`window ${windows.indexOf(window)}: ${isTyping ? "type" : name}`);
    this.browser.now += this.#pick([10, 5000]);
    if (isTyping) this.#type(window);
    else action();

    for (const each of windows) {
      const pieces = this.#entries.get(each) ?? [];
      pieces[each.history.index] = this.#pieceIn(each);
      this.#entries.set(each, pieces);
      // A window in the background may be frozen, and hear of no change to the storage.
      if (each !== window && (this.#hasBeenFull || this.#below(3) === 0)) each.work.refresh();
      // If it could not say what it shows, its draft may have been emptied. Then it warns of that.
      if (each !== window && this.#hasBeenFull && each.work.autosave.isDeleted.value)
        this.#owed.delete(shownBy(each));
    }
    this.#checkNothingIsLost();
  }

  #actions(window: SimulatedWindow): Record<string, () => unknown> {
    const { work } = window;
    const lesson = this.#pick(LESSONS.slice(0, 2));
    return {
      "open a window": () => this.#openWindow(),
      "duplicate the window": () => this.#openWindow(window),
      "close the window": () => this.#losingWhatIsWarnedOf(window, () => window.close()),
      crash: () => this.#losingWhatIsWarnedOf(window, () => window.crash()),
      reload: () => this.#reload(window),
      back: () => this.#returning(window, () => window.go(-1)),
      "back twice": () => this.#returning(window, () => window.go(-2)),
      forward: () => this.#returning(window, () => window.go(1)),
      "enter a link": () => this.#leaving(window, () => window.enterLink(this.#link())),
      "bookmark the address": () => {
        // The books know a version by its text, so they cannot tell a refused one from its link.
        const isRefused = warnedOfBy(window).includes(shownBy(window));
        if (!window.workspace.value.lesson && !isRefused) this.#bookmarks.push(work.link());
      },
      "open a bookmark": () => {
        const bookmark = this.#pick(this.#bookmarks);
        if (!bookmark) return;
        this.#leaving(window, () => window.enterLink(bookmark));
        this.#checkIsLatest(window);
      },
      "pick a task": () => this.#leaving(window, () => work.open(this.browser.task())),
      "run an example": () =>
        this.#leaving(window, () => work.open({ ...firstWorkspace(lesson), input: this.#word() })),
      "start again": () => this.#leaving(window, () => work.open(challengeWorkspace(lesson))),
      "open the challenge": () => {
        this.#leaving(window, () => work.openChallenge(challengeWorkspace(lesson)));
        const latest = this.#latest(window, lesson.id) ?? textIn(challengeWorkspace(lesson));
        assert.equal(shownBy(window), latest, "the challenge opens with the latest attempt");
      },
      "leave the course": () => {
        if (!window.workspace.value.lesson) return;
        this.#leaving(window, () => work.leaveCourse(this.browser.task()));
        assert.equal(window.workspace.value.lesson, undefined);
        this.#checkIsLatest(window);
      },
      "open a draft": () => {
        const draft = this.#pick(work.drafts());
        if (!draft) return;
        this.#leaving(window, () => work.reopen(draft));
        assert.equal(shownBy(window), textIn(draft.workspace));
        this.#checkIsLatest(window);
      },
      "delete a draft": () => {
        const draft = this.#pick(work.drafts());
        if (!draft) return;
        work.delete(draft);
        this.#owed.delete(textIn(draft.workspace));
      },
      "open files": () => this.#openFiles(window),
      "close a tab": () => this.#closeTab(window),
      "delete all text": () => this.#deleteAllText(window),
      "change the mode": () =>
        (window.workspace.value = { ...window.workspace.value, mode: "watch" }),
      "fill or free the storage": () => {
        this.browser.local.isFull = this.#below(3) === 0;
        this.#hasBeenFull ||= this.browser.local.isFull;
      },
      "fill or free the session's storage": () => (window.session.isFull = this.#below(3) === 0),
    };
  }

  #link(): Link {
    return { workspace: { ...BLANK, tabs: [tabOf(file("a.mrth", this.#word()))] } };
  }

  /** A piece of work goes by its challenge, or else by its first text. */
  #pieceIn(window: SimulatedWindow): string {
    const { lesson } = window.workspace.value;
    return lesson?.isChallenge ? lesson.id : (this.#pieces.get(shownBy(window)) ?? shownBy(window));
  }

  #openWindow(original?: SimulatedWindow): void {
    if (this.browser.windows.length === MAX_WINDOWS) return;
    const window = this.browser.open(original);
    this.#entries.set(window, original ? [...this.#entries.get(original)!] : []);
    this.#checkIsLatest(window);
  }

  #reload(window: SimulatedWindow): void {
    const [before, isOwed] = [shownBy(window), this.#owed.has(shownBy(window))];
    this.#losingWhatIsWarnedOf(window, () =>
      this.#returning(window, () => {
        const hasWork = window.reload();
        if (hasWork && isOwed) assert.equal(shownBy(window), before, "a reload changes nothing");
        return hasWork;
      }),
    );
  }

  /** Books the text that `edit` makes as the latest version of the work on show. */
  #editing(window: SimulatedWindow, edit: () => void): void {
    const piece = this.#pieceIn(window);
    edit();
    if (isEmpty(window.workspace.value)) return;
    this.#pieces.set(shownBy(window), piece);
    this.#owed.add(shownBy(window));
  }

  /** The visitor gives up the text that `edit` changes, unless another window still shows it. */
  #overwriting(window: SimulatedWindow, edit: () => void): void {
    const before = shownBy(window);
    this.#editing(window, edit);
    if (!this.browser.windows.map(shownBy).includes(before)) this.#owed.delete(before);
  }

  #type(window: SimulatedWindow): void {
    this.#overwriting(window, () => window.type(this.#word()));
  }

  #deleteAllText(window: SimulatedWindow): void {
    if (window.workspace.value.lesson) return;
    const tabs = [tabOf(file(this.#word(), ""))];
    const piece = this.#pieceIn(window);
    this.#overwriting(window, () => (window.workspace.value = { ...BLANK, tabs }));
    this.#pieces.set(shownBy(window), piece);
  }

  #closeTab(window: SimulatedWindow): void {
    const present = window.workspace.value;
    if (present.tabs.length < 2) return;
    const rest = { ...withoutTab(present, this.#pick(present.tabs)), input: this.#word() };
    this.#leaving(window, () => this.#editing(window, () => window.work.drop("Closed.", rest)));
  }

  #openFiles(window: SimulatedWindow): void {
    const names = this.#pick([["a.mrth"], ["a.mrth", "b.mrth"], ["c.mrth"], ["d.mrth", "e.mrth"]]);
    const files = names.map((name) => file(name, this.#word()));
    const { tabs, lesson } = window.workspace.value;
    const written = tabs.filter(({ code }) => code !== "").map(({ name }) => name);
    const open = () => window.work.openPrograms(files);
    if (lesson || new Set([...written, ...names]).size > usualTabs()) {
      this.#leaving(window, open);
      this.#pieces.set(shownBy(window), shownBy(window));
      this.#owed.add(shownBy(window));
    } else if (written.some((name) => names.includes(name))) {
      this.#leaving(window, () => this.#editing(window, open));
    } else {
      this.#overwriting(window, open);
      assert.ok(written.every((name) => shownBy(window).includes(name)));
    }
    for (const { name, code } of files) {
      const named = window.workspace.value.tabs.filter((tab) => tab.name === name);
      assert.deepEqual(
        named.map((tab) => tab.code),
        [code],
        "a file keeps its name",
      );
    }
  }

  /** Work that has to make way is kept, and the page says truly where. */
  #leaving(window: SimulatedWindow, leave: () => void): void {
    window.work.refresh();
    const left = shownBy(window);
    leave();
    if (shownBy(window) === left) return;
    const isSaidToBeKept = /kept under My work/.test(window.notice.value?.text ?? "");
    if (isSaidToBeKept)
      assert.ok(this.#stored().includes(left), "what is said to be kept is stored");
    if (!this.#owed.has(left) || this.#hasBeenFull) return;
    assert.ok(isSaidToBeKept, "the page says where the work went");
  }

  #returning(window: SimulatedWindow, go: () => boolean): void {
    if (!go()) return;
    const piece = this.#entries.get(window)![window.history.index];
    if (piece) assert.equal(this.#pieceIn(window), piece, "an entry keeps its work");
    this.#checkIsLatest(window);
  }

  /** A text that the browser refused ends with its window. The page has said so. */
  #losingWhatIsWarnedOf(window: SimulatedWindow, act: () => void): void {
    const warned = warnedOfBy(window);
    const isSessionWhole = warned.every((text) => this.#isInSession(window, text));
    act();
    const mayLose = !this.browser.windows.includes(window) || !isSessionWhole;
    if (mayLose) warned.forEach((text) => this.#stored().includes(text) || this.#owed.delete(text));
  }

  #isInSession({ session }: SimulatedWindow, text: Text): boolean {
    const drafts = [...session.items].filter(([key]) => key.startsWith("esorun.draft."));
    const packed = drafts.map(([, stored]) => JSON.parse(stored).v1);
    return packed.some(({ programs, input }) => textOf(programs, input) === text);
  }

  /** The latest version of `piece` that the window can reach. */
  #latest(window: SimulatedWindow, piece: string): Text | undefined {
    const kept = [...this.#stored(), ...warnedOfBy(window)];
    return [...this.#pieces].findLast(([text, its]) => its === piece && kept.includes(text))?.[0];
  }

  #checkIsLatest(window: SimulatedWindow): void {
    const shown = shownBy(window);
    // The start of a challenge has the same text each time, so the books cannot place it.
    if (window.workspace.value.lesson?.isChallenge && !this.#pieces.has(shown)) return;
    const latest = this.#latest(window, this.#pieceIn(window)) ?? shown;
    const order = [...this.#pieces.keys()];
    const expected = order.indexOf(latest) > order.indexOf(shown) ? latest : undefined;
    const { later } = window.work.autosave;
    const offered = window.work.drafts().find(({ draftId }) => draftId === later.value?.draftId);
    assert.equal(offered && textIn(offered.workspace), expected, "the latest version is offered");
  }

  #checkNothingIsLost(): void {
    const kept = [...this.#stored(), ...this.browser.windows.flatMap(warnedOfBy)];
    for (const text of this.#owed) assert.ok(kept.includes(text), `${text} is lost`);
  }
}

function visit(seed: number, storage = new SimulatedStorage()): void {
  const visit = new RandomVisit(seed, new SimulatedBrowser(storage));
  try {
    for (let count = 0; count < ACTIONS_IN_A_VISIT; count++) visit.act();
  } catch (cause) {
    throw new Error(`${cause}\nseed ${seed}, after:\n${visit.log.join("\n")}`, { cause });
  }
}

test("no action in any window loses, swaps or renames work", () => {
  for (let seed = 0; seed < SEEDS; seed++) visit(seed);
});

test("the property fails if windows do not say what they show", () => {
  class Forgetful extends SimulatedStorage {
    override setItem(key: string, text: string) {
      if (!key.startsWith("esorun.window.")) super.setItem(key, text);
    }
  }
  const visitAll = () => {
    for (let seed = 0; seed < SEEDS; seed++) visit(seed, new Forgetful());
  };
  assert.throws(visitAll, /is lost|a reload changes nothing/);
});
