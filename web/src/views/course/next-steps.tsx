// The end of the course.

import { openBlankPrograms, openTask } from "../../work/current";
import { referencePart } from "../side-panels";

/** A task of the gallery that is a step up from the last lesson. */
const NEXT_TASK = "fizzbuzz";

export function NextSteps() {
  return (
    <div class="lesson next-steps">
      <p>That is the whole course. From here, you can:</p>
      <section>
        <p>
          <b>Read longer programs.</b> The gallery has tasks in several languages each, with cases
          to test your own version on.
        </p>
        <button onClick={() => openTask(NEXT_TASK, "compare")}>Compare {NEXT_TASK}</button>
      </section>
      <section>
        <p>
          <b>Look up how each language does a small thing,</b> such as reading a number.
        </p>
        <button onClick={() => (referencePart.value = "Idioms")}>Show the idioms</button>
      </section>
      <section>
        <p>
          <b>Write a program of your own.</b> Reference lists all commands, and Share makes a link
          to the program.
        </p>
        <button onClick={openBlankPrograms}>Start a new program</button>
      </section>
      <p>
        <b>Go on in a terminal.</b> Save, in the Menu, gives a file that <code>esorun FILE</code>{" "}
        runs, much faster than this page does.
      </p>
    </div>
  );
}
