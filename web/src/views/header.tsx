// The bar at the top: the task, the mode, and the ways in and out.

import { useSignal } from "@preact/signals";
import { useRef } from "preact/hooks";

import { coursePanel } from "../course/navigation";
import { catalog } from "../engine/toolkit";
import { openFiles, saveActiveTab } from "../workspace/files";
import { openTask, work } from "../work/current";
import { activeTab, BLANK, blankFile, change, MODES, tabOf } from "../workspace/workspace";
import { isUneditedTask, workspace } from "../workspace/workspace";
import { DraftsDialog } from "./drafts-dialog";
import { GenerateDialog } from "./generate-dialog";
import { HelpDialog } from "./help-dialog";
import { ShareDialog } from "./share-dialog";
import { showsReference, toggleCourse, toggleReference } from "./side-panels";

const MODE_TITLES = { run: "Run", compare: "Compare", test: "Test", watch: "Watch" };

function startAfresh(): void {
  const { language } = activeTab.value;
  const tabs = catalog.languages.map(({ name }) => tabOf(blankFile(name)));
  work.open({ ...BLANK, tabs, active: tabs.findIndex((tab) => tab.language === language) });
}

/** The first stops of the Tab key. Each shows only while it has the focus. */
function SkipButtons() {
  const goTo = (selector: string) => () => document.querySelector<HTMLElement>(selector)?.focus();
  return (
    <>
      <button class="skip" onClick={goTo("#start, #play")}>
        Skip to the controls
      </button>
      <button class="skip" onClick={goTo(".file-pane.active .cm-content")}>
        Skip to the editor
      </button>
    </>
  );
}

export function Header() {
  const dialog = useSignal<"share" | "drafts" | "generate" | "help" | undefined>(undefined);
  const chooser = useRef<HTMLInputElement>(null);
  const close = () => (dialog.value = undefined);
  const { task, mode } = workspace.value;
  return (
    <header>
      <SkipButtons />
      <h1>esorun</h1>
      <select
        id="task"
        aria-label="Task"
        value={isUneditedTask(workspace.value) ? task : ""}
        onChange={(event) => openTask(event.currentTarget.value, mode)}
      >
        <option value="" hidden>
          Pick a task…
        </option>
        {catalog.tasks.map(({ name, summary }) => (
          <option key={name} value={name}>
            {name}: {summary}
          </option>
        ))}
      </select>
      <div class="guides">
        <button aria-pressed={coursePanel.value !== undefined} onClick={toggleCourse}>
          Learn
        </button>
        <button onClick={() => (dialog.value = "help")}>Help</button>
      </div>
      <div class="modes" role="group" aria-label="Mode">
        {MODES.map((each) => (
          <button key={each} aria-pressed={each === mode} onClick={() => change({ mode: each })}>
            {MODE_TITLES[each]}
          </button>
        ))}
      </div>
      <div class="actions">
        <button class="quiet" onClick={startAfresh}>
          New
        </button>
        <button class="quiet" onClick={() => (dialog.value = "generate")}>
          Generate
        </button>
        <button class="quiet" onClick={() => chooser.current?.click()}>
          Open
        </button>
        <button class="quiet" title="Ctrl-S" onClick={saveActiveTab}>
          Save
        </button>
        <button class="quiet" onClick={() => (dialog.value = "drafts")}>
          My work
        </button>
        <button class="quiet" aria-pressed={showsReference.value} onClick={toggleReference}>
          Reference
        </button>
        <button onClick={() => (dialog.value = "share")}>Share</button>
      </div>
      <input
        type="file"
        multiple
        hidden
        ref={chooser}
        onChange={({ currentTarget }) => {
          void openFiles([...(currentTarget.files ?? [])]);
          currentTarget.value = "";
        }}
      />
      {dialog.value === "share" && <ShareDialog onClose={close} />}
      {dialog.value === "generate" && <GenerateDialog onClose={close} />}
      {dialog.value === "help" && <HelpDialog onClose={close} />}
      {dialog.value === "drafts" && <DraftsDialog onClose={close} />}
    </header>
  );
}
