// One version of a piece of work.

import type { Workspace } from "../workspace/workspace";

/** What tells a version from all others. */
export interface Stamp {
  /** The id of the piece of work. A copy has that of its original. */
  workId: string;
  /** The id of the draft that holds this version, or will once it is edited. */
  draftId: string;
  /** When it was edited or else opened, in milliseconds. A later version has a greater time. */
  time: number;
  /** The id of the window in which it was edited. There is none if it has only been opened. */
  editedIn: string | undefined;
}

export interface Version extends Stamp {
  workspace: Workspace;
}

export function isSameVersion(a: Stamp | undefined, b: Stamp): boolean {
  return a?.draftId === b.draftId && a.time === b.time && a.editedIn === b.editedIn;
}

/** All attempts at one challenge are one piece of work. Any other is named after its first draft. */
export function workIdOf(lesson: Workspace["lesson"], draftId: string): string {
  return lesson?.isChallenge ? `challenge ${lesson.id}` : draftId;
}
