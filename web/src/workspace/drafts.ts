// The visitor's own work, in the browser's storage.
//
// Each line of work has a draft of its own. A draft is removed only when the visitor deletes it, or
// deletes all of its text.

import { field, pack, unpack } from "./format";
import type { Workspace } from "./workspace";

const PREFIX = "esorun.draft.";

/** Where a draft is stored, and what this page last saw there. */
export interface Slot {
  key: string;
  stored: string;
}

export interface Draft {
  slot: Slot;
  saved: Date;
  workspace: Workspace;
}

/** The newest first. What cannot be read, as from a later release, is passed over and left alone. */
export function listDrafts(): Draft[] {
  const drafts = [];
  for (const [key, stored] of storedEntries()) {
    try {
      const record: unknown = JSON.parse(stored);
      const saved = new Date(Number(field(record, "saved")));
      drafts.push({ slot: { key, stored }, saved, workspace: unpack(field(record, "v1")) });
    } catch {
      continue;
    }
  }
  return drafts.sort((a, b) => b.saved.getTime() - a.saved.getTime());
}

function storedEntries(): [string, string][] {
  try {
    return Object.entries<string>(localStorage).filter(([key]) => key.startsWith(PREFIX));
  } catch {
    // The browser allows no storage.
    return [];
  }
}

/** Saves over `slot`, unless another window has changed that. It throws if the browser refuses. */
export function saveDraft(workspace: Workspace, slot: Slot | undefined): Slot {
  const key = slot && isUnchanged(slot) ? slot.key : PREFIX + randomId();
  if (key !== slot?.key) askForLastingStorage().catch(() => {});
  const stored = JSON.stringify({ saved: Date.now(), v1: pack(workspace) });
  localStorage.setItem(key, stored);
  return { key, stored };
}

/** Deletes a draft, unless another window has changed it. */
export function deleteDraft(slot: Slot): void {
  if (isUnchanged(slot)) localStorage.removeItem(slot.key);
}

/** Whether the draft is still as this page last saw it. */
export function isUnchanged({ key, stored }: Slot): boolean {
  return localStorage.getItem(key) === stored;
}

export function randomId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/**
 * Asks the browser not to clear the drafts when it runs short of room. Firefox would put that
 * question to the visitor, so it is left alone. The others decide by themselves.
 */
async function askForLastingStorage(): Promise<void> {
  if (!navigator.userAgent.includes("Firefox/")) await navigator.storage.persist();
}
