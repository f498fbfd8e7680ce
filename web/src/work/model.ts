// The visitor's work, as one window sees it. It needs no browser, and keeps four rules:
//
// 1. The text that was typed last into each piece of work is stored, or the page says that it is not.
// 2. A window never writes over a version that another window shows. It makes a copy.
// 3. Whatever returns to a piece of work returns to its latest version, or says that there is a later one.
// 4. A file keeps its name. Work that has to make way is kept, and the page says where.

import { batch, type Signal, signal } from "@preact/signals";

import type { ProgramFile } from "../engine/toolkit";
import type { Notice } from "../notice";
import { hasRoomFor, tabsDisplacedBy, withFiles } from "../workspace/placing";
import { activeOf, BLANK, hasSameContent, isBlank, isEmpty } from "../workspace/workspace";
import { isUneditedTask, namesOf, type Workspace } from "../workspace/workspace";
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

export class WorkModel {
  /** Counts the times that a workspace, or files to add to it, were opened. */
  readonly openings = signal(0);
  /** Whether the version on show is in the browser's storage. */
  readonly isStored = signal(false);
  /** Whether the version on show was edited, but its draft has been deleted since. */
  readonly isDeleted = signal(false);
  /** The drafts that the browser has refused, whether they are on show or not. */
  readonly unstored = signal<Draft[]>([]);
  /** The latest version of the work on show, if that is another. */
  readonly later = signal<Stamp | undefined>(undefined);
  readonly history: WindowHistory;

  readonly #host: Host;
  readonly #drafts: Drafts;
  readonly #windows: Windows;
  #shown: Version;

  constructor(host: Host) {
    const ownStore = windowStore(host.sessionStore);
    this.#host = host;
    this.#drafts = new Drafts(host.localStore, ownStore);
    this.#windows = new Windows(host.localStore, host.newId(), host.now);
    this.history = new WindowHistory(host.history, ownStore, host.newId);
    this.#shown = this.#unedited(host.workspace.peek());
    host.workspace.subscribe((workspace) => this.#keep(workspace));
  }

  /** The newest first. */
  drafts(): Draft[] {
    return this.#drafts.list();
  }

  /** After Back, Forward or a reload, shows the entry's work. Returns whether the entry has any. */
  returnToEntry(): boolean {
    const version = this.#latestOf(this.history.recall());
    if (version) this.#show(version);
    return version !== undefined;
  }

  /** Gives the present entry the work on show, if it has none. Until then it stands for its link. */
  adoptEntry(): void {
    this.history.remember(this.#shown);
  }

  /** Shows the newest draft or else `firstScreen`, and returns whether there was a draft. */
  showNewest(firstScreen: Workspace): boolean {
    const [newest] = this.#drafts.list();
    this.#show(newest ?? this.#unedited(firstScreen));
    return newest !== undefined;
  }

  /** Opens the link of the present entry. The browser has made that entry, so no other is needed. */
  openLink(workspace: Workspace): void {
    this.#replaceWith(this.#unedited(workspace));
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
    const present = this.#shown.workspace;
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
    batch(() => {
      this.open(workspace);
      this.#save(workspace);
    });
  }

  /** Shows `extended`, which is the present work with what some files have added to it. */
  add(extended: Workspace, text?: string): void {
    this.#startEntry();
    batch(() => {
      this.#host.notice.value = text === undefined ? undefined : { text, leadsBack: true };
      this.#save(extended);
      this.openings.value++;
    });
  }

  /**
   * Shows `rest`, which is the present work without some of its text. The present version stays in
   * its draft and in the history, and the work goes on in a copy. `text` says what was dropped.
   */
  drop(text: string, rest: Workspace): void {
    const where = this.isStored.peek() ? " The earlier version is kept under My work." : "";
    this.#startEntry();
    this.#shown = this.#copyOf(this.#shown);
    batch(() => {
      this.#host.notice.value = { text: text + where, leadsBack: true };
      this.#save(rest);
    });
  }

  delete(draft: Stamp): void {
    this.#drafts.delete(draft);
    this.refresh();
  }

  /** Catches up with the storage. Call this when another window has changed that. */
  refresh(): void {
    // A window that has not heard of this one, or one of an earlier release, may have written here.
    if (this.#shown.editedIn !== undefined && this.#isOverwritten(this.#shown)) {
      this.#drafts.delete(this.#shown);
      this.#store(this.#copyOf(this.#shown));
    }
    this.#storeRefusedDrafts();
    const { workId, time } = this.#shown;
    const [later] = this.#drafts.list((other) => other.workId === workId && other.time > time);
    this.#publish(later);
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
    const active = Math.min(workspace.active, draft.workspace.tabs.length - 1);
    return { ...draft, workspace: { ...draft.workspace, mode: workspace.mode, active } };
  }

  /** Lets Back return to the work on show. */
  #startEntry(): void {
    this.adoptEntry();
    this.history.push();
  }

  #goTo(version: Version): void {
    this.#startEntry();
    this.#replaceWith(version);
  }

  #replaceWith(version: Version): void {
    const notice = version.draftId === this.#shown.draftId ? undefined : this.#noticeOfLeaving();
    batch(() => {
      this.#show(version);
      this.adoptEntry();
      this.#host.notice.value = notice;
    });
  }

  /** Says where the work on show goes. A task or a lesson can always be opened again, if unedited. */
  #noticeOfLeaving(): Notice | undefined {
    const { workspace, editedIn } = this.#shown;
    const isUneditedLesson = workspace.lesson !== undefined && editedIn === undefined;
    if (isEmpty(workspace) || isUneditedTask(workspace) || isUneditedLesson) return undefined;
    const names = namesOf(workspace) || "the input";
    const kept = `Your work on ${names} is kept under My work.`;
    return { text: this.isStored.peek() ? kept : `Closed ${names}.`, leadsBack: true };
  }

  #show({ workId, draftId, time, editedIn, workspace }: Version): void {
    this.#shown = { workId, draftId, time, editedIn, workspace };
    batch(() => {
      this.#host.notice.value = undefined;
      this.#host.workspace.value = workspace;
      this.openings.value++;
      this.refresh();
    });
  }

  #keep(workspace: Workspace): void {
    if (workspace === this.#shown.workspace) return;
    if (hasSameContent(workspace, this.#shown.workspace)) {
      this.#shown = { ...this.#shown, workspace };
      this.adoptEntry();
    } else {
      this.#save(workspace);
    }
  }

  /** Makes `workspace` the latest version of the work on show. */
  #save(workspace: Workspace): void {
    const previous = this.#shown;
    const needsCopy = this.#isOverwritten(previous) || this.#windows.isUsedElsewhere(previous);
    const latest = this.later.peek() ?? previous;
    const version = {
      workId: previous.workId,
      draftId: needsCopy ? this.#host.newId() : previous.draftId,
      time: Math.max(this.#host.now(), latest.time + 1),
      editedIn: this.#windows.own,
      workspace,
    };
    if (!needsCopy && isEmpty(workspace)) this.#drafts.delete(previous);
    this.#store(version);
    this.#publish(undefined);
    this.#host.workspace.value = workspace;
  }

  /** Makes `version` the one on show, and stores it. Work with no text needs no draft. */
  #store(version: Version): void {
    this.#shown = version;
    if (!isEmpty(version.workspace) && !this.#drafts.store(version)) {
      // The storage may still hold an earlier version, or get one from another window. So a refused
      // version is a copy, which only this window's own edits go on with.
      const isOwnCopy = ({ draftId, editedIn }: Stamp) =>
        draftId === version.draftId && editedIn === this.#windows.own;
      if (!this.unstored.peek().some(isOwnCopy)) this.#shown = this.#copyOf(version);
      this.#drafts.keepWaiting(this.#shown);
    }
    this.adoptEntry();
  }

  /** There may be room by now. A duplicate of this window has the same drafts, and may have been first. */
  #storeRefusedDrafts(): void {
    for (const refused of this.#drafts.unstored()) {
      if (this.#isOverwritten(refused)) {
        this.#drafts.delete(refused);
        this.#drafts.keepWaiting(this.#copyOf(refused));
      }
    }
    this.#drafts.unstored().forEach((refused) => this.#drafts.store(refused));
  }

  #copyOf(version: Version): Version {
    return { ...version, draftId: this.#host.newId() };
  }

  #isOverwritten(stamp: Stamp): boolean {
    const stored = this.#drafts.storedIn(stamp.draftId);
    return stored !== undefined && !isSameVersion(stored, stamp);
  }

  /** Tells the page and the other windows how the version on show stands. */
  #publish(later: Stamp | undefined): void {
    const shown = this.#shown;
    const unstored = this.#drafts.unstored();
    const isStored = isSameVersion(this.#drafts.storedIn(shown.draftId), shown);
    const hasDraft = isStored || unstored.some((draft) => isSameVersion(draft, shown));
    this.#windows.announce(shown.draftId);
    batch(() => {
      this.isStored.value = isStored;
      this.isDeleted.value = shown.editedIn !== undefined && !isEmpty(shown.workspace) && !hasDraft;
      this.unstored.value = unstored;
      this.later.value = later;
    });
  }
}
