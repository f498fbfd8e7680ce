// The Watch mode: the controls, and the state of the machine.

import { useMemo } from "preact/hooks";

import { tailOf } from "../activities/transcript";
import type { Watch } from "../activities/watch";
import type { Row, Scene } from "../engine/toolkit";
import { isBlank } from "../workspace/workspace";
import { CopyButton } from "./copy-button";
import { ImporterNote } from "./importer-note";
import { Failure, Messages } from "./messages";
import { Output } from "./output";
import { Prompt } from "./prompt";
import { WatchControls } from "./watch-controls";

export function WatchPane({ watch }: { watch: Watch }) {
  const scene = watch.scene.value;
  const text = scene?.output ?? "";
  const tail = useMemo(() => tailOf([{ text, isTyped: false }]), [text]);
  return (
    <section class="watch pane" aria-label="Watch">
      <WatchControls watch={watch} />
      <ImporterNote program={watch.tab} />
      {!isBlank(watch.tab) && <Failure text={watch.failure.value} />}
      {scene && <Machine scene={scene} refusal={watch.refusal.value} />}
      {scene && <Messages tabs={watch.workspace.tabs} messages={scene.messages} />}
      <div class="watch-output">
        <h2>Output</h2>
        <Output tail={tail} follows />
        <CopyButton what="output" isEmpty={!text} text={() => watch.wholeOutput()} />
      </div>
      <Prompt
        key={watch}
        isAsking={scene?.state === "asking"}
        give={(text, closed) => watch.give(text, closed)}
      />
    </section>
  );
}

function Machine({ scene, refusal }: { scene: Scene; refusal: string | undefined }) {
  const { next, heading, elsewhere, stacks, variables, calls, depth } = scene;
  return (
    <div class="machine" tabIndex={0} role="region" aria-label="The machine">
      <p class="next">
        {next ? (
          <span>
            Next <code class="name">{next.name}</code> {next.text}
          </span>
        ) : (
          <span>The program has ended.</span>
        )}
        {heading && <code class="end">heading {heading}</code>}
      </p>
      <p class="refusal" role="status">
        {refusal}
      </p>
      {elsewhere && (
        <figure class="elsewhere" tabIndex={0}>
          <figcaption>In {elsewhere.place}</figcaption>
          <pre>
            {elsewhere.before}
            <mark class="pointer">{elsewhere.marked}</mark>
            {elsewhere.after}
          </pre>
        </figure>
      )}
      <Rows name="stacks" title="Stacks, top at the right" rows={stacks} />
      <div class="pair">
        <Rows name="calls" title={`Calls: ${depth}`} rows={calls} />
        {variables.length > 0 && (
          <Rows name="variables" title="Variables and heap" rows={variables} />
        )}
      </div>
    </div>
  );
}

function Rows({ name, title, rows }: { name: string; title: string; rows: Row[] }) {
  return (
    <div class={`rows ${name}`}>
      <h2>{title}</h2>
      <dl>
        {rows.map((row, index) => (
          <div key={index}>
            <dt>{row.name}</dt>
            <dd>
              <bdi>{row.text}</bdi>
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
