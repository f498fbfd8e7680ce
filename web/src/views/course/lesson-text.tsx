// One lesson: its text, its examples and its challenge.

import { type ComponentChild, h } from "preact";

import { startIn } from "../../activities/current";
import { challengeWorkspace, CHAPTERS, exampleWorkspace, lessonAfter } from "../../course/course";
import { LESSONS, solutionWorkspace } from "../../course/course";
import type { Example, Lesson, Listing, Markup } from "../../course/lesson";
import { isAtChallenge, openChallenge, openLesson } from "../../course/navigation";
import { solved } from "../../course/progress";
import { languageNamed } from "../../engine/toolkit";
import { work } from "../../work/current";
import type { Workspace } from "../../workspace/workspace";
import { Icon } from "../icon";
import { showCode, showCourse } from "../side-panels";

function openInEditor(opened: Workspace): void {
  work.open(opened);
  showCode();
}

function checkAnswer(): void {
  startIn("test");
  showCode();
}

export function LessonText({ lesson }: { lesson: Lesson }) {
  const chapter = CHAPTERS.find(({ lessons }) => lessons.includes(lesson));
  const [previous, next] = [LESSONS[LESSONS.indexOf(lesson) - 1], lessonAfter(lesson)];
  return (
    <article class="lesson">
      <h3>
        <small>{chapter?.title}</small> {lesson.title}
      </h3>
      {lesson.text.map((block, index) =>
        "tag" in block ? (
          <Prose key={index} elements={[block]} />
        ) : (
          <ExampleFigure key={index} lesson={lesson} example={block} />
        ),
      )}
      <ChallengeSection lesson={lesson} />
      <div class="buttons">
        {previous && <button onClick={() => openLesson(previous)}>Previous lesson</button>}
        <button class="end" onClick={() => (next ? openLesson(next) : showCourse("ending"))}>
          {next ? "Next lesson" : "Where to go next"}
        </button>
      </div>
    </article>
  );
}

function render(node: Markup | string): ComponentChild {
  return typeof node === "string" ? node : h(node.tag, null, ...node.children.map(render));
}

function Prose({ elements }: { elements: Markup[] }) {
  return <div class="prose">{elements.map(render)}</div>;
}

function Listings({ programs }: { programs: Listing[] }) {
  return programs.map(({ name, language, code }) => (
    <div key={name} data-language={language}>
      {programs.length > 1 && <small>{languageNamed(language).title}</small>}
      <pre class="listing" tabIndex={0}>
        {code}
      </pre>
    </div>
  ));
}

function ExampleFigure({ lesson, example }: { lesson: Lesson; example: Example }) {
  const { programs, input, output } = example;
  const opened = () => exampleWorkspace(lesson, example);
  return (
    <figure class="example">
      <Listings programs={programs} />
      <dl>
        {input && <dt>Input</dt>}
        {input && <dd>{input}</dd>}
        <dt>{programs.length > 1 ? "Result" : "Output"}</dt>
        <dd>{output}</dd>
      </dl>
      <div class="buttons">
        <button onClick={() => openInEditor(opened())}>
          <Icon name="play" /> {programs.length > 1 ? "Compare these" : "Run this"}
        </button>
        <button onClick={() => openInEditor({ ...opened(), mode: "watch" })}>
          <Icon name="step" /> Watch this
        </button>
      </div>
    </figure>
  );
}

function ChallengeSection({ lesson }: { lesson: Lesson }) {
  const { task, programs, hint, solution } = lesson.challenge;
  const isOpen = isAtChallenge(lesson);
  return (
    <section class="challenge">
      <h4>Challenge {solved.value.has(lesson.id) && <small class="good">solved</small>}</h4>
      <Prose elements={task} />
      <Listings programs={programs} />
      <div class="buttons">
        <button class="primary" onClick={isOpen ? checkAnswer : () => openChallenge(lesson)}>
          <Icon name={isOpen ? "check" : "play"} />{" "}
          {isOpen ? "Check my answer" : "Open the challenge"}
        </button>
        {isOpen && (
          <button
            class="quiet end"
            title="Your attempt stays under My work"
            onClick={() => openInEditor(challengeWorkspace(lesson))}
          >
            Start again
          </button>
        )}
      </div>
      <details>
        <summary>Hint</summary>
        <Prose elements={hint} />
      </details>
      <details>
        <summary>Solution</summary>
        <Listings programs={solution} />
        <button onClick={() => openInEditor(solutionWorkspace(lesson))}>Run the solution</button>
      </details>
    </section>
  );
}
