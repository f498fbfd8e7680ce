// Adding, closing and changing tabs.

import { languageNamed, type ProgramFile } from "../engine/toolkit";
import { branchOff } from "./persistence";
import {
  change,
  changeTab,
  freeName,
  MAX_TABS,
  type Tab,
  tabOf,
  withExtension,
  workspace,
} from "./workspace";

export function hasRoom(): boolean {
  return workspace.value.tabs.length < MAX_TABS;
}

export function addTab(file: ProgramFile): void {
  const { tabs } = workspace.value;
  const tab = tabOf({ ...file, name: freeName(file.name, tabs) });
  change({ tabs: [...tabs, tab], active: tabs.length });
}

export function closeTab(closed: Tab): void {
  const { tabs, active } = workspace.value;
  const index = tabs.indexOf(closed);
  const rest = tabs.filter((tab) => tab !== closed);
  if (closed.code !== "") branchOff();
  change({ tabs: rest, active: Math.min(active - (index < active ? 1 : 0), rest.length - 1) });
}

export function rename(tab: Tab, name: string): void {
  const others = workspace.value.tabs.filter(({ id }) => id !== tab.id);
  changeTab(tab.id, { name: freeName(name.trim() || tab.name, others) });
}

/** The name takes the new extension, and only the switches that still apply stay on. */
export function setLanguage(tab: Tab, name: string): void {
  const language = languageNamed(name);
  const switches = language.options.flatMap((option) => option.switches);
  const options = tab.options.filter((option) => switches.includes(option));
  changeTab(tab.id, { language: name, options });
  rename(tab, withExtension(tab.name, language.extension));
}
