// The one activity that is going on, and when a new one starts.

import { computed, effect, signal } from "@preact/signals";

import type { Profile, TestCase } from "../engine/toolkit";
import { work, writeAddress } from "../work/current";
import { activeTab, change, hasSameContent, type Tab, workspace } from "../workspace/workspace";
import { analyseVisibleTabs } from "./analysis";
import { Comparison } from "./compare";
import { Run } from "./run";
import { Test } from "./test";
import { Watch } from "./watch";

const ACTIVITIES = { run: Run, compare: Comparison, test: Test };
/** Milliseconds after the last edit at which Watch starts again. */
const RESTART_DELAY = 400;

export const activity = signal<Run | Comparison | Test | Watch | undefined>(undefined);

/** Whether Run and Test count their steps, to show them over the editor. */
export const isCounting = signal(false);

export const showsProfiles = computed(
  () => isCounting.value && ["run", "test"].includes(workspace.value.mode),
);

/** The case that Watch runs on in place of the visitor's own input, and the work that it is from. */
let watched: { testCase: TestCase; opening: number } | undefined;

/** Whether the workspace was edited since the activity started. */
export const isOutdated = computed(
  () => activity.value !== undefined && !hasSameContent(activity.value.workspace, workspace.value),
);

/** What the Run button does. */
export function start(): void {
  restart();
  writeAddress();
}

function restart(): void {
  activity.peek()?.stop();
  const now = workspace.peek();
  if (now.mode !== "watch" || watched?.opening !== work.openings.peek()) watched = undefined;
  activity.value =
    now.mode === "watch"
      ? new Watch(now, watched?.testCase)
      : new ACTIVITIES[now.mode](now, isCounting.peek());
}

/** Turning it on starts the activity again. Turning it off only hides what has been counted. */
export function toggleCounting(): void {
  isCounting.value = !isCounting.value;
  if (isCounting.value) start();
}

/** The profile that is about this very text. */
export function profileOf({ id, code }: Tab): Profile | undefined {
  const current = activity.value;
  if (!isCounting.value || !(current instanceof Run || current instanceof Test)) return undefined;
  const counted = current.workspace.tabs.find((tab) => tab.id === id && tab.code === code);
  return current.profiles.value.find(({ name }) => name === counted?.name);
}

export function watchCase({ id }: Tab, testCase: TestCase): void {
  const active = workspace.value.tabs.findIndex((tab) => tab.id === id);
  if (active < 0) return;
  watched = { testCase, opening: work.openings.value };
  change({ mode: "watch", active });
}

export function watchOwnInput(): void {
  watched = undefined;
  restart();
}

/** What the Stop button does. A watched run only pauses, so that it can be looked at. */
export function interrupt(): void {
  const current = activity.peek();
  if (current instanceof Watch) current.pause();
  else current?.stop();
}

/** Whatever the visitor picks runs at once. An edit waits for the Run button, except in Watch. */
export function followWorkspace(): void {
  const subject = computed(() => {
    const { mode } = workspace.value;
    const isAboutAll = mode === "compare" || mode === "test";
    return [work.openings.value, mode, isAboutAll ? "all" : activeTab.value.id].join();
  });
  subject.subscribe(start);

  effect(() => {
    if (workspace.value.mode !== "watch" || !isOutdated.value) return undefined;
    const timer = setTimeout(restart, RESTART_DELAY);
    return () => clearTimeout(timer);
  });
  workspace.subscribe(() => void analyseVisibleTabs());
}
