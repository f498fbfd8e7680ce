// Which of the course and the reference stand beside the editor.

import { lessonNamed } from "../course/course";
import { coursePanel, leaveCourse } from "../course/navigation";
import { openings } from "../workspace/persistence";
import { workspace } from "../workspace/workspace";
import { showsReference } from "./reference";

/** The course takes the room of the reference. The visitor may still open that again. */
export function showCourse(part: "contents" | "lesson"): void {
  if (coursePanel.peek() === undefined) showsReference.value = false;
  coursePanel.value = part;
}

export function toggleCourse(): void {
  if (coursePanel.value) leaveCourse();
  else showCourse("contents");
}

/** The programs of a lesson always come with its text, however they were opened. Other work does not. */
export function followLessons(): void {
  openings.subscribe(() => {
    if (lessonNamed(workspace.peek().lesson?.id)) showCourse("lesson");
    else coursePanel.value = undefined;
  });
}
