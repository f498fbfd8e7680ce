// The drafts, which the page lists under My work. Each holds one version of a piece of work.
//
// A draft is stored as `{ saved, work, editedIn, v1 }`. Earlier releases wrote only `saved` and `v1`.

import { field, pack, unpack, unpackLesson } from "../workspace/format";
import { parse, type Store } from "./storage";
import { isSameVersion, type Stamp, type Version, workIdOf } from "./version";

const PREFIX = "esorun.draft.";

export interface Draft extends Version {
  /** If it is not, the browser has refused it, and it ends with this window. */
  isStored: boolean;
}

export class Drafts {
  constructor(
    /** What all windows share, and what outlasts them. */
    private readonly lasting: Store,
    /** This window's own storage, where a refused draft waits for room. */
    private readonly waiting: Store,
  ) {}

  /** The newest first. What cannot be read, as from a later release, is passed over and left alone. */
  list(isWanted: (stamp: Stamp) => boolean = () => true): Draft[] {
    const ids = new Set([...this.waiting.keys(PREFIX), ...this.lasting.keys(PREFIX)]);
    return [...ids].flatMap((id) => this.find(id, isWanted) ?? []).sort((a, b) => b.time - a.time);
  }

  /** The drafts that the browser has refused. */
  unstored(): Draft[] {
    return this.waiting.keys(PREFIX).flatMap((id) => this.find(id) ?? []);
  }

  find(id: string, isWanted: (stamp: Stamp) => boolean = () => true): Draft | undefined {
    const refused = this.waiting.get(PREFIX + id);
    const record = parse(refused ?? this.lasting.get(PREFIX + id));
    const stamp = stampOf(id, record);
    if (stamp === undefined || !isWanted(stamp)) return undefined;
    try {
      return { ...stamp, workspace: unpack(field(record, "v1")), isStored: refused === undefined };
    } catch {
      return undefined;
    }
  }

  /** The stamp of the version that the browser has stored in this draft. */
  storedIn(id: string): Stamp | undefined {
    return stampOf(id, parse(this.lasting.get(PREFIX + id)));
  }

  /** Writes over the draft of `version`, and returns whether the browser has allowed that. */
  store(version: Version): boolean {
    const isStored = this.lasting.set(PREFIX + version.draftId, textOf(version));
    if (isStored) this.waiting.remove(PREFIX + version.draftId);
    return isStored;
  }

  /** Keeps a version that the browser has refused, for as long as this window is open. */
  keepWaiting(version: Version): void {
    this.waiting.set(PREFIX + version.draftId, textOf(version));
  }

  /** Deletes a version. If the storage has another in its draft by now, that stays. */
  delete(stamp: Stamp): void {
    this.waiting.remove(PREFIX + stamp.draftId);
    if (isSameVersion(this.storedIn(stamp.draftId), stamp))
      this.lasting.remove(PREFIX + stamp.draftId);
  }
}

function textOf({ time, workId, editedIn, workspace }: Version): string {
  return JSON.stringify({ saved: time, work: workId, editedIn, v1: pack(workspace) });
}

function stampOf(draftId: string, record: unknown): Stamp | undefined {
  if (typeof record !== "object" || record === null) return undefined;
  const [work, editedIn] = [field(record, "work"), field(record, "editedIn")];
  return {
    draftId,
    workId: typeof work === "string" ? work : workIdOf(unpackLesson(field(record, "v1")), draftId),
    time: Number(field(record, "saved")) || 0,
    editedIn: typeof editedIn === "string" ? editedIn : "",
  };
}
