// The windows that are open on the playground. Each says in the shared storage which draft it shows.

import type { Store } from "./storage";
import type { Stamp } from "./version";

const PREFIX = "esorun.window.";
const DAY = 24 * 60 * 60 * 1000;
/**
 * A window that crashes cannot say that it has closed. That only costs a needless copy of a draft,
 * so the window counts as open until it has been silent for this many days.
 */
const DAYS_OF_SILENCE = 30;

export class Windows {
  constructor(
    private readonly store: Store,
    /** The id of this window. A reload gives it a new one. */
    readonly own: string,
    private readonly now: () => number,
  ) {
    for (const { id, day } of this.#others()) {
      if (!(this.#today() - day <= DAYS_OF_SILENCE)) store.remove(PREFIX + id);
    }
  }

  announce(draftId: string): void {
    const text = `${this.#today()} ${draftId}`;
    // Each write wakes the other windows, which then come here too.
    if (this.store.get(PREFIX + this.own) !== text) this.store.set(PREFIX + this.own, text);
  }

  close(): void {
    this.store.remove(PREFIX + this.own);
  }

  /** Whether another window shows this version, or has written it and so may go back to it. */
  isUsedElsewhere(stamp: Stamp): boolean {
    return this.#others().some(
      ({ id, draftId }) => draftId === stamp.draftId || id === stamp.editedIn,
    );
  }

  #others(): { id: string; day: number; draftId: string | undefined }[] {
    const ids = this.store.keys(PREFIX).filter((id) => id !== this.own);
    return ids.map((id) => {
      const [day, draftId] = (this.store.get(PREFIX + id) ?? "").split(" ");
      return { id, day: Number(day), draftId };
    });
  }

  #today(): number {
    return Math.floor(this.now() / DAY);
  }
}
