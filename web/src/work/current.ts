// The work of this window: the model, tied to the browser's storage, history and address.

import { signal } from "@preact/signals";

import { catalog, type TaskInfo } from "../engine/toolkit";
import { notice, reason, warn } from "../notice";
import { lessonLink, readLink, writeLink } from "../workspace/link";
import { activeTab, BLANK, blankFile, type Mode, tabOf, taskNamed } from "../workspace/workspace";
import { type Workspace, workspace, workspaceOf } from "../workspace/workspace";
import { WorkModel } from "./model";
import { storeIn } from "./storage";

/** It is small, and all four languages can do it. */
const FIRST_TASK = "hello";
/** Its greeting is plain text, so a newcomer can change it without knowing the language. */
const FIRST_LANGUAGE = "mirth";
/** Under this key, a window keeps the id of the work that it has welcomed the visitor with. */
const WELCOMED = "esorun.welcomed";

export const localStore = storeIn(() => localStorage);
const sessionStore = storeIn(() => sessionStorage);

/** Its methods need the toolkit, so {@link restoreWork} comes first. */
export const work = new WorkModel({
  localStore,
  sessionStore,
  history,
  now: Date.now,
  newId: randomId,
  workspace,
  notice,
});

/** The welcome comes with the first screen, which a visitor gets who has no link and no draft. */
export const showsWelcome = signal(false);

/** All ids have one length, so that one can replace another in a storage that is full. */
function randomId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(8));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export function firstScreen(): Workspace {
  return workspaceOf(taskNamed(FIRST_TASK) as TaskInfo, FIRST_LANGUAGE);
}

export function hideWelcome(): void {
  sessionStore.remove(WELCOMED);
  showsWelcome.value = false;
}

/** Opens a blank tab for each language. */
export function openBlankPrograms(): void {
  const { language } = activeTab.value;
  const tabs = catalog.languages.map(({ name }) => tabOf(blankFile(name)));
  work.open({ ...BLANK, tabs, active: tabs.findIndex((tab) => tab.language === language) });
}

/** Opens a task of the gallery, in the language of the active tab if the task has that. */
export function openTask(name: string, mode: Mode): void {
  const task = taskNamed(name);
  if (task) work.open({ ...workspaceOf(task, activeTab.value.language), mode });
}

/** Shows the work that the page starts with, and from then on follows the browser. */
export async function restoreWork(): Promise<void> {
  work.autosave.isStored.subscribe(
    (isStored) => isStored && void askForLastingStorage().catch(() => {}),
  );
  addEventListener("pagehide", () => work.close());
  await openEntry();
  // The welcome outlasts a reload, and goes when anything else is opened.
  showsWelcome.value ||= sessionStore.get(WELCOMED) === work.autosave.shown.workId;
  const firstOpening = work.openings.value;
  work.openings.subscribe((opening) => opening > firstOpening && hideWelcome());
  // This comes after Back and Forward, and when a link to this page is entered.
  addEventListener("popstate", () => void openEntry());
  addEventListener("storage", () => work.refresh());
  // A page that was frozen, or put aside for the Back button, has missed the events meanwhile.
  addEventListener("pageshow", () => work.refresh());
  addEventListener("focus", () => work.refresh());
  addEventListener("blur", writeAddress);
  document.addEventListener("visibilitychange", () => document.hidden && writeAddress());
}

/** Opens the work of the history's present entry, or else its link. */
async function openEntry(): Promise<void> {
  if (work.returnToEntry()) return;
  if (location.hash === "") {
    showSomething();
    work.rememberShown();
    return;
  }
  const entry = work.history.entry();
  try {
    const linked = await readLink(location.hash.slice(1));
    if (entry === work.history.entry()) work.openLink(linked);
  } catch (error) {
    // The entry gets no work until the next change, so the link stays in the address to be corrected.
    showSomething();
    if (entry === work.history.entry()) warn(`This link cannot be opened: ${reason(error)}.`);
  }
  showSomething();
}

/** If the page has nothing on show yet, it gets the newest draft or the first screen. */
function showSomething(): void {
  if (work.openings.value > 0 || work.showNewest(firstScreen())) return;
  showsWelcome.value = true;
  sessionStore.set(WELCOMED, work.autosave.shown.workId);
}

/**
 * Asks the browser not to clear the drafts when it runs short of room. Firefox would put that
 * question to the visitor, so it is left alone. The others decide by themselves.
 */
async function askForLastingStorage(): Promise<void> {
  if (!navigator.userAgent.includes("Firefox/")) await navigator.storage.persist();
}

/** Counts the writes to the address that were begun. Only the latest may finish. */
let addressWrites = 0;

/**
 * Puts a link to the workspace in the address. Browsers list each address among the pages visited,
 * code and input included, so this is done only when the address may be about to be read.
 */
export function writeAddress(): void {
  const [current, entry, number] = [work.link(), work.history.entry(), ++addressWrites];
  if (!work.history.hasWork()) return;
  const write = (fragment: string) => {
    const address = new URL(location.href);
    address.hash = fragment;
    const isStillWanted = number === addressWrites && entry === work.history.entry();
    if (isStillWanted && address.href !== location.href) {
      history.replaceState(history.state, "", address);
    }
  };
  const { lesson } = current.workspace;
  const link = lesson ? Promise.resolve(lessonLink(lesson.id)) : writeLink(current);
  // Work that is too large for a link leaves the address bare. The Share dialog says why.
  void link.then(write, () => write(""));
}
