// Which challenges the visitor has solved, in the browser's storage.

import { effect, signal } from "@preact/signals";

import { activity } from "../activities/current";
import { Test } from "../activities/test";
import { localStore } from "../work/current";
import { LESSONS, lessonNamed } from "./course";
import type { Lesson } from "./lesson";

/** Each lesson has a key of its own, so that two windows cannot undo each other's progress. */
const PREFIX = "esorun.solved.";

/** The ids of the lessons. */
export const solved = signal(new Set<string>());

/** The lesson whose challenge `test` has just solved, if it has. */
export function solvedBy(test: Test): Lesson | undefined {
  const place = test.workspace.lesson;
  const lesson = place?.isChallenge ? lessonNamed(place.id) : undefined;
  const passes = (language: string) =>
    test.programsThatPass().some((tab) => tab.language === language);
  return lesson?.challenge.programs.every(({ language }) => passes(language)) ? lesson : undefined;
}

export function keepProgress(): void {
  readProgress();
  addEventListener("storage", readProgress);
  effect(() => {
    const lesson = activity.value instanceof Test ? solvedBy(activity.value) : undefined;
    if (lesson) markSolved(lesson.id);
  });
}

function readProgress(): void {
  const stored = LESSONS.map(({ id }) => id).filter((id) => localStore.get(PREFIX + id));
  solved.value = new Set([...solved.peek(), ...stored]);
}

/** If the browser refuses, the mark lasts until the page is closed. The attempt has a warning of its own. */
function markSolved(id: string): void {
  solved.value = new Set(solved.peek()).add(id);
  localStore.set(PREFIX + id, "yes");
}
