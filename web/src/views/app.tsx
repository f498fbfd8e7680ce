// The whole page.

import { useEffect } from "preact/hooks";

import { Comparison } from "../activities/compare";
import { activity } from "../activities/current";
import { Run } from "../activities/run";
import { Test } from "../activities/test";
import { Watch } from "../activities/watch";
import { coursePanel } from "../course/navigation";
import { openFiles } from "../workspace/files";
import { isFirstScreen, work } from "../work/current";
import { workspace } from "../workspace/workspace";
import { CasesPane } from "./cases-pane";
import { ComparePane } from "./compare-pane";
import { CoursePanel } from "./course/course-panel";
import { Header } from "./header";
import { InputPane } from "./input-pane";
import { onKey } from "./keys";
import { NoticeBar } from "./notice-bar";
import { Programs } from "./programs";
import { Reference } from "./reference";
import { RunPane } from "./run-pane";
import { showsReference } from "./side-panels";
import { TestPane } from "./test-pane";
import { WatchPane } from "./watch-pane";
import { Welcome } from "./welcome";
import { WorkBar } from "./work-bar";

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
      {isFirstScreen.value && !coursePanel.value && <Welcome />}
      <NoticeBar />
      <WorkBar />
      <main data-mode={workspace.value.mode}>
        {coursePanel.value && <CoursePanel />}
        <div class="bench">
          <Programs />
          <div class="results">
            {current instanceof Run && <RunPane run={current} />}
            {current instanceof Comparison && <ComparePane comparison={current} />}
            {current instanceof Watch && <WatchPane watch={current} />}
            {current instanceof Test && <TestPane test={current} />}
            {current instanceof Test ? <CasesPane key={work.openings.value} /> : <InputPane />}
          </div>
        </div>
        {showsReference.value && <Reference />}
      </main>
    </>
  );
}
