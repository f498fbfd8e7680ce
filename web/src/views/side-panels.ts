// Which of the course and the reference stand beside the editor.

import { computed, signal } from "@preact/signals";

import { lessonNamed } from "../course/course";
import { coursePanel, leaveCourse } from "../course/navigation";
import { isFirstScreen, work } from "../work/current";
import { workspace } from "../workspace/workspace";

const IS_WIDE = matchMedia("(min-width: 1200px)").matches;

/** Whether the visitor has opened or closed the reference, if they have done either. */
const wantsReference = signal<boolean | undefined>(undefined);

/** Until the visitor chooses, it is open in a wide window, except on the first screen and in the course. */
export const showsReference = computed(
  () => wantsReference.value ?? (IS_WIDE && !isFirstScreen.value && !coursePanel.value),
);

export function toggleReference(): void {
  wantsReference.value = !showsReference.value;
}

/** The course takes the room of the reference. The visitor may still open that again. */
function showCourse(part: "contents" | "lesson"): void {
  if (coursePanel.peek() === undefined && wantsReference.peek()) wantsReference.value = undefined;
  coursePanel.value = part;
}

export function toggleCourse(): void {
  if (coursePanel.value) leaveCourse();
  else showCourse("contents");
}

/** The programs of a lesson always come with its text, however they were opened. Other work does not. */
export function followLessons(): void {
  work.openings.subscribe(() => {
    if (lessonNamed(workspace.peek().lesson?.id)) showCourse("lesson");
    else coursePanel.value = undefined;
  });
}
