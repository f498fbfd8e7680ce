// The window's history. Each entry has a workspace of its own, so that Back, Forward and a reload
// bring back the very last keystroke, whatever the address says.
//
// An entry holds only an id. Its workspace is in the session's storage, since browsers limit how often
// an entry may change.

import { randomId, type Slot } from "./drafts";
import { field, pack, unpack } from "./format";
import type { Workspace } from "./workspace";

const PREFIX = "esorun.history.";

/** The id of the present entry. One that the visitor made by entering an address has none yet. */
export function currentEntry(): string | undefined {
  const id = field(history.state, "entry");
  return typeof id === "string" ? id : undefined;
}

/** Gives the present entry a new id, with no workspace yet. */
export function claimEntry(): void {
  history.replaceState({ entry: randomId() }, "");
}

/** Starts a new entry, so that Back returns to the workspace as it is now. */
export function pushEntry(): void {
  try {
    history.pushState({ entry: randomId() }, "");
  } catch {
    // Safari refuses after a hundred in a few seconds. The present entry then serves again.
  }
}

export function remember(workspace: Workspace, slot: Slot | undefined): void {
  const entry = currentEntry();
  if (entry === undefined) return;
  const store = () =>
    sessionStorage.setItem(PREFIX + entry, JSON.stringify({ slot, v1: pack(workspace) }));
  try {
    store();
  } catch {
    try {
      // An entry that is forgotten falls back on its address, and its work is still in its draft.
      const keys = Object.keys(sessionStorage).filter((key) => key.startsWith(PREFIX));
      keys.forEach((key) => sessionStorage.removeItem(key));
      store();
    } catch {
      // The browser allows no storage, or this workspace alone is too large for it.
    }
  }
}

/** What was last remembered in the present entry. */
export function recall(): { workspace: Workspace; slot: Slot | undefined } | undefined {
  const entry = currentEntry();
  if (entry === undefined) return undefined;
  try {
    const stored: unknown = JSON.parse(sessionStorage.getItem(PREFIX + entry) ?? "null");
    return { workspace: unpack(field(stored, "v1")), slot: field(stored, "slot") as Slot };
  } catch {
    return undefined;
  }
}
