// Keeps the workspace in the address and in a draft, and brings it back from them.

import { batch, effect, signal } from "@preact/signals";

import { catalog } from "../engine/toolkit";
import { notice, reason } from "../notice";
import { listDrafts, saveDraft, type Slot } from "./drafts";
import { field, pack, unpack } from "./format";
import { readLink, writeLink } from "./link";
import { hasSameContent, taskNamed, type Workspace, workspace, workspaceOf } from "./workspace";

const FIRST_TASK = "fizzbuzz";
/**
 * Milliseconds between two changes of the address. Browsers refuse to change it much more often.
 */
const ADDRESS_DELAY = 350;
/** The key of this window's own state. It is written at once, so a reload loses no keystroke. */
const RESUME = "esorun.resume";

/** The workspace as it was last opened or saved. Only one that differs is the visitor's own work. */
let kept: Workspace;
/** The draft that edits go to. With none, the next edit starts one. */
let slot: Slot | undefined;
/**
 * The workspace shown in place of a link that could not be opened. While it is on show, the link
 * stays in the address, so that the visitor can correct it.
 */
let standIn: Workspace | undefined;
let addressTimer: number | undefined;
/** The address's fragment, as this page last read or wrote it. */
let knownHash = location.hash;

/** Counts the workspaces that were opened. */
export const openings = signal(0);

/** Shows other work. What was there before stays in its draft. */
export function open(other: Workspace, itsSlot?: Slot): void {
  kept = other;
  slot = itsSlot;
  batch(() => {
    notice.value = undefined;
    workspace.value = other;
    openings.value++;
  });
}

/** Leaves the draft as it is now, before a change that drops text. */
export function branchOff(): void {
  slot = undefined;
}

export async function restoreAndKeep(): Promise<void> {
  if (!resume() && !(await openAddress())) {
    const problem = notice.value;
    openLatest();
    notice.value = problem;
    if (problem !== undefined) standIn = workspace.value;
  }
  effect(() => keep(workspace.value));
  addEventListener("hashchange", () => {
    clearTimeout(addressTimer);
    standIn = workspace.value;
    void openAddress();
  });
}

function openLatest(): void {
  const [draft] = listDrafts();
  const task = taskNamed(FIRST_TASK) ?? catalog.tasks[0];
  if (draft) open(draft.workspace, draft.slot);
  else if (task) open(workspaceOf(task));
}

/** Returns whether the address had a link that opened. */
async function openAddress(): Promise<boolean> {
  // The visitor has asked for this address, so a reload must not bring back what was there before.
  forget();
  knownHash = location.hash;
  if (location.hash === "") return false;
  try {
    open(await readLink(location.hash.slice(1)));
    return true;
  } catch (error) {
    notice.value = `This link cannot be opened: ${reason(error)}.`;
    return false;
  }
}

function keep(current: Workspace): void {
  if (current === standIn) return;
  if (!hasSameContent(current, kept)) {
    kept = current;
    try {
      slot = saveDraft(current, slot);
    } catch {
      notice.value =
        "This browser will not store your work. Save a file or copy the link, or make room in My work.";
    }
  }
  remember(current);
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => void updateAddress(current), ADDRESS_DELAY);
}

async function updateAddress(current: Workspace): Promise<void> {
  // Work that is too large for a link leaves the address bare. The Share dialog says why.
  const fragment = await writeLink(current).catch(() => "");
  if (current !== workspace.value || current === standIn) return;
  // The visitor has just entered a link, and its `hashchange` event is yet to come.
  if (location.hash !== knownHash) return;
  const address = new URL(location.href);
  address.hash = fragment;
  history.replaceState(null, "", address);
  knownHash = location.hash;
  remember(current);
}

function forget(): void {
  try {
    sessionStorage.removeItem(RESUME);
  } catch {
    // The browser allows no storage, so there is nothing to forget.
  }
}

function remember(current: Workspace): void {
  forget();
  try {
    sessionStorage.setItem(
      RESUME,
      JSON.stringify({ hash: location.hash, slot, v1: pack(current) }),
    );
  } catch {
    // A reload then falls back on the address.
  }
}

/** Returns whether this window was reloaded or gone back to, and has its state back. */
function resume(): boolean {
  try {
    const state: unknown = JSON.parse(sessionStorage.getItem(RESUME) ?? "null");
    const [visit] = performance.getEntriesByType("navigation");
    const type = field(visit, "type");
    // A reload asks for the address as it was when the reload began. The page may have written a
    // newer one before it was unloaded, so the two addresses need not be the same.
    const isSamePage =
      type === "reload" || (type === "back_forward" && field(state, "hash") === location.hash);
    if (!isSamePage) return false;
    open(unpack(field(state, "v1")), field(state, "slot") as Slot | undefined);
    return true;
  } catch {
    return false;
  }
}
