// Keeps the version on show in a draft, and never writes over one that another window needs.

import { batch, signal } from "@preact/signals";

import { isEmpty, type Workspace } from "../workspace/workspace";
import type { Draft, Drafts } from "./drafts";
import { isSameVersion, type Stamp, type Version } from "./version";
import type { Windows } from "./windows";

export class Autosave {
  /** Whether the version on show is in the browser's storage. */
  readonly isStored = signal(false);
  /** Whether the version on show was edited, but its draft has been deleted since. */
  readonly isDeleted = signal(false);
  /** The drafts that the browser has refused, whether they are on show or not. */
  readonly unstored = signal<Draft[]>([]);
  /** The latest version of the work on show, if that is another. */
  readonly later = signal<Stamp | undefined>(undefined);

  constructor(
    /** After putting another version here, call {@link refresh}. */
    public shown: Version,
    private readonly drafts: Drafts,
    private readonly windows: Windows,
    private readonly host: { now: () => number; newId: () => string },
  ) {}

  /** Makes `workspace` the latest version of the work on show. */
  save(workspace: Workspace): void {
    if (this.#isOverwritten(this.shown) || this.windows.isUsedElsewhere(this.shown)) {
      this.saveAsCopy(workspace);
      return;
    }
    if (isEmpty(workspace)) this.drafts.delete(this.shown);
    this.#store(this.#nextVersion(workspace));
    this.#publish(undefined);
  }

  /** The same, but the present version stays in its draft. */
  saveAsCopy(workspace: Workspace): void {
    this.#store(this.#copyOf(this.#nextVersion(workspace)));
    this.#publish(undefined);
  }

  /** Catches up with the storage, which another window may have changed. */
  refresh(): void {
    // A window that has not heard of this one, or one of an earlier release, may have written here.
    if (this.shown.editedIn !== undefined && this.#isOverwritten(this.shown)) {
      this.drafts.delete(this.shown);
      this.#store(this.#copyOf(this.shown));
    }
    this.#storeRefusedDrafts();
    const { workId, time } = this.shown;
    const [later] = this.drafts.list((other) => other.workId === workId && other.time > time);
    this.#publish(later);
  }

  #nextVersion(workspace: Workspace): Version {
    const latest = this.later.peek() ?? this.shown;
    const time = Math.max(this.host.now(), latest.time + 1);
    return { ...this.shown, time, editedIn: this.windows.own, workspace };
  }

  #copyOf(version: Version): Version {
    return { ...version, draftId: this.host.newId() };
  }

  #isOverwritten(stamp: Stamp): boolean {
    const stored = this.drafts.storedIn(stamp.draftId);
    return stored !== undefined && !isSameVersion(stored, stamp);
  }

  /** Makes `version` the one on show, and stores it. Work with no text needs no draft. */
  #store(version: Version): void {
    this.shown = version;
    if (isEmpty(version.workspace) || this.drafts.store(version)) return;
    // The storage may still hold an earlier version, or get one from another window. So a refused
    // version goes into a copy, which only this window's own edits go on with.
    const isOwnCopy = ({ draftId, editedIn }: Stamp) =>
      draftId === version.draftId && editedIn === this.windows.own;
    if (!this.unstored.peek().some(isOwnCopy)) this.shown = this.#copyOf(version);
    this.drafts.keepWaiting(this.shown);
  }

  /** There may be room by now. A duplicate of this window has the same drafts, and may have been first. */
  #storeRefusedDrafts(): void {
    for (const refused of this.drafts.unstored()) {
      if (this.#isOverwritten(refused)) {
        this.drafts.delete(refused);
        this.drafts.keepWaiting(this.#copyOf(refused));
      }
    }
    this.drafts.unstored().forEach((refused) => this.drafts.store(refused));
  }

  /** Tells the page and the other windows how the version on show stands. */
  #publish(later: Stamp | undefined): void {
    const { shown } = this;
    const unstored = this.drafts.unstored();
    const isStored = isSameVersion(this.drafts.storedIn(shown.draftId), shown);
    const hasDraft = isStored || unstored.some((draft) => isSameVersion(draft, shown));
    this.windows.announce(shown.draftId);
    batch(() => {
      this.isStored.value = isStored;
      this.isDeleted.value = shown.editedIn !== undefined && !isEmpty(shown.workspace) && !hasDraft;
      this.unstored.value = unstored;
      this.later.value = later;
    });
  }
}
