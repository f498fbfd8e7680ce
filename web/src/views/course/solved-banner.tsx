import type { Test } from "../../activities/test";
import { lessonAfter } from "../../course/course";
import { coursePanel, openLesson } from "../../course/navigation";
import { solvedBy } from "../../course/progress";

/** Says that a challenge is solved, right where its verdicts are, and leads on. */
export function SolvedBanner({ test }: { test: Test }) {
  const lesson = solvedBy(test);
  if (lesson === undefined) return null;
  const next = lessonAfter(lesson);
  return (
    <div class="solved" role="status">
      <p>{next ? "Solved." : "Solved, and that was the last lesson."}</p>
      {next ? (
        <button onClick={() => openLesson(next)}>Next: {next.title}</button>
      ) : (
        <button onClick={() => (coursePanel.value = "contents")}>All lessons</button>
      )}
    </div>
  );
}
