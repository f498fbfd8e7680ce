// The whole page.

import { useEffect } from "preact/hooks";

import { coursePanel } from "../course/navigation";
import { showsWelcome } from "../work/current";
import { openFiles } from "../workspace/files";
import { workspace } from "../workspace/workspace";
import { CoursePanel } from "./course/course-panel";
import { Header } from "./header";
import { onKey } from "./keys";
import { NoticeBar } from "./notice-bar";
import { Programs } from "./programs";
import { Reference } from "./reference";
import { Results } from "./results";
import { isWide, panelOnShow, referencePart } from "./side-panels";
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
  return (
    <>
      <Header />
      {showsWelcome.value && !coursePanel.value && <Welcome />}
      <main
        class={isWide.value ? "wide" : "narrow"}
        data-mode={workspace.value.mode}
        data-panel={panelOnShow.value}
      >
        {coursePanel.value && <CoursePanel />}
        {referencePart.value && <Reference />}
        <div class="bench">
          <Programs />
          <Results />
        </div>
      </main>
      <NoticeBar />
      <WorkBar />
    </>
  );
}
