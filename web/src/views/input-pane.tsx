// The input and the seed, which all programs share.

import { activity, watchOwnInput } from "../activities/current";
import { Watch } from "../activities/watch";
import { change, workspace } from "../workspace/workspace";
import { SeedField } from "./seed-field";

export function InputPane() {
  const { input, mode } = workspace.value;
  const testCase = activity.value instanceof Watch ? activity.value.testCase : undefined;
  const placeholder =
    mode === "compare" ? "Every program gets this." : "With nothing here, the program asks.";
  return (
    <section class="input panel">
      <div class="bar">
        <label for="input">{testCase ? "Input of the case" : "Input"}</label>
        {testCase && <button onClick={watchOwnInput}>Use my own input</button>}
        <SeedField />
      </div>
      <textarea
        id="input"
        rows={2}
        autocapitalize="off"
        spellcheck={false}
        readOnly={testCase !== undefined}
        placeholder={testCase ? "This case has no input." : placeholder}
        value={testCase?.input ?? input}
        onInput={({ currentTarget }) => change({ input: currentTarget.value })}
      />
    </section>
  );
}
