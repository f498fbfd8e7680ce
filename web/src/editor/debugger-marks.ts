// The debugger's marks: the next step, its trail and its grid, and the breakpoints.

import { type Extension, type Range, RangeSet, type StateEffect } from "@codemirror/state";
import { Decoration, EditorView, gutterLineClass, GutterMarker } from "@codemirror/view";

import type { Extent, Scene } from "../engine/toolkit";
import { headingMark } from "./heading";
import { Layer } from "./decorations";

const steps = new Layer();
const breakpoints = new Layer();

const BREAKPOINT = Decoration.mark({ class: "breakpoint" });
const LIVE_LINE = Decoration.line({ class: "live-line" });
const LINE_WITH_BREAKPOINT = new (class extends GutterMarker {
  override elementClass = "has-breakpoint";
})();

export const sceneMarks: Extension = [
  steps.extension,
  breakpoints.extension,
  gutterLineClass.compute([breakpoints.extension], (state) => {
    const starts = new Set<number>();
    state.field(breakpoints.extension).between(0, state.doc.length, (from) => {
      starts.add(state.doc.lineAt(from).from);
    });
    return RangeSet.of([...starts].map((start) => LINE_WITH_BREAKPOINT.range(start)));
  }),
];

/** `scene` must be about the text that `view` has now. With none, the marks are removed. */
export function showScene(view: EditorView, scene: Scene | undefined, follows: boolean): void {
  const marked = (mark: Decoration, { from, to }: Extent) =>
    from < to ? [mark.range(from, to)] : [];
  const marks: Range<Decoration>[] = [];
  const effects: StateEffect<unknown>[] = [];
  if (scene?.here) {
    const { here, direction, elsewhere, trail } = scene;
    const pointer = headingMark("pointer", (elsewhere ? undefined : direction) ?? [0, 0]);
    marks.push(...marked(pointer, here), ...liveLines(view, scene.grid ?? here));
    trail.forEach((cell, age) => {
      const attributes = { style: `--age: ${age}` };
      marks.push(...marked(Decoration.mark({ class: "trail", attributes }), cell));
    });
    if (follows) effects.push(EditorView.scrollIntoView(here.from, { yMargin: 80 }));
  }
  const stops = scene?.breakpoints.flatMap((extent) => marked(BREAKPOINT, extent)) ?? [];
  effects.push(steps.replaceWith(Decoration.set(marks, true)));
  effects.push(breakpoints.replaceWith(Decoration.set(stops)));
  view.dispatch({ effects });
}

function liveLines({ state: { doc } }: EditorView, { from, to }: Extent): Range<Decoration>[] {
  const lines = [];
  const last = doc.lineAt(Math.max(from, to - 1)).number;
  for (let number = doc.lineAt(from).number; number <= last; number++) {
    lines.push(LIVE_LINE.range(doc.line(number).from));
  }
  return lines;
}
