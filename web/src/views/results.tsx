// The panel of the results: the buttons of the modes, what the present one shows, and its input.

import { Comparison } from "../activities/compare";
import { activity } from "../activities/current";
import { Run } from "../activities/run";
import { Test } from "../activities/test";
import { Watch } from "../activities/watch";
import { ComparePane } from "./compare-pane";
import { InputPane } from "./input-pane";
import { ModeBar } from "./mode-bar";
import { RunPane } from "./run-pane";
import { TestPane } from "./test-pane";
import { WatchPane } from "./watch-pane";

export function Results() {
  const current = activity.value;
  return (
    <div class="results panel">
      <ModeBar />
      {current instanceof Run && <RunPane run={current} />}
      {current instanceof Comparison && <ComparePane comparison={current} />}
      {current instanceof Watch && <WatchPane watch={current} />}
      {current instanceof Test ? <TestPane test={current} /> : <InputPane />}
    </div>
  );
}
