import { LESSONS } from "../course/course";
import type { Lesson } from "../course/lesson";
import { openLesson } from "../course/navigation";
import { hideWelcome } from "../work/current";
import { Icon } from "./icon";

/** One line for a newcomer. It goes when anything else is opened. */
export function Welcome() {
  return (
    <section class="welcome" aria-label="Welcome">
      <p>Run and learn four esoteric programming languages. Change the greeting, and press Run.</p>
      <button class="primary" onClick={() => openLesson(LESSONS[0] as Lesson)}>
        Start the course
      </button>
      <button class="quiet" aria-label="Hide the welcome" onClick={hideWelcome}>
        <Icon name="close" />
      </button>
    </section>
  );
}
