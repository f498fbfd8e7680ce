// The one activity that is going on, and when a new one starts.

import { computed, effect, signal } from "@preact/signals";

import { openings, writeAddress } from "../workspace/persistence";
import { activeTab, hasSameContent, workspace } from "../workspace/workspace";
import { analyseVisibleTabs } from "./analysis";
import { Comparison } from "./compare";
import { Run } from "./run";
import { Watch } from "./watch";

const ACTIVITIES = { run: Run, compare: Comparison, watch: Watch };
/** Milliseconds after the last edit at which Watch starts again. */
const RESTART_DELAY = 400;

export const activity = signal<Run | Comparison | Watch | undefined>(undefined);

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
  activity.value = new ACTIVITIES[workspace.peek().mode](workspace.peek());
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
    return [openings.value, mode, mode === "compare" ? "all" : activeTab.value.id].join();
  });
  subject.subscribe(start);

  effect(() => {
    if (workspace.value.mode !== "watch" || !isOutdated.value) return undefined;
    const timer = setTimeout(restart, RESTART_DELAY);
    return () => clearTimeout(timer);
  });
  workspace.subscribe(() => void analyseVisibleTabs());
}
