// The window's history. Each entry remembers the version that it showed last, so that Back, Forward
// and a reload find the work again, whatever the address says.
//
// An entry itself holds only an id, since browsers limit how often an entry may change. The rest is
// in the window's own storage.

import { field, pack, unpack } from "../workspace/format";
import type { Workspace } from "../workspace/workspace";
import { backedByMemory, parse, type Store } from "./storage";
import type { Stamp, Version } from "./version";

const STAMP = "esorun.entry.";
/** Work that has no draft comes back from here. These texts are the first to go if room is short. */
const WORKSPACE = "esorun.history.";
/** The id of the entry that was the last to show work from outside the course. */
const OUTSIDE_COURSE = "esorun.outside-course";

export type BrowserHistory = Pick<History, "state" | "pushState" | "replaceState">;

/** What an entry remembers. */
export interface Remembered extends Stamp {
  workspace?: Workspace;
}

/** The storage of one window, on top of that of its session. */
export function windowStore(session: Store): Store {
  return backedByMemory(session, WORKSPACE);
}

export class WindowHistory {
  constructor(
    private readonly history: BrowserHistory,
    private readonly store: Store,
    private readonly newId: () => string,
  ) {}

  /** The id of the present entry. One that the visitor has made by entering an address gets it here. */
  entry(): string {
    const known = field(this.history.state, "entry");
    if (typeof known === "string") return known;
    const entry = this.newId();
    this.history.replaceState({ entry }, "");
    return entry;
  }

  push(): void {
    try {
      this.history.pushState({ entry: this.newId() }, "");
    } catch {
      // Safari refuses after a hundred in a few seconds. The present entry then serves again.
    }
  }

  remember({ workspace, ...stamp }: Version): void {
    const entry = this.entry();
    this.store.set(WORKSPACE + entry, JSON.stringify({ v1: pack(workspace) }));
    this.store.set(STAMP + entry, JSON.stringify(stamp));
    if (workspace.lesson === undefined) this.store.set(OUTSIDE_COURSE, entry);
  }

  /** Whether the present entry has work. One that has none yet stands for the link in its address. */
  hasWork(): boolean {
    return this.store.get(STAMP + this.entry()) !== undefined;
  }

  recall(entry = this.entry()): Remembered | undefined {
    // An entry from an earlier release has a workspace, but no stamp.
    const unedited = { workId: entry, draftId: entry, time: 0, editedIn: undefined };
    const stamp = parse(this.store.get(STAMP + entry)) as Stamp | null | undefined;
    try {
      const packed = field(parse(this.store.get(WORKSPACE + entry)), "v1");
      return { ...unedited, ...stamp, workspace: unpack(packed) };
    } catch {
      return stamp ?? undefined;
    }
  }

  /** What the window showed last that was no lesson. */
  outsideCourse(): Remembered | undefined {
    const entry = this.store.get(OUTSIDE_COURSE);
    return entry === undefined ? undefined : this.recall(entry);
  }
}
