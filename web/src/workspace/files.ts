// Opening and saving files.

import { batch } from "@preact/signals";

import { catalog, openFile, type ProgramFile } from "../engine/toolkit";
import { notice, reason, warn } from "../notice";
import { markForBack, open } from "./persistence";
import { fillTabs, hasRoomFor } from "./tabs";
import { activeTab, BLANK, isBlank, MAX_TABS, workspace } from "./workspace";

/** Files join the open tabs if they fit, and otherwise start new work. */
export async function openFiles(files: File[]): Promise<void> {
  const programs: ProgramFile[] = [];
  const remarks = files.length > MAX_TABS ? [`Only the first ${MAX_TABS} files are opened.`] : [];
  for (const file of files.slice(0, MAX_TABS)) {
    try {
      // One byte too many is enough for the toolkit to refuse a file.
      const bytes = await file.slice(0, catalog.maxSource + 1).arrayBuffer();
      const opened = openFile(file.name, new Uint8Array(bytes), activeTab.value.language);
      programs.push(opened.file);
      remarks.push(...opened.guesses);
    } catch (error) {
      remarks.push(`${reason(error)}.`);
    }
  }
  if (programs.length === 0) {
    if (remarks.length > 0) warn(remarks.join(" "));
  } else if (hasRoomFor(programs.length)) {
    openBeside(programs, remarks);
  } else {
    openAsNewWork(programs, remarks);
  }
}

function openBeside(programs: ProgramFile[], remarks: string[]): void {
  const shown = activeTab.value;
  const text = `${shown.name} is still open, in its own tab.`;
  notice.value = isBlank(shown) ? undefined : { text, leadsBack: true };
  if (remarks.length > 0) warn(remarks.join(" "));
  markForBack();
  fillTabs(programs);
}

function openAsNewWork(programs: ProgramFile[], remarks: string[]): void {
  batch(() => {
    open({ ...BLANK, mode: workspace.value.mode });
    const text = [...remarks, notice.value?.text ?? ""].join(" ").trim();
    if (remarks.length > 0) notice.value = { ...notice.value, text };
    fillTabs(programs);
  });
}

export function saveActiveTab(): void {
  saveFile(activeTab.value.name, [activeTab.value.code]);
}

export function saveFile(name: string, contents: BlobPart[]): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(contents, { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
