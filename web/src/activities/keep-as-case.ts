// Making a test case of a run that has ended.

import { catalog } from "../engine/toolkit";
import { notice, reason, warn } from "../notice";
import { addCase, BLANK_CASE, titleOf, textLimitMessage } from "../workspace/cases";
import { workspace } from "../workspace/workspace";
import type { Run } from "./run";

export function canKeepAsCase(run: Run): boolean {
  const { state, failure } = run.shown.value;
  return (state === "finished" || state === "failed") && failure === undefined;
}

/** It throws if a case cannot hold that. */
function outputOf({ transcript }: Run): string {
  const bytes = transcript.chunks.reduce((sum, { length }) => sum + length, 0);
  if (bytes > catalog.maxCaseText) throw new Error(textLimitMessage());
  try {
    return transcript.text({ fatal: true });
  } catch (cause) {
    throw new Error("its output is not UTF-8", { cause });
  }
}

export function keepAsCase(run: Run): void {
  let output;
  try {
    output = outputOf(run);
  } catch (error) {
    warn(`This run cannot be a case: ${reason(error)}.`);
    return;
  }
  const input = run.workspace.input + run.typed;
  const error = run.shown.value.messages.findLast(({ severity }) => severity === "error")?.text;

  // Without its seed, the case would fail as soon as the visitor draws another.
  const { seedInUse } = run.shown.value;
  const args = seedInUse === undefined ? "" : `--seed ${seedInUse}`;

  const { cases } = workspace.value;
  const twin = cases.find(
    (old) =>
      old.input === input && old.output === output && old.error === error && old.args === args,
  );
  const testCase = { ...BLANK_CASE, input, output, error, args };
  if (twin) {
    notice.value = {
      text: `Test already has this: ${titleOf(twin, cases.indexOf(twin))}.`,
      isConfirmation: true,
    };
  } else if (addCase(testCase)) {
    const text = `Kept as ${titleOf(testCase, cases.length)}${args && `, with ${args}`}. Test runs every program on it.`;
    notice.value = { text, isConfirmation: true };
  }
}
