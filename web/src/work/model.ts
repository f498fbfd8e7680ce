// The visitor's work, as one window sees it. It needs no browser, and keeps four rules:
//
// 1. The text that was typed last into each piece of work is stored, or the page says that it is not.
// 2. A window never writes over a version that another window shows. It makes a copy.
// 3. Whatever returns to a piece of work returns to its latest version, or says that there is a later one.
// 4. A file keeps its name. Work that has to make way is kept, and the page says where.

import { batch, type Signal, signal } from "@preact/signals";

import type { ProgramFile } from "../engine/toolkit";
import type { Notice } from "../notice";
import type { Link } from "../workspace/link";
import { hasRoomFor, tabsDisplacedBy, withFiles } from "../workspace/placing";
import { activeOf, BLANK, hasSameContent, isBlank, isEmpty } from "../workspace/workspace";
import { isUneditedTask, namesOf, type Workspace } from "../workspace/workspace";
import { Autosave } from "./autosave";
import { type Draft, Drafts } from "./drafts";
import { type BrowserHistory, type Remembered, WindowHistory, windowStore } from "./history";
import type { Store } from "./storage";
import { isSameVersion, type Stamp, type Version, workIdOf } from "./version";
import { Windows } from "./windows";

/** All that the model needs of a window. */
export interface Host {
  localStore: Store;
  sessionStore: Store;
  history: BrowserHistory;
  now: () => number;
  newId: () => string;
  /** What is on show. The model puts work here, and keeps whatever else changes it. */
  workspace: Signal<Workspace>;
  notice: Signal<Notice | undefined>;
}

/** `draft`, in the mode and with the active tab of `view`. */
function viewedAs(view: Workspace, draft: Draft): Version {
  const active = Math.min(view.active, draft.workspace.tabs.length - 1);
  return { ...draft, workspace: { ...draft.workspace, mode: view.mode, active } };
}

export class WorkModel {
  /** Counts the times that a workspace, or files to add to it, were opened. */
  readonly openings = signal(0);
  readonly autosave: Autosave;
  readonly history: WindowHistory;

  readonly #host: Host;
  readonly #drafts: Drafts;
  readonly #windows: Windows;

  constructor(host: Host) {
    const ownStore = windowStore(host.sessionStore);
    this.#host = host;
    this.#drafts = new Drafts(host.localStore, ownStore);
    this.#windows = new Windows(host.localStore, host.newId(), host.now);
    this.history = new WindowHistory(host.history, ownStore, host.newId);
    const blank = this.#unedited(host.workspace.peek());
    this.autosave = new Autosave(blank, this.#drafts, this.#windows, host);
    host.workspace.subscribe((workspace) => this.#keep(workspace));
  }

  /** The newest first. */
  drafts(): Draft[] {
    return this.#drafts.list();
  }

  /** After Back, Forward or a reload, shows the entry's work. Returns whether the entry has any. */
  returnToEntry(): boolean {
    const version = this.#latestOf(this.history.recall());
    if (version === undefined) return false;
    this.#show(version);
    this.rememberShown();
    return true;
  }

  /** Lets the present entry of the history return to the version on show, and no longer to its link. */
  rememberShown(): void {
    this.history.remember(this.autosave.shown);
  }

  /** Shows the newest draft or else `firstScreen`, and returns whether there was a draft. */
  showNewest(firstScreen: Workspace): boolean {
    const [newest] = this.#drafts.list();
    this.#show(newest ?? this.#unedited(firstScreen));
    return newest !== undefined;
  }

  /** Opens the link of the present entry. The browser has made that entry, so no other is needed. */
  openLink({ workspace, origin }: Link): void {
    const [draft] = this.#drafts.list(
      ({ workId, time }) => workId === origin?.workId && time === origin.time,
    );
    const unedited = this.#unedited(workspace);
    const time = Math.min(unedited.time, origin?.time ?? Infinity);
    this.#replaceWith(draft ? viewedAs(workspace, draft) : { ...unedited, ...origin, time });
  }

  /** What the address should hold for the version on show. */
  link(): Link {
    const { workId, time } = this.autosave.shown;
    return { workspace: this.#host.workspace.peek(), origin: { workId, time } };
  }

  /** Opens a new piece of work. It gets a draft when it is edited. */
  open(workspace: Workspace): void {
    this.#goTo(this.#unedited(workspace));
  }

  /** Opens a draft as it is now, unless it has been deleted. */
  reopen({ draftId }: Stamp): void {
    const version = this.#drafts.find(draftId);
    if (version) this.#goTo(version);
  }

  /** Opens the latest attempt at the challenge that starts as `fresh`, or else `fresh` itself. */
  openChallenge(fresh: Workspace): void {
    const start = this.#unedited(fresh);
    const [attempt] = this.#drafts.list(({ workId }) => workId === start.workId);
    // The cases are the lesson's present ones, in case a later release has changed them.
    const { mode, cases } = fresh;
    this.#goTo(attempt ? { ...attempt, workspace: { ...attempt.workspace, mode, cases } } : start);
  }

  /** Returns to the work from before the lessons, or else to the newest, or else to `firstScreen`. */
  leaveCourse(firstScreen: Workspace): void {
    const candidates = [this.#latestOf(this.history.outsideCourse()) ?? [], this.drafts()].flat();
    const own = candidates.find(({ workspace }) => workspace.lesson === undefined);
    this.#goTo(own ?? this.#unedited(firstScreen));
  }

  /** Programs join the open tabs if they fit, and otherwise start new work. */
  openPrograms(files: ProgramFile[]): void {
    const present = this.autosave.shown.workspace;
    if (present.lesson || !hasRoomFor(present, files)) {
      this.openAsEdited(withFiles({ ...BLANK, mode: present.mode }, files));
      return;
    }
    const joined = withFiles(present, files);
    const displaced = tabsDisplacedBy(present, files);
    if (displaced.length === 0) {
      const tab = activeOf(present);
      const isHidden = !isBlank(tab) && activeOf(joined).name !== tab.name;
      this.add(joined, isHidden ? `${tab.name} is still open, in its own tab.` : undefined);
      return;
    }
    batch(() => {
      this.drop(`Replaced ${namesOf({ ...present, tabs: displaced })}.`, joined);
      this.openings.value++;
    });
  }

  /** Opens a new piece of work that gets a draft at once, as one from files does. */
  openAsEdited(workspace: Workspace): void {
    this.open(workspace);
    this.autosave.save(workspace);
    this.rememberShown();
  }

  /** Shows `extended`, which is the present work with what some files have added to it. */
  add(extended: Workspace, text?: string): void {
    this.#startEntry();
    this.autosave.save(extended);
    batch(() => {
      this.#showSaved(text === undefined ? undefined : { text, leadsBack: true });
      this.openings.value++;
    });
  }

  /**
   * Shows `rest`, which is the present work without some of its text. The present version stays in
   * its draft and in the history, and the work goes on in a copy. `text` says what was dropped.
   */
  drop(text: string, rest: Workspace): void {
    const where = this.autosave.isStored.peek()
      ? " The earlier version is kept under My work."
      : "";
    this.#startEntry();
    this.autosave.saveAsCopy(rest);
    this.#showSaved({ text: text + where, leadsBack: true });
  }

  delete(draft: Stamp): void {
    this.#drafts.delete(draft);
    this.refresh();
  }

  /** Catches up with the storage. Call this when another window has changed that. */
  refresh(): void {
    const { draftId } = this.autosave.shown;
    this.autosave.refresh();
    if (this.autosave.shown.draftId !== draftId) this.rememberShown();
  }

  /** Tells the other windows that this one no longer shows anything. */
  close(): void {
    this.#windows.close();
  }

  #unedited(workspace: Workspace): Version {
    const draftId = this.#host.newId();
    const workId = workIdOf(workspace.lesson, draftId);
    // A challenge that is started again is later than every attempt, even if the clock was set back.
    const [latest] = this.#drafts.list((other) => other.workId === workId);
    const time = Math.max(this.#host.now(), latest?.time ?? 0);
    return { workId, draftId, time, editedIn: undefined, workspace };
  }

  /** What the draft of an entry holds by now, or if there is no such draft, what the entry showed. */
  #latestOf(remembered: Remembered | undefined): Version | undefined {
    if (remembered === undefined) return undefined;
    const draft = this.#drafts.find(remembered.draftId);
    const { workspace } = remembered;
    if (workspace === undefined) return draft;
    if (draft === undefined || isSameVersion(draft, remembered))
      return { ...remembered, workspace };
    return viewedAs(workspace, draft);
  }

  /** Lets Back return to the work on show. */
  #startEntry(): void {
    this.rememberShown();
    this.history.push();
  }

  #goTo(version: Version): void {
    this.#startEntry();
    this.#replaceWith(version);
  }

  #replaceWith(version: Version): void {
    const notice =
      version.draftId === this.autosave.shown.draftId ? undefined : this.#noticeOfLeaving();
    batch(() => {
      this.#show(version);
      this.rememberShown();
      this.#host.notice.value = notice;
    });
  }

  /** Says where the work on show goes. A task or a lesson can always be opened again, if unedited. */
  #noticeOfLeaving(): Notice | undefined {
    const { workspace, editedIn } = this.autosave.shown;
    const isUneditedLesson = workspace.lesson !== undefined && editedIn === undefined;
    if (isEmpty(workspace) || isUneditedTask(workspace) || isUneditedLesson) return undefined;
    const names = namesOf(workspace) || "the input";
    const kept = `Your work on ${names} is kept under My work.`;
    return { text: this.autosave.isStored.peek() ? kept : `Closed ${names}.`, leadsBack: true };
  }

  #show({ workId, draftId, time, editedIn, workspace }: Version): void {
    this.autosave.shown = { workId, draftId, time, editedIn, workspace };
    this.autosave.refresh();
    batch(() => {
      this.#host.notice.value = undefined;
      this.#host.workspace.value = workspace;
      this.openings.value++;
    });
  }

  /** Keeps a change that the page has made. One of the mode or of the active tab is no edit. */
  #keep(workspace: Workspace): void {
    const { shown } = this.autosave;
    if (workspace === shown.workspace) return;
    if (hasSameContent(workspace, shown.workspace)) this.autosave.shown = { ...shown, workspace };
    else this.autosave.save(workspace);
    this.rememberShown();
  }

  /** Shows an edit that the model itself has saved. */
  #showSaved(notice: Notice | undefined): void {
    this.rememberShown();
    batch(() => {
      this.#host.notice.value = notice;
      this.#host.workspace.value = this.autosave.shown.workspace;
    });
  }
}
