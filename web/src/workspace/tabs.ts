// Adding, closing and changing tabs.

import { batch } from "@preact/signals";

import { languageNamed, type ProgramFile } from "../engine/toolkit";
import { notice } from "../notice";
import { branchOff, isInMyWork } from "./persistence";
import {
  change,
  changeTab,
  freeName,
  isBlank,
  type Tab,
  tabOf,
  tabsWithText,
  USUAL_TABS,
  withExtension,
  workspace,
} from "./workspace";

export function canAddTab(): boolean {
  return workspace.value.tabs.length < USUAL_TABS;
}

export function addTab(file: ProgramFile): void {
  const { tabs } = workspace.value;
  const tab = tabOf({ ...file, name: freeName(file.name, tabs) });
  change({ tabs: [...tabs, tab], active: tabs.length });
}

/** Whether `count` files fit in the blank tabs and beside the others. */
export function hasRoomFor(count: number): boolean {
  return (
    tabsWithText(workspace.value).length + count <=
    Math.max(USUAL_TABS, workspace.value.tabs.length)
  );
}

/** Puts each file in a blank tab, one of its own language if it can, or else in a new tab. */
export function fillTabs(files: ProgramFile[]): void {
  const tabs = [...workspace.value.tabs];
  const blanks = new Set(tabs.filter(isBlank));
  let { active } = workspace.value;
  for (const file of files) {
    const blank = [...blanks].find((tab) => tab.language === file.language) ?? [...blanks][0];
    if (blank) blanks.delete(blank);
    active = blank ? tabs.indexOf(blank) : tabs.length;
    const others = tabs.filter((tab) => tab !== blank);
    tabs[active] = tabOf({ ...file, name: freeName(file.name, others) });
  }
  change({ tabs, active });
}

export function closeTab(closed: Tab): void {
  const { tabs, active } = workspace.value;
  const index = tabs.indexOf(closed);
  const rest = tabs.filter((tab) => tab !== closed);
  if (!isBlank(closed)) {
    const where = isInMyWork() ? " It is kept under My work." : "";
    notice.value = { text: `Closed ${closed.name}.${where}`, leadsBack: true };
    branchOff();
  }
  change({ tabs: rest, active: Math.min(active - (index < active ? 1 : 0), rest.length - 1) });
}

export function rename(tab: Tab, name: string): void {
  const others = workspace.value.tabs.filter(({ id }) => id !== tab.id);
  const free = freeName(name.trim() || tab.name, others);
  const cases = workspace.value.cases.map((one) =>
    one.program === tab.name ? { ...one, program: free } : one,
  );
  batch(() => {
    changeTab(tab.id, { name: free });
    change({ cases });
  });
}

/** The name takes the new extension, and only the switches that still apply stay on. */
export function setLanguage(tab: Tab, name: string): void {
  const language = languageNamed(name);
  const switches = language.options.flatMap((option) => option.switches);
  const options = tab.options.filter((option) => switches.includes(option));
  changeTab(tab.id, { language: name, options });
  rename(tab, withExtension(tab.name, language.extension));
}
