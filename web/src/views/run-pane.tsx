// The Run mode's output.

import { canKeepAsCase, keepAsCase } from "../activities/keep-as-case";
import type { Run } from "../activities/run";
import { areCasesFixed } from "../workspace/cases";
import { saveFile } from "../workspace/files";
import { activeOf, isBlank, withExtension } from "../workspace/workspace";
import { CopyButton } from "./copy-button";
import { Icon } from "./icon";
import { ImporterNote } from "./importer-note";
import { Failure, Messages } from "./messages";
import { Output } from "./output";
import { Prompt } from "./prompt";
import { CountButton } from "./profile";
import { State } from "./state";

export function RunPane({ run }: { run: Run }) {
  const { state, tail, takesInput, messages, moreMessages, figures, stack, failure } =
    run.shown.value;
  const tab = activeOf(run.workspace);
  const { transcript } = run;
  const { chunks } = transcript;
  return (
    <section class="run pane" aria-label="Run">
      <div class="bar">
        <State state={isBlank(tab) ? "ready" : state} />
        <CountButton name="Profile" title="Show in the editor where the run goes" />
        <button
          class="quiet"
          title="Make a test case of this input and this result"
          hidden={areCasesFixed()}
          disabled={isBlank(tab) || !canKeepAsCase(run)}
          onClick={() => keepAsCase(run)}
        >
          Keep as case
        </button>
        <CopyButton what="output" isEmpty={chunks.length === 0} text={() => transcript.text()} />
        <button
          class="quiet"
          title="Save output"
          disabled={chunks.length === 0}
          onClick={() => saveFile(withExtension(tab.name, "out"), chunks)}
        >
          <Icon name="save" /> <span class="if-wide">Save output</span>
        </button>
      </div>
      <ImporterNote program={tab} />
      <Output
        key={run}
        tail={tail}
        follows={run.isBusy || chunks.length > 1 || tail.isCut}
        head={() => transcript.head()}
      />
      {run.isBusy && (
        <Prompt
          key={run.workspace}
          isAsking={takesInput}
          give={(text, closed) => run.give(text, closed)}
        />
      )}
      {!isBlank(tab) && (
        <Messages tabs={run.workspace.tabs} messages={messages} more={moreMessages} />
      )}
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
