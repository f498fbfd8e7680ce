// The input and the seed, which all programs share.

import { activity, watchOwnInput } from "../activities/current";
import { Watch } from "../activities/watch";
import { change, workspace } from "../workspace/workspace";
import { SeedField } from "./seed-field";

/** The field grows with its text, up to this many lines. */
const MAX_ROWS = 4;

export function InputPane() {
  const { input, mode } = workspace.value;
  const testCase = activity.value instanceof Watch ? activity.value.testCase : undefined;
  const placeholder = mode === "compare" ? "For all programs" : "Asks if empty";
  const text = testCase?.input ?? input;
  return (
    <section class="input" aria-label="Input and seed">
      <label for="input">{testCase ? "Input of the case" : "Input"}</label>
      <textarea
        id="input"
        rows={text.split("\n", MAX_ROWS).length}
        wrap="off"
        autocapitalize="off"
        spellcheck={false}
        readOnly={testCase !== undefined}
        placeholder={testCase ? "None" : placeholder}
        value={text}
        onInput={({ currentTarget }) => change({ input: currentTarget.value })}
      />
      {testCase ? <button onClick={watchOwnInput}>Use my own input</button> : <SeedField />}
    </section>
  );
}
