// Opening and saving files.

import { batch } from "@preact/signals";

import { catalog, openFile, type ProgramFile } from "../engine/toolkit";
import { notice, reason } from "../notice";
import { open } from "./persistence";
import { addTab } from "./tabs";
import { activeTab, BLANK, MAX_TABS, workspace } from "./workspace";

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
  batch(() => {
    const { tabs, mode } = workspace.value;
    if (tabs.length + programs.length > MAX_TABS) open({ ...BLANK, mode });
    programs.forEach(addTab);
  });
  notice.value = remarks.join(" ") || undefined;
}

export function saveFile(name: string, contents: BlobPart[]): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(contents, { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
