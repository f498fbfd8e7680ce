// The Run mode's output.

import type { Run } from "../activities/run";
import { saveFile } from "../workspace/files";
import { activeOf, withExtension } from "../workspace/workspace";
import { Failure, Messages } from "./messages";
import { Output, Prompt } from "./output";
import { StartStop } from "./start-stop";

export function RunPane({ run }: { run: Run }) {
  const { state, tail, takesInput, messages, moreMessages, figures, stack, failure } =
    run.shown.value;
  const tab = activeOf(run.workspace);
  const { chunks } = run.transcript;
  // A blank program is where everyone starts, and no mistake.
  const isBlank = tab.code.trim() === "";
  return (
    <section class="run panel" aria-label="Run">
      <div class="bar">
        <StartStop title="Run" state={isBlank ? "ready" : state} isBusy={run.isBusy} />
        <button
          class="quiet end"
          disabled={chunks.length === 0}
          onClick={() => saveFile(withExtension(tab.name, "out"), chunks)}
        >
          Save output
        </button>
      </div>
      <Output key={run} tail={tail} follows={run.isBusy || chunks.length > 1 || tail.isCut} />
      {takesInput && run.isBusy && <Prompt give={(text, closed) => run.give(text, closed)} />}
      {!isBlank && <Messages tab={tab} messages={messages} more={moreMessages} />}
      <Failure text={failure} />
      <div class="status">
        <code class="stack" title="The stack, top at the right">
          {stack === "=>" ? "" : stack}
        </code>
        <span class="figures">{figures.join(" · ")}</span>
      </div>
    </section>
  );
}
