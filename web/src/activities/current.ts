// The one activity that is going on, and when a new one starts.

import { computed, effect, signal } from "@preact/signals";

import { type Profile, programsFor, type TestCase } from "../engine/toolkit";
import { isMild, notice } from "../notice";
import { work, writeAddress } from "../work/current";
import { activeOf, activeTab, change, hasSameContent, jobOf } from "../workspace/workspace";
import { type Mode, type Tab, workspace } from "../workspace/workspace";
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

/** Starts the activity of the present mode anew. */
export function start(): void {
  restart();
  writeAddress();
}

/** What the button of a mode does. After a change of mode, {@link followWorkspace} starts the activity. */
export function startIn(mode: Mode): void {
  // A notice takes height from the result, so only a warning stays.
  if (isMild(notice.peek())) notice.value = undefined;
  if (workspace.peek().mode === mode) start();
  else change({ mode });
}

function restart(): void {
  activity.peek()?.stop();
  const now = { ...workspace.peek(), active: programToRun() };
  if (now.mode !== "watch" || watched?.opening !== work.openings.peek()) watched = undefined;
  activity.value =
    now.mode === "watch"
      ? new Watch(now, watched?.testCase)
      : new ACTIVITIES[now.mode](now, isCounting.peek());
  showActiveTab();
}

/** The id of the program that Run or Watch is about. */
function runningProgram(): number | undefined {
  const current = activity.peek();
  return current && activeOf(current.workspace).id;
}

/**
 * The index of the tab that Run and Watch take. That is the active one, unless it is a module. Then
 * it is a program that imports the module, and if possible the one that ran last.
 */
export function programToRun(): number {
  const now = workspace.peek();
  const programs = [...programsFor(jobOf(now))];
  const last = programs.find((index) => now.tabs[index]?.id === runningProgram());
  return last ?? programs[0] ?? now.active;
}

function showActiveTab(): void {
  const current = activity.peek();
  if (current instanceof Watch) current.show(activeTab.peek().id);
}

/** Between a program and its modules, the run goes on. Any other tab gets a run of its own. */
function followActiveTab(): void {
  const { mode, tabs } = workspace.peek();
  if (mode === "compare" || mode === "test") return;
  if (isOutdated.peek() || tabs[programToRun()]?.id !== runningProgram()) start();
  else showActiveTab();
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

/** The seed of the last run, if that was of this program and has drawn a random number. */
export function seedInUseBy({ id }: Tab): string | undefined {
  const current = activity.value;
  const isIt = current instanceof Run && activeOf(current.workspace).id === id;
  return isIt ? current.shown.value.seedInUse : undefined;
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
  const subject = computed(() => `${work.openings.value} ${workspace.value.mode}`);
  let startedSubject: string | undefined;
  computed(() => `${subject.value} ${activeTab.value.id}`).subscribe(() => {
    if (subject.peek() === startedSubject) followActiveTab();
    else start();
    startedSubject = subject.peek();
  });

  effect(() => {
    if (workspace.value.mode !== "watch" || !isOutdated.value) return undefined;
    const timer = setTimeout(restart, RESTART_DELAY);
    return () => clearTimeout(timer);
  });
  workspace.subscribe(() => void analyseVisibleTabs());
}
