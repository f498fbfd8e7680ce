// In a grid, a click picks the cell under the pointer, and not the nearest gap between two cells.

import { EditorSelection, findClusterBreak, type Text } from "@codemirror/state";
import { EditorView, type MouseSelectionStyle } from "@codemirror/view";

import { askToOverwrite } from "./gestures";

/** The position of the cell before or after the one at `position`, within its line. */
function neighbour(doc: Text, position: number, isForward: boolean): number {
  const line = doc.lineAt(position);
  return line.from + findClusterBreak(line.text, position - line.from, isForward, false);
}

function cellAt(view: EditorView, { clientX, clientY }: MouseEvent): number {
  const { pos, assoc } = view.posAndSideAtCoords({ x: clientX, y: clientY }, false);
  return assoc < 0 ? neighbour(view.state.doc, pos, false) : pos;
}

function isInGrid({ state }: EditorView, cell: number): boolean {
  return askToOverwrite(state, "look", { anchor: cell, head: cell }) !== undefined;
}

/** The selection that has both cells as corners. */
function spanning(doc: Text, start: number, end: number): EditorSelection {
  const columnOf = (cell: number) =>
    Array.from(doc.sliceString(doc.lineAt(cell).from, cell)).length;
  if (start === end) return EditorSelection.single(start);
  return columnOf(start) <= columnOf(end)
    ? EditorSelection.single(start, neighbour(doc, end, true))
    : EditorSelection.single(neighbour(doc, start, true), end);
}

function selectCells(view: EditorView, press: MouseEvent): MouseSelectionStyle | null {
  const cell = cellAt(view, press);
  if (press.button !== 0 || press.detail > 1 || !isInGrid(view, cell)) return null;
  let start = press.shiftKey ? view.state.selection.main.anchor : cell;
  // A press within the old selection would otherwise begin to drag its text.
  view.dispatch({ selection: { anchor: start } });
  return {
    get: (event) => spanning(view.state.doc, start, cellAt(view, event)),
    update: ({ changes }) => void (start = changes.mapPos(start)),
  };
}

/** After a tap it is the browser that places the cursor, so it has to be moved afterward. */
function onClick(click: MouseEvent, view: EditorView): void {
  if (click.detail !== 1 || !view.state.selection.main.empty || view.compositionStarted) return;
  const cell = cellAt(view, click);
  if (isInGrid(view, cell)) view.dispatch({ selection: { anchor: cell }, userEvent: "select" });
}

export const cellClicks = [
  EditorView.mouseSelectionStyle.of(selectCells),
  EditorView.domEventObservers({ click: onClick }),
];
