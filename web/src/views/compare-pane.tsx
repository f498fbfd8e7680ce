// The Compare mode's verdict, outputs and bars.

import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";

import type { Comparison } from "../activities/compare";
import { Transcript } from "../activities/transcript";
import type { Chart, Output, Report } from "../engine/toolkit";
import { CopyButton } from "./copy-button";
import { GalleryDialog } from "./gallery-dialog";
import { Failure } from "./messages";
import { selectAllWithin } from "./output";
import { State } from "./state";

function percent(share: number): string {
  return `${100 * share}%`;
}

export function ComparePane({ comparison }: { comparison: Comparison }) {
  const showsGallery = useSignal(false);
  const shown = comparison.shown.value;
  const report = shown.state === "finished" ? shown.report : undefined;
  return (
    <section class="compare pane" aria-label="Compare">
      <div class="bar">
        <State state={shown.state} />
        <p class={`verdict ${report?.tone ?? "faint"}`} role="status">
          {report?.verdict}
        </p>
        <button class="quiet" onClick={() => (showsGallery.value = true)}>
          All tasks
        </button>
      </div>
      {showsGallery.value && <GalleryDialog onClose={() => (showsGallery.value = false)} />}
      {shown.state === "failed" && <Failure text={shown.failure} />}
      {report && <Findings report={report} />}
    </section>
  );
}

function Findings({ report: { remarks, charts, note, outputs } }: { report: Report }) {
  return (
    <div class="body" tabIndex={0}>
      <div class="outputs">
        {outputs.map((output) => (
          <OneOutput key={output.names[0]} output={output} />
        ))}
      </div>
      <ul class="remarks">
        {remarks.map((remark, index) => (
          <li key={index}>{remark}</li>
        ))}
      </ul>
      <div class="charts">
        {charts.map((chart) => (
          <Bars key={chart.title} chart={chart} />
        ))}
      </div>
      <small>{note}</small>
    </div>
  );
}

function OneOutput({ output }: { output: Output }) {
  const { names, result, bytes } = output;
  const name = names.join(", ");
  const transcript = useMemo(() => Transcript.of(bytes), [bytes]);
  const start = useMemo(() => transcript.head(), [transcript]);
  return (
    <div>
      <div class="output-title">
        <b>{name}</b> <small class={result === "ok" ? "good" : "bad"}>{result}</small>
        <CopyButton
          what={`the output of ${name}`}
          isEmpty={!start}
          text={() => transcript.text()}
        />
      </div>
      <pre
        class="output"
        tabIndex={0}
        role="region"
        aria-label={`Output of ${name}`}
        onKeyDown={selectAllWithin}
      >
        {start}
      </pre>
      {transcript.tail().isCut && (
        <small class="cut">Only the start is shown. Copy gives all.</small>
      )}
    </div>
  );
}

function Bars({ chart }: { chart: Chart }) {
  return (
    <table class="chart">
      <caption>{chart.title}</caption>
      <tbody>
        {chart.bars.map(({ name, language, figure, share, spread }) => (
          <tr key={name} data-language={language}>
            <th scope="row">{name}</th>
            <td>{figure}</td>
            <td class="track">
              <div style={{ width: percent(share) }} />
              {spread && (
                <span
                  class="spread"
                  style={{ left: percent(spread[0]), right: percent(1 - spread[1]) }}
                />
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
