// Going into the course, from lesson to lesson, and out again.
//
// A lesson is opened as any other work is, so it replaces nothing. An attempt at a challenge is an
// ordinary draft, which knows its lesson.

import { signal } from "@preact/signals";

import { firstScreen, work } from "../work/current";
import { type Workspace, workspace } from "../workspace/workspace";
import { challengeWorkspace, firstWorkspace } from "./course";
import type { Lesson } from "./lesson";

/** What the panel of the course shows, if it is open. */
export const coursePanel = signal<"contents" | "lesson" | "ending" | undefined>(undefined);

export function openLesson(lesson: Lesson): void {
  work.open(firstWorkspace(lesson));
}

export function isAtChallenge({ id }: Lesson): boolean {
  const { lesson } = workspace.value;
  return lesson?.id === id && lesson.isChallenge;
}

/** Opens the latest attempt, or else the starting programs. */
export function openChallenge(lesson: Lesson): void {
  work.openChallenge(challengeWorkspace(lesson));
}

/** Starts an attempt with programs that were written outside the challenge. */
export function answerWith(lesson: Lesson, { tabs, active }: Workspace): void {
  work.openAsEdited({ ...challengeWorkspace(lesson), tabs, active });
}

/** Closes the panel, and brings back what was open before the lessons. */
export function leaveCourse(): void {
  coursePanel.value = undefined;
  if (workspace.value.lesson) work.leaveCourse(firstScreen());
}
