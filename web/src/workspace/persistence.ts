// Keeps the workspace in a draft, in the window's history and in the address, and brings it back.

import { batch, effect, signal } from "@preact/signals";

import type { TaskInfo } from "../engine/toolkit";
import { notice, reason, warn } from "../notice";
import { deleteDraft, isUnchanged, listDrafts, saveDraft, type Slot } from "./drafts";
import { claimEntry, currentEntry, pushEntry, recall, remember } from "./history";
import { lessonLink, readLink, writeLink } from "./link";
import { hasSameContent, isEmpty, isUneditedTask, namesOf, taskNamed } from "./workspace";
import { activeTab, type Mode, type Workspace, workspace, workspaceOf } from "./workspace";

/** It is small, and all four languages can do it. */
const FIRST_TASK = "hello";
/** Where the programs of that task fit side by side. */
const WIDE = "(min-width: 860px) and (min-height: 480px)";

/** The workspace as it was last opened or saved. Only one that differs is the visitor's own work. */
let kept: Workspace;
/** The draft that edits go to. With none, the next edit starts one. */
let slot: Slot | undefined;
/** Whether the browser refused to store the last edit. */
let isUnsaved = false;
/**
 * The workspace shown in place of a link that could not be opened. While it is on show, the link
 * stays in the address, so that the visitor can correct it.
 */
let standIn: Workspace | undefined;
/** Counts the writes to the address that were begun. Only the latest may finish. */
let addressWrites = 0;

/** The work that was open when the visitor went into the course. */
let beforeCourse: [Workspace, Slot?] | undefined;

/** Whether the page still shows the task that it starts with when there is no link and no draft. */
export const isFirstScreen = signal(false);
/** Counts the times that a workspace, or files to add to it, were opened. Each starts a new run. */
export const openings = signal(0);

/** Shows other work, and says where the present work went. */
export function open(other: Workspace, itsSlot?: Slot): void {
  markForBack();
  replaceWith(other, itsSlot);
}

/** Opens a task of the gallery, in the language of the active tab if the task has that. */
export function openTask(name: string, mode: Mode): void {
  const task = taskNamed(name);
  if (task) open({ ...workspaceOf(task, activeTab.value.language), mode });
}

/** Lets `add` put opened files into the present work. */
export function openIntoPresentWork(add: () => void): void {
  markForBack();
  batch(() => {
    add();
    openings.value++;
  });
}

/** Lets Back return to the work as it is now. */
function markForBack(): void {
  // Most work is remembered as it changes, but not work that stands in for a bad link.
  remember(workspace.value, slot);
  pushEntry();
}

/** Call this before text is dropped. The draft and the history then keep the work as it is now. */
export function branchOff(): void {
  markForBack();
  slot = undefined;
}

export function isInMyWork(): boolean {
  return slot !== undefined && !isUnsaved && isUnchanged(slot);
}

function replaceWith(other: Workspace, itsSlot?: Slot): void {
  const old = workspace.value;
  const isSameDraft = slot !== undefined && slot.key === itsSlot?.key;
  // A lesson can open its unedited examples again, and the latest attempt at its challenge.
  const canLessonReopen =
    old.lesson && !isUnsaved && (old.lesson.isChallenge || slot === undefined);
  const isWorthSaying = !isEmpty(old) && !isUneditedTask(old) && !canLessonReopen && !isSameDraft;
  const names = namesOf(old) || "the input";
  const text = isInMyWork() ? `Your work on ${names} is kept under My work.` : `Closed ${names}.`;
  show(other, itsSlot);
  if (isWorthSaying) notice.value = { text, leadsBack: true };
}

function show(other: Workspace, itsSlot?: Slot): void {
  const old = workspace.value;
  if (other.lesson && !old.lesson && old.tabs.length > 0) beforeCourse = [old, slot];
  [kept, slot, isUnsaved] = [other, itsSlot, false];
  batch(() => {
    isFirstScreen.value = false;
    notice.value = undefined;
    workspace.value = other;
    openings.value++;
  });
}

export async function restoreAndKeep(): Promise<void> {
  const problem = await openEntry();
  if (openings.value === 0) openLatest();
  report(problem);
  effect(() => keep(workspace.value));
  // This comes after Back and Forward, and when a link to this page is entered.
  addEventListener("popstate", () => void openEntry().then(report));
  addEventListener("blur", writeAddress);
  document.addEventListener("visibilitychange", () => document.hidden && writeAddress());
}

function openLatest(): void {
  const [draft] = listDrafts();
  show(draft?.workspace ?? firstScreen(), draft?.slot);
  isFirstScreen.value = draft === undefined;
}

function firstScreen(): Workspace {
  const mode = matchMedia(WIDE).matches ? "compare" : "run";
  return { ...workspaceOf(taskNamed(FIRST_TASK) as TaskInfo), mode };
}

/** What to open when the visitor leaves the course. */
export function ownWork(): [Workspace, Slot?] {
  if (beforeCourse) return beforeCourse;
  const draft = listDrafts().find(({ workspace }) => workspace.lesson === undefined);
  return draft ? [draft.workspace, draft.slot] : [firstScreen()];
}

/** Opens what the history's present entry holds, or else its link. Returns what is wrong with that. */
async function openEntry(): Promise<string | undefined> {
  const recalled = recall();
  if (recalled) {
    show(recalled.workspace, recalled.slot);
    return undefined;
  }
  claimEntry();
  if (location.hash === "") return undefined;
  standIn = workspace.value;
  const entry = currentEntry();
  try {
    const linked = await readLink(location.hash.slice(1));
    if (entry === currentEntry()) replaceWith(linked);
    return undefined;
  } catch (error) {
    return entry === currentEntry() ? `This link cannot be opened: ${reason(error)}.` : undefined;
  }
}

function report(problem: string | undefined): void {
  if (problem === undefined) return;
  standIn = workspace.value;
  warn(problem);
}

function keep(current: Workspace): void {
  if (current === standIn) return;
  if (!hasSameContent(current, kept)) {
    kept = current;
    save(current);
  }
  remember(current, slot);
}

function save(current: Workspace): void {
  try {
    if (slot && isEmpty(current)) deleteDraft(slot);
    slot = isEmpty(current) ? undefined : saveDraft(current, slot);
    isUnsaved = false;
  } catch {
    isUnsaved = true;
    warn(
      "This browser will not store your work. Save a file or copy the link, or make room in My work.",
    );
  }
}

/**
 * Puts a link to the workspace in the address. Browsers list each address among the pages visited,
 * code and input included, so this is done only when the address may be about to be read.
 */
export function writeAddress(): void {
  const [current, entry, number] = [workspace.peek(), currentEntry(), ++addressWrites];
  if (current === standIn || entry === undefined) return;
  const write = (fragment: string) => {
    const address = new URL(location.href);
    address.hash = fragment;
    const isStillWanted = number === addressWrites && entry === currentEntry();
    if (isStillWanted && address.href !== location.href) {
      history.replaceState(history.state, "", address);
    }
  };
  const link = current.lesson ? Promise.resolve(lessonLink(current.lesson.id)) : writeLink(current);
  // Work that is too large for a link leaves the address bare. The Share dialog says why.
  void link.then(write, () => write(""));
}
