// All that is open: the programs, their input, seed and cases, and what is being done with them.

import { computed, signal } from "@preact/signals";

import {
  catalog,
  type Job,
  languageNamed,
  type ProgramFile,
  type TaskInfo,
  type TestCase,
} from "../engine/toolkit";

export const MODES = ["run", "compare", "test", "watch"] as const;
export type Mode = (typeof MODES)[number];
/** Characters in the name of a tab. */
export const MAX_NAME = 255;

/** The tabs that can be side by side: one for each language. Only opening many files makes more. */
export function usualTabs(): number {
  return catalog.languages.length;
}

/** An open file. Its `id` lasts through edits, and is not stored. */
export interface Tab extends ProgramFile {
  id: number;
}

export interface Workspace {
  mode: Mode;
  /** From one to `catalog.maxPrograms`. */
  tabs: Tab[];
  active: number;
  input: string;
  seed: string;
  cases: TestCase[];
  /** The gallery's task, or nothing once a program or a case is edited. */
  task: string;
  /** The lesson of the course that opened it. */
  lesson?: { id: string; isChallenge: boolean };
}

export const BLANK: Workspace = {
  mode: "run",
  tabs: [],
  active: 0,
  input: "",
  seed: "",
  cases: [],
  task: "",
};

export const workspace = signal(BLANK);
export const activeTab = computed(() => activeOf(workspace.value));

let lastId = 0;

export function activeOf({ tabs, active }: Workspace): Tab {
  return tabs[active] as Tab;
}

export function tabOf(file: ProgramFile): Tab {
  return { ...file, id: ++lastId };
}

export function change(changes: Partial<Workspace>): void {
  workspace.value = { ...workspace.value, ...changes };
}

export function changeTab(id: number, changes: Partial<ProgramFile>): void {
  const tabs = workspace.value.tabs.map((tab) => (tab.id === id ? { ...tab, ...changes } : tab));
  change({ tabs, task: "" });
}

/** The job for the tab with this `id`, or for the active one. */
export function jobOf({ tabs, active, seed }: Workspace, id?: number): Job {
  const index = tabs.findIndex((tab) => tab.id === id);
  return { files: tabs, active: index < 0 ? active : index, seed };
}

/** Whether two workspaces would give the same results. */
export function hasSameContent(a: Workspace, b: Workspace): boolean {
  return a.tabs === b.tabs && a.input === b.input && a.seed === b.seed && a.cases === b.cases;
}

export function isBlank({ code }: ProgramFile): boolean {
  return code.trim() === "";
}

/** Whether nothing is written in it. */
export function isEmpty({ tabs, input, cases }: Workspace): boolean {
  return input === "" && cases.length === 0 && tabs.every(isBlank);
}

export function tabsWithText({ tabs }: Workspace): Tab[] {
  return tabs.filter((tab) => !isBlank(tab));
}

/** The names of the first few tabs that have text. */
export function namesOf(workspace: Workspace): string {
  const names = tabsWithText(workspace).map(({ name }) => name);
  const more = names.length > usualTabs() ? ` and ${names.length - usualTabs()} more` : "";
  return names.slice(0, usualTabs()).join(", ") + more;
}

/** Whether it is just what picking its task would open. */
export function isUneditedTask({ tabs, input, seed, task: name }: Workspace): boolean {
  const task = taskNamed(name);
  if (task?.input !== input || seed !== "" || task.files.length !== tabs.length) return false;
  return task.files.every(({ code }, index) => code === tabs[index]?.code);
}

/** The extension of a name with its dot, or the empty end of a name that has none. */
const EXTENSION = /(\.[^.]*)?$/;

export function withExtension(name: string, extension: string): string {
  return name.replace(EXTENSION, `.${extension}`);
}

/** `name`, or if one of `tabs` has that, the same with a number. */
export function freeName(name: string, tabs: Tab[]): string {
  let free = name;
  for (let number = 2; tabs.some((tab) => tab.name === free); number++) {
    free = name.replace(EXTENSION, `${number}$1`);
  }
  return free;
}

export function blankFile(language: string): ProgramFile {
  return { name: `program.${languageNamed(language).extension}`, language, code: "", options: [] };
}

export function taskNamed(name: string): TaskInfo | undefined {
  return catalog.tasks.find((task) => task.name === name);
}

/** A task of the gallery, showing its program in `language` if it has one. */
export function workspaceOf(task: TaskInfo, language?: string): Workspace {
  const active = task.files.findIndex((file) => file.language === language);
  const tabs = task.files.map(tabOf);
  const { input, cases, name } = task;
  return { ...BLANK, tabs, active: Math.max(active, 0), input, cases, task: name };
}
