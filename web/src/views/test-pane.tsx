// The Test mode's grid of verdicts, what is known about one of them, and below that the cases.

import { useLayoutEffect, useRef, useState } from "preact/hooks";

import { watchCase } from "../activities/current";
import type { Test, Trial } from "../activities/test";
import { work } from "../work/current";
import { titleOf } from "../workspace/cases";
import { CasesPane } from "./cases-pane";
import { ChallengeBanner } from "./course/challenge-banner";
import { Icon } from "./icon";
import { Messages } from "./messages";
import { CountButton } from "./profile";
import { State } from "./state";

const MARKS = { passed: "pass", failed: "fail", skipped: "skip" };

/** The counts, in the words of `esorun test`. */
function summaryOf(test: Test): { text: string; tone: string } {
  const trials = test.trials.value;
  const skippedTabs = test.skipped.value;
  if (trials.length === 0) {
    const hasProgram = skippedTabs.some((tab) => !tab.isModule);
    const isCaseMissing = test.workspace.cases.length === 0 || hasProgram;
    const text = isCaseMissing ? "There is no case to run." : "There is no program to test.";
    // A lesson's example has no cases either, but there the banner of the challenge says what to do.
    const isExample = isCaseMissing && test.workspace.lesson?.isChallenge === false;
    return { text: test.state.value === "finished" && !isExample ? text : "", tone: "faint" };
  }
  const count = (status: string) =>
    trials.filter(({ verdict }) => verdict?.status === status).length;
  const [passed, failed] = [count("passed"), count("failed")];
  const skipped = count("skipped") + skippedTabs.length;
  const text = `${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`;
  if (failed > 0) return { text, tone: "bad" };
  const isWhole = test.state.value === "finished" && skippedTabs.every((tab) => tab.isImported);
  return { text, tone: passed > 0 && isWhole ? "good" : "faint" };
}

export function TestPane({ test }: { test: Test }) {
  const trials = test.trials.value;
  // Until the visitor picks a trial of this very test, the first failure is shown.
  const [picked, setPicked] = useState<{ test: Test; index: number } | undefined>(undefined);
  const firstFailure = trials.find(({ verdict }) => verdict?.status === "failed");
  const shown = picked?.test === test ? trials[picked.index] : firstFailure;
  const { text, tone } = summaryOf(test);
  const body = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => body.current?.scrollTo(0, 0), [test]);
  return (
    <section class="test pane" aria-label="Test">
      <div class="bar">
        <State state={test.state.value} />
        <p class={`verdict ${tone}`} role="status">
          {text}
        </p>
        <CountButton name="Coverage" title="Show in the editor what the cases run" />
      </div>
      <div class="body" ref={body} tabIndex={0}>
        <ChallengeBanner test={test} />
        {trials.length > 0 && (
          <Grid
            test={test}
            shown={shown}
            onPick={(trial) => setPicked({ test, index: trials.indexOf(trial) })}
          />
        )}
        {shown && <Details test={test} trial={shown} />}
        <SkippedTabs test={test} />
        <CasesPane key={work.openings.value} />
      </div>
    </section>
  );
}

function SkippedTabs({ test }: { test: Test }) {
  if (test.skipped.value.length === 0) return null;
  return (
    <ul class="skipped-tabs" aria-label="Skipped files">
      {test.skipped.value.map(({ tab, reason }) => (
        <li key={tab.id}>
          <b>{tab.name}</b> skipped: {reason}
        </li>
      ))}
    </ul>
  );
}

interface GridProps {
  test: Test;
  shown: Trial | undefined;
  onPick: (trial: Trial) => void;
}

function Grid({ test, shown, onPick }: GridProps) {
  const [programs, trials] = [test.programs.value, test.trials.value];
  const grid = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const cell = grid.current?.querySelector('[aria-pressed="true"]');
    cell?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [shown]);
  return (
    <div class="verdicts" ref={grid} tabIndex={0} role="region" aria-label="Verdicts">
      <table>
        <thead>
          <tr>
            <th scope="col">Case</th>
            {programs.map(({ id, name }) => (
              <th key={id} scope="col" title={name}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {test.workspace.cases.map((testCase, index) => (
            <tr key={index}>
              <th scope="row">{titleOf(testCase, index)}</th>
              {programs.map((tab) => {
                const trial = trials.find((one) => one.tab === tab && one.testCase === testCase);
                return (
                  <td key={tab.id}>
                    {trial && <Cell trial={trial} isShown={trial === shown} onPick={onPick} />}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Cell({
  trial,
  isShown,
  onPick,
}: { trial: Trial; isShown: boolean } & Pick<GridProps, "onPick">) {
  const status = trial.verdict?.status;
  return (
    <button
      class={`quiet ${status ?? "waiting"}`}
      aria-pressed={isShown}
      onClick={() => onPick(trial)}
    >
      {status === "passed" && <Icon name="check" />}
      {status === "failed" && <Icon name="close" />}
      {status ? MARKS[status] : "not run"}
    </button>
  );
}

function Details({ test, trial: { tab, testCase, verdict } }: { test: Test; trial: Trial }) {
  const title = titleOf(testCase, test.workspace.cases.indexOf(testCase));
  const outcome = verdict ? verdict.reason || "it passed" : "it has not run";
  return (
    <div class="trial" role="region" aria-label="Details of the case">
      <div class="trial-title">
        <p>
          <b>
            {tab.name}, {title}:
          </b>{" "}
          {outcome}
        </p>
        <button onClick={() => watchCase(tab, testCase)}>Watch this case</button>
      </div>
      {verdict?.diff && <Diff text={verdict.diff} />}
      <Messages tabs={test.workspace.tabs} messages={verdict?.messages ?? []} />
    </div>
  );
}

const TONES: Record<string, string> = { "-": "good", "+": "bad", "@": "faint", "?": "faint" };

/** The sign of a line stands apart, so that an expected 45 does not read as -45. */
function Diff({ text }: { text: string }) {
  return (
    <pre class="diff">
      {text.split("\n").map((line, index) => {
        const [, sign = "", rest] = /^(---|\+\+\+|[-+ ]?)(.*)$/s.exec(line) ?? [];
        return (
          <span key={index} class={TONES[line.charAt(0)]}>
            <span class="sign">{sign}</span>
            {`${rest}\n`}
          </span>
        );
      })}
    </pre>
  );
}
