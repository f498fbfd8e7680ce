// Opening and saving files.

import { batch } from "@preact/signals";

import { type CaseFile, catalog, isCaseFile, openFile, suiteFromFiles } from "../engine/toolkit";
import { type ProgramFile, suiteToFiles, type TestCase } from "../engine/toolkit";
import { notice, reason, warn } from "../notice";
import { isArchive, unzip, zip } from "./archive";
import { areCasesFixed } from "./cases";
import { open, openIntoPresentWork } from "./persistence";
import { fillTabs, hasRoomFor } from "./tabs";
import { activeTab, BLANK, change, isBlank, jobOf, MAX_TABS } from "./workspace";
import { tabsWithText, workspace } from "./workspace";

/**
 * Programs join the open tabs if they fit, and otherwise start new work. With the files of their
 * cases they always start new work. Such files alone add cases to the open programs.
 */
export async function openFiles(chosen: File[]): Promise<void> {
  const remarks: string[] = [];
  const files = await readAll(chosen, remarks);
  const caseFiles = files.filter(({ name }) => isCaseFile(name));
  const programs = decodeAll(
    files.filter(({ name }) => !isCaseFile(name)),
    remarks,
  );
  if (programs.length === 0) {
    if (caseFiles.length > 0) addCasesFrom(caseFiles, remarks);
    if (remarks.length > 0) warn(remarks.join(" "));
  } else if (caseFiles.length > 0) {
    openSuite(programs, caseFiles, remarks);
  } else if (hasRoomFor(programs.length) && !workspace.value.lesson) {
    openBeside(programs, remarks);
  } else {
    openAsNewWork(remarks, () => fillTabs(programs));
  }
}

/** The chosen files, with the contents of each archive in its place. */
async function readAll(chosen: File[], remarks: string[]): Promise<CaseFile[]> {
  const files: CaseFile[] = [];
  for (const file of chosen) {
    try {
      if (isArchive(file)) {
        files.push(...(await unzip(file)));
      } else {
        // One byte too many is enough for the toolkit to refuse a file.
        const bytes = await file.slice(0, catalog.maxSource + 1).arrayBuffer();
        files.push({ name: file.name, bytes: new Uint8Array(bytes) });
      }
    } catch (error) {
      remarks.push(`${file.name} cannot be opened: ${reason(error)}.`);
    }
  }
  return files;
}

function decodeAll(files: CaseFile[], remarks: string[]): ProgramFile[] {
  if (files.length > MAX_TABS) remarks.push(`Only the first ${MAX_TABS} programs are opened.`);
  const programs = [];
  for (const { name, bytes } of files.slice(0, MAX_TABS)) {
    try {
      const opened = openFile(name, bytes, activeTab.value.language);
      programs.push(opened.file);
      remarks.push(...opened.guesses);
    } catch (error) {
      remarks.push(`${reason(error)}.`);
    }
  }
  return programs;
}

function openBeside(programs: ProgramFile[], remarks: string[]): void {
  const shown = activeTab.value;
  const text = `${shown.name} is still open, in its own tab.`;
  notice.value = isBlank(shown) ? undefined : { text, leadsBack: true };
  if (remarks.length > 0) warn(remarks.join(" "));
  openIntoPresentWork(() => fillTabs(programs));
}

/** What `fill` puts into the new work counts as an edit, and so is kept under My work. */
function openAsNewWork(remarks: string[], fill: () => void): void {
  batch(() => {
    open({ ...BLANK, mode: workspace.value.mode });
    const text = [...remarks, notice.value?.text ?? ""].join(" ").trim();
    if (remarks.length > 0) notice.value = { ...notice.value, text };
    fill();
  });
}

function openSuite(programs: ProgramFile[], files: CaseFile[], remarks: string[]): void {
  const suite = suiteFromFiles({ programs, files });
  remarks.push(...suite.remarks);
  const cases = asManyAsFit(suite.cases, remarks);
  openAsNewWork(remarks, () => {
    fillTabs(suite.programs);
    change({ mode: "test", active: 0, cases, input: cases[0]?.input ?? "" });
  });
}

function addCasesFrom(files: CaseFile[], remarks: string[]): void {
  if (areCasesFixed()) {
    remarks.push("The cases of a challenge cannot be changed.");
    return;
  }
  const programs = tabsWithText(workspace.value);
  const suite = suiteFromFiles({ programs, files });
  remarks.push(...suite.remarks);
  const tabs = workspace.value.tabs.map((tab) => {
    const options = suite.programs.find(({ name }) => name === tab.name)?.options;
    return { ...tab, options: options ?? tab.options };
  });
  const cases = asManyAsFit([...workspace.value.cases, ...suite.cases], remarks);
  openIntoPresentWork(() => change({ mode: "test", tabs, cases, task: "" }));
}

function asManyAsFit(cases: TestCase[], remarks: string[]): TestCase[] {
  const { maxCases } = catalog;
  if (cases.length > maxCases) remarks.push(`Only the first ${maxCases} cases are opened.`);
  return cases.slice(0, maxCases);
}

export function saveActiveTab(): void {
  saveFile(activeTab.value.name, [activeTab.value.code]);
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
