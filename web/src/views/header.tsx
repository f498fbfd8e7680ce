// The bar at the top: the task, the side panels, and the ways in and out.

import { useSignal } from "@preact/signals";
import { useRef } from "preact/hooks";

import { coursePanel } from "../course/navigation";
import { catalog } from "../engine/toolkit";
import { openBlankPrograms, openTask } from "../work/current";
import { openFiles, saveActiveTab } from "../workspace/files";
import { isUneditedTask, workspace } from "../workspace/workspace";
import { DraftsDialog } from "./drafts-dialog";
import { GenerateDialog } from "./generate-dialog";
import { HelpDialog } from "./help-dialog";
import { Menu } from "./menu";
import { ShareDialog } from "./share-dialog";
import { isWide, panelOnShow, showCode, showCourse } from "./side-panels";
import { toggleCourse, toggleReference } from "./side-panels";

/** The first stops of the Tab key. Each shows only while it has the focus. */
function SkipButtons() {
  const goTo = (selector: string) => () => document.querySelector<HTMLElement>(selector)?.focus();
  return (
    <>
      <button class="skip" onClick={goTo("#start")}>
        Skip to the controls
      </button>
      <button class="skip" onClick={goTo(".file-pane.active .cm-content")}>
        Skip to the editor
      </button>
    </>
  );
}

function TaskPicker() {
  const { task, mode } = workspace.value;
  return (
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
  );
}

/** A narrow window shows either the text of a lesson or its code. */
function LessonSwitch() {
  return (
    <div class="switch" role="group" aria-label="On show">
      <button aria-pressed={panelOnShow.value === "course"} onClick={() => showCourse()}>
        Lesson
      </button>
      <button aria-pressed={panelOnShow.value === undefined} onClick={showCode}>
        Code
      </button>
    </div>
  );
}

export function Header() {
  const dialog = useSignal<"share" | "drafts" | "generate" | "help" | undefined>(undefined);
  const chooser = useRef<HTMLInputElement>(null);
  const close = () => (dialog.value = undefined);
  const needsSwitch = !isWide.value && coursePanel.value && workspace.value.lesson;
  return (
    <header>
      <SkipButtons />
      <h1>
        <span class="if-wide">esorun</span>
      </h1>
      {needsSwitch ? <LessonSwitch /> : <TaskPicker />}
      <div class="actions">
        {!needsSwitch && (
          <button
            class="quiet"
            aria-pressed={panelOnShow.value === "course"}
            onClick={toggleCourse}
          >
            Learn
          </button>
        )}
        <button
          class="quiet"
          aria-pressed={panelOnShow.value === "reference"}
          onClick={toggleReference}
        >
          Reference
        </button>
        <button class="quiet" onClick={() => (dialog.value = "share")}>
          Share
        </button>
        <Menu
          commands={[
            { name: "New", act: openBlankPrograms },
            { name: "Open", act: () => chooser.current?.click() },
            { name: "Save", shortcut: "Ctrl-S", act: saveActiveTab },
            { name: "My work", act: () => (dialog.value = "drafts") },
            { name: "Generate", act: () => (dialog.value = "generate") },
            { name: "Help", act: () => (dialog.value = "help") },
          ]}
        />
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
