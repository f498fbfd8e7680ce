// Editing a codebox as a grid. The toolkit says what each gesture does; this only carries it out.

import { type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

import type { Direction, Gesture } from "../../engine/toolkit";
import { composition } from "./composition";
import { editFilter } from "./filter";
import { ask, askToOverwrite, heldDirection, setDirection, specOf } from "./gestures";
import { cellMarks } from "./marks";
import { cellClicks } from "./mouse";

export { codeOf, finishComposition } from "./composition";
export { gridMode, refusalIn } from "./gestures";

export const DIRECTIONS = {
  ArrowLeft: { right: -1, down: 0 },
  ArrowUp: { right: 0, down: -1 },
  ArrowDown: { right: 0, down: 1 },
  ArrowRight: { right: 1, down: 0 },
};

/** Puts `text` in as if it were typed, in place of `range` or of the selection. */
export function insert(view: EditorView, text: string, range?: { from: number; to: number }): void {
  const { from, to } = range ?? view.state.selection.main;
  view.dispatch({
    changes: { from, to, insert: text },
    selection: { anchor: from + text.length },
    scrollIntoView: true,
    userEvent: "input.complete",
  });
}

export function addBox(view: EditorView): void {
  const edit = ask(view.state, "newBox");
  if (edit) view.dispatch(specOf(edit, "input"));
}

/** Turns the direction without typing. Returns whether the cursor is in a grid. */
export function aim(view: EditorView, wanted: Pick<Direction, "right" | "down">): boolean {
  const direction = askToOverwrite(view.state, "look")?.cursor.direction;
  if (direction) view.dispatch({ effects: setDirection.of({ ...direction, ...wanted }) });
  return direction !== undefined;
}

/** Returns whether the cursor is in a grid. */
function move(view: EditorView, gesture: Gesture): boolean {
  const { head } = view.state.selection.main;
  const edit = askToOverwrite(view.state, gesture, { anchor: head, head });
  if (edit) view.dispatch(specOf(edit, "select"));
  return edit !== undefined;
}

const keys = keymap.of([
  { key: "Home", run: (view) => move(view, "home") },
  { key: "End", run: (view) => move(view, "end") },
  ...Object.entries(DIRECTIONS).map(([key, direction]) => ({
    key: `Alt-${key}`,
    run: (view: EditorView) => aim(view, direction),
  })),
]);

const copyRectangle = EditorView.clipboardOutputFilter.of((text, state) => {
  const rows = askToOverwrite(state, "look")?.selected;
  return rows?.map(({ from, to }) => state.sliceDoc(from, to)).join("\n") ?? text;
});

export const grid: Extension = [
  heldDirection,
  composition,
  editFilter,
  cellClicks,
  copyRectangle,
  Prec.high([cellMarks, keys]),
];
