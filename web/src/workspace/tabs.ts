// Adding, closing and changing tabs.

import { batch } from "@preact/signals";

import { languageNamed, type ProgramFile } from "../engine/toolkit";
import { warn } from "../notice";
import { work } from "../work/current";
import { withoutTab } from "./placing";
import {
  change,
  changeTab,
  freeName,
  isBlank,
  type Tab,
  tabOf,
  usualTabs,
  withExtension,
  workspace,
} from "./workspace";

export function canAddTab(): boolean {
  return workspace.value.tabs.length < usualTabs();
}

export function addTab(file: ProgramFile): void {
  const { tabs } = workspace.value;
  const tab = tabOf({ ...file, name: freeName(file.name, tabs) });
  change({ tabs: [...tabs, tab], active: tabs.length });
}

export function closeTab(closed: Tab): void {
  const rest = withoutTab(workspace.value, closed);
  if (isBlank(closed)) change(rest);
  else work.drop(`Closed ${closed.name}.`, rest);
}

function rename(tab: Tab, name: string): void {
  const others = workspace.value.tabs.filter(({ id }) => id !== tab.id);
  const wanted = name || tab.name;
  const free = freeName(wanted, others);
  if (free !== wanted) warn(`Another tab is called ${wanted}, so this one is ${free}.`);
  const cases = workspace.value.cases.map((one) =>
    one.program === tab.name ? { ...one, program: free } : one,
  );
  batch(() => {
    changeTab(tab.id, { name: free });
    change({ cases });
  });
}

/** A name that the visitor has typed. With no extension, no import would find it, and so it gets one. */
export function renameAsTyped(tab: Tab, typed: string): void {
  const name = typed.trim();
  const isBare = name !== "" && !name.includes(".");
  rename(tab, isBare ? withExtension(name, languageNamed(tab.language).extension) : name);
}

/** The name takes the new extension, and only the switches that still apply stay on. */
export function setLanguage(tab: Tab, name: string): void {
  const language = languageNamed(name);
  const switches = language.options.flatMap((option) => option.switches);
  const options = tab.options.filter((option) => switches.includes(option));
  changeTab(tab.id, { language: name, options });
  rename(tab, withExtension(tab.name, language.extension));
}
