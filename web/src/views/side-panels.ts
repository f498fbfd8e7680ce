// The course and the reference. One of them at a time stands beside the code, or in a narrow window
// takes its place.

import { computed, signal } from "@preact/signals";

import { lessonNamed } from "../course/course";
import { coursePanel, leaveCourse } from "../course/navigation";
import { work } from "../work/current";
import { workspace } from "../workspace/workspace";

const WIDE = matchMedia("(min-width: 900px)");

/** Whether the window has room for a panel beside the code. */
export const isWide = signal(WIDE.matches);
WIDE.addEventListener("change", () => (isWide.value = WIDE.matches));

export const REFERENCE_PARTS = ["Operators", "Idioms"] as const;

/** What the reference shows, if it is open. It covers the course. */
export const referencePart = signal<(typeof REFERENCE_PARTS)[number] | undefined>(undefined);

/** Whether a narrow window shows the code of a lesson, and not its text. */
const prefersCode = signal(false);

export const panelOnShow = computed(() => {
  if (referencePart.value) return "reference";
  return coursePanel.value && (isWide.value || !prefersCode.value) ? "course" : undefined;
});

export function toggleReference(): void {
  referencePart.value = referencePart.value ? undefined : "Operators";
}

/** Brings the programs and their results into view, if a panel has taken their place. */
export function showCode(): void {
  prefersCode.value = true;
  if (!isWide.peek()) referencePart.value = undefined;
}

/** Brings `part` of the course into view, or else the part that was there last. */
export function showCourse(part = coursePanel.peek() ?? "contents"): void {
  coursePanel.value = part;
  prefersCode.value = false;
  referencePart.value = undefined;
}

export function toggleCourse(): void {
  if (panelOnShow.value === "course") leaveCourse();
  else showCourse();
}

/** The programs of a lesson always come with its text, however they were opened. Other work does not. */
export function followLessons(): void {
  work.openings.subscribe(() => {
    const { lesson } = workspace.peek();
    const isLesson = lessonNamed(lesson?.id) !== undefined;
    if (isLesson) showCourse("lesson");
    else coursePanel.value = undefined;
    if (!isLesson || lesson?.isChallenge) showCode();
  });
}
