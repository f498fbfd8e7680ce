// The tabs that opened files get. A file keeps its name, since programs import each other by name.

import type { ProgramFile } from "../engine/toolkit";
import { isBlank, type Tab, tabOf, tabsWithText, usualTabs, type Workspace } from "./workspace";

/** Whether `files` fit in the tabs of their names, in the blank ones, and beside the others. */
export function hasRoomFor(workspace: Workspace, files: ProgramFile[]): boolean {
  const names = new Set([...tabsWithText(workspace), ...files].map(({ name }) => name));
  return names.size <= Math.max(usualTabs(), workspace.tabs.length);
}

/** Whether `tab` shows this very file. Its switches are no part of the file. */
function shows(tab: Tab, { name, language, code }: ProgramFile): boolean {
  return tab.name === name && tab.language === language && tab.code === code;
}

/** The tabs whose text `files` would replace. */
export function tabsDisplacedBy(workspace: Workspace, files: ProgramFile[]): Tab[] {
  return tabsWithText(workspace).filter((tab) =>
    files.some((file) => file.name === tab.name && !shows(tab, file)),
  );
}

/**
 * Puts each file in the tab of its name. Failing that it takes a blank tab, one of its own language
 * if it can, or else a new tab. The last file becomes the active one.
 */
export function withFiles(workspace: Workspace, files: ProgramFile[]): Workspace {
  const tabs = [...workspace.tabs];
  const isSpare = (tab: Tab) => isBlank(tab) && !files.some(({ name }) => name === tab.name);
  let { active } = workspace;
  for (const file of files) {
    const taken =
      tabs.find(({ name }) => name === file.name) ??
      tabs.find((tab) => isSpare(tab) && tab.language === file.language) ??
      tabs.find(isSpare);
    active = taken ? tabs.indexOf(taken) : tabs.length;
    tabs[active] = taken && shows(taken, file) ? taken : tabOf(file);
  }
  return { ...workspace, tabs, active, task: "" };
}

/** `workspace` without one of its tabs. */
export function withoutTab(workspace: Workspace, closed: Tab): Workspace {
  const tabs = workspace.tabs.filter((tab) => tab !== closed);
  const shift = workspace.tabs.indexOf(closed) < workspace.active ? 1 : 0;
  return { ...workspace, tabs, active: Math.min(workspace.active - shift, tabs.length - 1) };
}
