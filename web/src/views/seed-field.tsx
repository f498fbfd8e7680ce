import { change, workspace } from "../workspace/workspace";
import { Icon } from "./icon";

function drawSeed(): void {
  change({ seed: String(crypto.getRandomValues(new Uint32Array(1))[0]) });
}

/** The seed, which all programs and cases share. It stands at the end of a bar. */
export function SeedField() {
  return (
    <div class="seed end">
      <label class="faint" for="seed">
        Seed
      </label>
      <input
        id="seed"
        inputMode="numeric"
        placeholder="default"
        autocomplete="off"
        value={workspace.value.seed}
        onInput={({ currentTarget }) => change({ seed: currentTarget.value.trim() })}
      />
      <button class="quiet" aria-label="Draw a seed" title="Draw a seed" onClick={drawSeed}>
        <Icon name="dice" />
      </button>
    </div>
  );
}
