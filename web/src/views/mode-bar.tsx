// The buttons that start and stop things. Each mode has one, which goes to that mode and starts it.

import { activity, interrupt, startIn } from "../activities/current";
import { MODES, workspace } from "../workspace/workspace";
import { Icon } from "./icon";

const TITLES = { run: "Run", compare: "Compare", test: "Test", watch: "Watch" };

export function ModeBar() {
  const { mode } = workspace.value;
  return (
    <div class="bar mode-bar">
      <div class="modes" role="group" aria-label="Mode">
        {MODES.map((each) => (
          <button
            key={each}
            id={each === mode ? "start" : undefined}
            title={each === mode ? "Ctrl-Enter" : undefined}
            aria-pressed={each === mode}
            onClick={() => startIn(each)}
          >
            {each === mode && <Icon name="play" />}
            {TITLES[each]}
          </button>
        ))}
      </div>
      <button id="stop" title="Esc" disabled={!activity.value?.isBusy} onClick={interrupt}>
        Stop
      </button>
    </div>
  );
}
