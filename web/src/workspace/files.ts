// Opening and saving files.

import { seedInUseBy } from "../activities/current";
import { catalog, type ChosenFile, type Opened, openFiles as read } from "../engine/toolkit";
import { fileToSave, importsOf, suiteToFiles } from "../engine/toolkit";
import { notice, reason, warn } from "../notice";
import { zip } from "./archive";
import { areCasesFixed } from "./cases";
import { work } from "../work/current";
import { withFiles } from "./placing";
import { activeTab, BLANK, jobOf, tabsWithText, workspace } from "./workspace";

/**
 * Programs join the open tabs if they fit, and otherwise start new work. In an archive, or with the
 * files of their cases, they always start new work. Such files alone add cases to the open programs.
 */
export async function openFiles(chosen: File[]): Promise<void> {
  const remarks: string[] = [];
  const files = await readAll(chosen, remarks);
  const opened = read({
    files,
    openPrograms: tabsWithText(workspace.value),
    openCaseCount: workspace.value.cases.length,
    language: activeTab.value.language,
  });
  remarks.push(...opened.remarks);
  // The remarks are about these files, so they must not join a notice about something else.
  notice.value = undefined;
  if (opened.kind === "programs") openPrograms(opened, remarks);
  if (opened.kind === "suite") openSuite(opened);
  if (opened.kind === "cases") addCases(opened, remarks);
  putBeforeNotice(remarks);
}

function putBeforeNotice(remarks: string[]): void {
  const text = [...remarks, notice.value?.text ?? ""].join(" ").trim();
  if (remarks.length > 0) notice.value = { ...notice.value, text };
}

async function readAll(chosen: File[], remarks: string[]): Promise<ChosenFile[]> {
  const files: ChosenFile[] = [];
  for (const file of chosen) {
    // One byte too many is enough for the toolkit to refuse a file.
    const limit = /\.zip$/i.test(file.name) ? catalog.maxArchive : catalog.maxSource;
    try {
      const bytes = await file.slice(0, limit + 1).arrayBuffer();
      files.push({ name: file.name, bytes: new Uint8Array(bytes) });
    } catch (error) {
      remarks.push(`${file.name} cannot be opened: ${reason(error)}.`);
    }
  }
  return files;
}

/** A module that was open already may be older than the one that lies beside the program on disk. */
function openPrograms({ programs }: Opened, remarks: string[]): void {
  work.openPrograms(programs);
  const now = workspace.value;
  const isChosen = (name: string) => programs.some((program) => program.name === name);
  for (const { id, name } of now.tabs.filter((tab) => isChosen(tab.name))) {
    const earlier = importsOf(jobOf(now, id)).filter((module) => !isChosen(module));
    if (earlier.length > 0)
      remarks.push(`${name} runs with the open tab of ${earlier.join(", ")}.`);
  }
}

function openSuite({ programs, cases }: Opened): void {
  const input = cases[0]?.input ?? "";
  work.openAsEdited({ ...withFiles(BLANK, programs), mode: "test", active: 0, cases, input });
}

function addCases({ programs, cases: added }: Opened, remarks: string[]): void {
  if (areCasesFixed()) {
    remarks.push("The cases of a challenge cannot be changed.");
    return;
  }
  const tabs = workspace.value.tabs.map((tab) => {
    const options = programs.find(({ name }) => name === tab.name)?.options;
    return { ...tab, options: options ?? tab.options };
  });
  const cases = [...workspace.value.cases, ...added];
  work.add({ ...workspace.value, mode: "test", tabs, cases, task: "" });
}

/** Saves the tab so that the binary runs it as the page does, or says what else that needs. */
export function saveActiveTab(): void {
  const { name, text, remarks } = fileToSave(jobOf(workspace.value), seedInUseBy(activeTab.value));
  saveFile(name, [text]);
  if (remarks.length > 0) warn(`Saved ${name}. ${remarks.join(" ")}`);
}

/** Saves the programs and their cases as one archive, for `esorun test`. */
export function saveSuite(): void {
  try {
    const { files } = suiteToFiles({ job: jobOf(workspace.value), cases: workspace.value.cases });
    saveFile("suite.zip", [zip(files)]);
  } catch (error) {
    warn(`The suite was not saved: ${reason(error)}.`);
  }
}

export function saveFile(name: string, contents: BlobPart[]): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(contents, { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
