// The whole page.

import { useEffect } from "preact/hooks";

import { Comparison } from "../activities/compare";
import { activity, interrupt, start } from "../activities/current";
import { Run } from "../activities/run";
import { Watch } from "../activities/watch";
import { notice } from "../notice";
import { openFiles } from "../workspace/files";
import { workspace } from "../workspace/workspace";
import { ComparePane } from "./compare-pane";
import { Header } from "./header";
import { Icon } from "./icon";
import { InputPane } from "./input-pane";
import { Programs } from "./programs";
import { Reference, showsReference } from "./reference";
import { RunPane } from "./run-pane";
import { WatchPane } from "./watch-pane";

function onKey(event: KeyboardEvent): void {
  if (document.querySelector("dialog[open]")) return;
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    start();
  } else if (event.key === "Escape" && !event.defaultPrevented) {
    interrupt();
  }
}

/** The editor would take a dropped file for UTF-8 text, so this comes before it. */
function onDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type === "drop") void openFiles([...event.dataTransfer.files]);
}

export function App() {
  useEffect(() => {
    addEventListener("keydown", onKey);
    addEventListener("dragover", onDrag, true);
    addEventListener("drop", onDrag, true);
  }, []);
  const current = activity.value;
  return (
    <>
      <Header />
      {notice.value && (
        <div class="notice" role="alert">
          <p>{notice.value}</p>
          <button class="quiet" aria-label="Dismiss" onClick={() => (notice.value = undefined)}>
            <Icon name="close" />
          </button>
        </div>
      )}
      <main data-mode={workspace.value.mode}>
        <div class="bench">
          <Programs />
          <div class="results">
            {current instanceof Run && <RunPane run={current} />}
            {current instanceof Comparison && <ComparePane comparison={current} />}
            {current instanceof Watch && <WatchPane watch={current} />}
            <InputPane />
          </div>
        </div>
        {showsReference.value && <Reference />}
      </main>
    </>
  );
}
