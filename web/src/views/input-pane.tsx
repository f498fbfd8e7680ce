// The input and the seed, which all programs share.

import { change, workspace } from "../workspace/workspace";
import { Icon } from "./icon";

function drawSeed(): void {
  change({ seed: String(crypto.getRandomValues(new Uint32Array(1))[0]) });
}

export function InputPane() {
  const { input, seed, mode } = workspace.value;
  return (
    <section class="input panel">
      <div class="bar">
        <label for="input">Input</label>
        <label class="end faint" for="seed">
          Seed
        </label>
        <input
          id="seed"
          inputMode="numeric"
          placeholder="default"
          autocomplete="off"
          value={seed}
          onInput={({ currentTarget }) => change({ seed: currentTarget.value.trim() })}
        />
        <button class="quiet" aria-label="Draw a seed" title="Draw a seed" onClick={drawSeed}>
          <Icon name="dice" />
        </button>
      </div>
      <textarea
        id="input"
        rows={2}
        autocapitalize="off"
        spellcheck={false}
        placeholder={
          mode === "compare" ? "Every program gets this." : "With nothing here, the program asks."
        }
        value={input}
        onInput={({ currentTarget }) => change({ input: currentTarget.value })}
      />
    </section>
  );
}
