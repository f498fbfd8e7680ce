// The debugger's buttons, slider and keys.

import { showsLibraries, speed, SPEEDS, type Watch } from "../activities/watch";
import { start } from "../activities/current";
import type { Command } from "../engine/toolkit";
import { activeTab, isBlank } from "../workspace/workspace";
import { editors } from "./editors";
import { Icon, type IconName } from "./icon";
import { letterOf } from "./letter";

interface Control {
  title: string;
  icon: IconName;
  /** The terminal debugger's key for the same. */
  key: string;
  act: (watch: Watch) => void;
}

function sending(command: Command): Control["act"] {
  return (watch) => watch.command(command);
}

function breakAtCursor(watch: Watch): void {
  const view = editors.get(activeTab.value.id);
  if (view) watch.toggleBreakpoint(view.state.selection.main.head);
}

function playOrPause(watch: Watch): void {
  if (watch.failure.value) start();
  else if (watch.isBusy) watch.pause();
  else watch.play();
}

export const CONTROLS: Control[] = [
  { title: "Run back", icon: "rewind", key: "Z", act: sending("runBack") },
  { title: "Step back", icon: "back", key: "z", act: sending("stepBack") },
  { title: "Step", icon: "step", key: "s", act: sending("step") },
  { title: "Continue", icon: "forward", key: "c", act: sending("continue") },
  { title: "Step over", icon: "over", key: "n", act: sending("stepOver") },
  { title: "Step out", icon: "out", key: "o", act: sending("stepOut") },
  { title: "Breakpoint at the cursor", icon: "dot", key: "b", act: breakAtCursor },
];

const TAKES_TEXT = ".cm-content, textarea, input:not([type=range], [type=checkbox])";

/** The keys work wherever the focus is, except in a field that takes text. */
export function onWatchKey(watch: Watch, event: KeyboardEvent): void {
  const isTyping = event.target instanceof Element && event.target.matches(TAKES_TEXT);
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const letter = letterOf(event);
  const act = letter === "p" ? playOrPause : CONTROLS.find(({ key }) => key === letter)?.act;
  if (act === undefined) return;
  // A list that has the focus would jump to an entry with this letter.
  event.preventDefault();
  act(watch);
}

function stateOf(watch: Watch): string {
  const scene = watch.scene.value;
  if (isBlank(watch.tab)) return "ready";
  if (scene === undefined) return watch.failure.value ? "failed" : "loading";
  if (scene.state !== "asking" && watch.isPlaying.value) return "playing";
  if (scene.state === "moving") return "running";
  return scene.atBreakpoint ? "at a breakpoint" : scene.state;
}

export function WatchControls({ watch }: { watch: Watch }) {
  const scene = watch.scene.value;
  const state = stateOf(watch);
  const [time, lastTime] = [scene?.time ?? 0, scene?.lastTime ?? 0];
  return (
    <>
      <div class="bar">
        <button id="play" title="p" onClick={() => playOrPause(watch)}>
          <Icon name={watch.isBusy ? "pause" : "play"} /> {watch.isBusy ? "Pause" : "Play"}
        </button>
        <div class="controls" role="group" aria-label="Steps">
          {CONTROLS.map(({ title, icon, key, act }) => (
            <button
              key={title}
              class={icon}
              aria-label={title}
              title={`${title} (${key})`}
              onClick={() => act(watch)}
            >
              <Icon name={icon} />
            </button>
          ))}
        </div>
      </div>
      <div class="timeline">
        <input
          id="time"
          type="range"
          aria-label="Step of the run"
          min={0}
          max={lastTime}
          value={watch.sought.value ?? time}
          onInput={({ currentTarget }) => watch.goTo(currentTarget.valueAsNumber)}
        />
        <select
          id="speed"
          aria-label="Speed"
          value={speed.value}
          onChange={({ currentTarget }) => (speed.value = Number(currentTarget.value))}
        >
          {SPEEDS.map((steps) => (
            <option key={steps} value={steps}>
              {steps}/s
            </option>
          ))}
        </select>
        <span class="state" data-state={state}>
          {state}
        </span>
        <span class="clock">
          step {time} of {lastTime}
          {scene?.isEndKnown ? "" : " or more"}
        </span>
        <label class="end">
          <input
            id="libraries"
            type="checkbox"
            checked={showsLibraries.value}
            onChange={({ currentTarget }) => watch.setLibraries(currentTarget.checked)}
          />
          Enter libraries
        </label>
      </div>
    </>
  );
}
