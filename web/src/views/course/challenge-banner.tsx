// What a test means for the lesson's challenge, right where its verdicts are.

import type { Test } from "../../activities/test";
import { isGiven, lessonAfter, lessonNamed } from "../../course/course";
import type { Lesson } from "../../course/lesson";
import { answerWith, openChallenge, openLesson } from "../../course/navigation";
import { solvedBy } from "../../course/progress";
import { workspace } from "../../workspace/workspace";
import { showCourse } from "../side-panels";

export function ChallengeBanner({ test }: { test: Test }) {
  const place = test.workspace.lesson;
  const lesson = lessonNamed(place?.id);
  if (lesson === undefined) return null;
  if (!place?.isChallenge) return <NoAttempt lesson={lesson} />;
  return solvedBy(test) ? <Solved lesson={lesson} /> : null;
}

function Solved({ lesson }: { lesson: Lesson }) {
  const next = lessonAfter(lesson);
  return (
    <div class="banner solved" role="status">
      <p>{next ? "Solved." : "Solved, and that was the last lesson."}</p>
      {next ? (
        <button onClick={() => openLesson(next)}>Next: {next.title}</button>
      ) : (
        <button onClick={() => showCourse("ending")}>Where to go next</button>
      )}
    </div>
  );
}

/** The editor holds an example or the solution, which the learner may have typed over. */
function NoAttempt({ lesson }: { lesson: Lesson }) {
  const isUnedited = workspace.value.tabs.every((tab) => isGiven(lesson, tab));
  return (
    <div class="banner" role="status">
      {isUnedited ? (
        <>
          <p>This is the lesson's own program, so it does not count as your answer.</p>
          <button onClick={() => openChallenge(lesson)}>Go to the challenge</button>
        </>
      ) : (
        <>
          <p>You wrote this outside the challenge, so it does not count yet.</p>
          <button onClick={() => answerWith(lesson, workspace.value)}>Make it my answer</button>
        </>
      )}
    </div>
  );
}
