// The course, beside the editor: its contents, one lesson, or its end.

import type { ComponentChild } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { CHAPTERS, lessonNamed, LESSONS } from "../../course/course";
import type { Lesson } from "../../course/lesson";
import { coursePanel, leaveCourse, openLesson } from "../../course/navigation";
import { solved } from "../../course/progress";
import { workspace } from "../../workspace/workspace";
import { Icon } from "../icon";
import { LessonText } from "./lesson-text";
import { NextSteps } from "./next-steps";

/** The title and the body of the part of the course that is on show. */
function partOnShow(): { title: string; body: ComponentChild } {
  if (coursePanel.value === "ending") return { title: "Where to go next", body: <NextSteps /> };
  const current = lessonNamed(workspace.value.lesson?.id);
  if (coursePanel.value === "lesson" && current) {
    const title = `Lesson ${LESSONS.indexOf(current) + 1} of ${LESSONS.length}`;
    return { title, body: <LessonText lesson={current} /> };
  }
  return { title: "The course", body: <Contents current={current} /> };
}

export function CoursePanel() {
  const { title, body } = partOnShow();
  const heading = useRef<HTMLHeadingElement>(null);
  // The button that led here may be gone.
  useLayoutEffect(() => heading.current?.focus(), [title]);
  return (
    <aside class="course panel" aria-label="Course">
      <div class="bar">
        <h2 ref={heading} tabIndex={-1}>
          {title}
        </h2>
        {coursePanel.value !== "contents" && (
          <button class="quiet" onClick={() => (coursePanel.value = "contents")}>
            All lessons
          </button>
        )}
        <button class="quiet" aria-label="Leave the course" onClick={leaveCourse}>
          <Icon name="close" />
        </button>
      </div>
      <div class="body" key={title} tabIndex={0}>
        {body}
      </div>
    </aside>
  );
}

function Contents({ current }: { current: Lesson | undefined }) {
  const done = solved.value;
  const next = LESSONS.find(({ id }) => !done.has(id));
  const goTo = (lesson: Lesson) => () => {
    if (lesson !== current) openLesson(lesson);
    coursePanel.value = "lesson";
  };
  return (
    <nav class="contents" aria-label="Lessons">
      <p>
        These lessons teach all four languages from nothing, a few minutes at a time. You have
        solved {done.size} of their {LESSONS.length} challenges.
      </p>
      {next ? (
        <button class="primary" onClick={goTo(next)}>
          <Icon name="play" /> {done.size === 0 ? "Start" : "Continue"}
        </button>
      ) : (
        <button class="primary" onClick={() => (coursePanel.value = "ending")}>
          Where to go next
        </button>
      )}
      {CHAPTERS.map(({ title, lessons }) => (
        <section key={title}>
          <h3>{title}</h3>
          {lessons.map((lesson) => (
            <button
              key={lesson.id}
              class="quiet"
              aria-current={lesson === current}
              onClick={goTo(lesson)}
            >
              {lesson.title}
              {done.has(lesson.id) && (
                <small class="good end">
                  <Icon name="check" /> solved
                </small>
              )}
            </button>
          ))}
        </section>
      ))}
    </nav>
  );
}
