// Typing in a grid. The toolkit says what each gesture does; this only carries it out.
//
// Changes are caught as transactions and not as keys, so that phones and input methods work too.

import { EditorState, Facet, Prec, StateEffect, StateField } from "@codemirror/state";
import type { Extension, Transaction, TransactionSpec } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap } from "@codemirror/view";

import { type Edit, editGrid, type Gesture, type Direction } from "../engine/toolkit";
import { headingMark } from "./heading";

export interface GridMode {
  language: string;
  /** Whether typing overwrites. Borders are kept aligned either way. */
  overwrites: boolean;
}

/** Absent in a language that has no grids. */
export const gridMode = Facet.define<GridMode, GridMode | undefined>({ combine: ([mode]) => mode });

export const DIRECTIONS = {
  ArrowLeft: { right: -1, down: 0 },
  ArrowUp: { right: 0, down: -1 },
  ArrowDown: { right: 0, down: 1 },
  ArrowRight: { right: 1, down: 0 },
};

const setDirection = StateEffect.define<Direction | undefined>();

/** The direction as the last gesture left it. Moving the cursor drops it, and the toolkit finds a new one. */
const heldDirection = StateField.define<Direction | undefined>({
  create: () => undefined,
  update(direction, transaction) {
    const effect = transaction.effects.find((effect) => effect.is(setDirection));
    if (effect) return effect.value;
    const hasMoved =
      transaction.docChanged || !transaction.newSelection.eq(transaction.startState.selection);
    return hasMoved && !isComposing(transaction) ? undefined : direction;
  },
});

/** Whether the latest composition has been retyped. CodeMirror may take the next key for a part of it. */
let isCompositionOver = false;

function isComposing(transaction: Transaction): boolean {
  return !isCompositionOver && transaction.isUserEvent("input.type.compose");
}

function ask(state: EditorState, gesture: Gesture): Edit | undefined {
  const mode = state.facet(gridMode);
  const cursor = { position: state.selection.main.head, direction: state.field(heldDirection) };
  return mode && editGrid(mode.language, state.doc.toString(), cursor, gesture);
}

/** The same, but only where a gesture takes the place of plain typing. */
function askToOverwrite(state: EditorState, gesture: Gesture): Edit | undefined {
  const applies = state.facet(gridMode)?.overwrites && state.selection.main.empty;
  return applies ? ask(state, gesture) : undefined;
}

function specOf({ changes, cursor }: Edit): TransactionSpec {
  return {
    changes,
    selection: { anchor: cursor.position },
    effects: setDirection.of(cursor.direction),
    scrollIntoView: true,
    userEvent: "input.type.grid",
    filter: false,
  };
}

/** What a plain edit at the cursor means in a grid. */
function gestureOf(transaction: Transaction): Gesture | undefined {
  const cursor = transaction.startState.selection.main.head;
  let gesture: Gesture | undefined;
  transaction.changes.iterChanges((from, to, _from, _to, inserted) => {
    const text = inserted.toString();
    if (text === "" && transaction.isUserEvent("delete.backward")) gesture = "erase";
    else if (text === "" && transaction.isUserEvent("delete.forward")) gesture = "clear";
    else if (from === cursor && to === cursor) gesture = text === "\n" ? "newRow" : { type: text };
  });
  return gesture;
}

function redirect(transaction: Transaction): TransactionSpec | TransactionSpec[] {
  const isEdit = ["input", "delete", "move"].some((event) => transaction.isUserEvent(event));
  const hasGrids = transaction.startState.facet(gridMode) !== undefined;
  if (!hasGrids || !transaction.docChanged || !isEdit || isComposing(transaction))
    return transaction;

  const gesture = gestureOf(transaction);
  const edit = gesture && askToOverwrite(transaction.startState, gesture);
  if (edit) return specOf(edit);
  const aligned = ask(transaction.state, "align");
  if (aligned === undefined || aligned.changes.length === 0) return transaction;
  const { changes, cursor } = aligned;
  return [transaction, { changes, selection: { anchor: cursor.position }, sequential: true }];
}

/**
 * An input method must not be disturbed while it composes. So afterward its text is removed, and
 * typed again as a gesture.
 */
function retypeComposed(view: EditorView, text: string): void {
  const { state } = view;
  const to = state.selection.main.head;
  const from = to - text.length;
  if (!state.facet(gridMode) || text === "" || from < 0 || state.sliceDoc(from, to) !== text)
    return;
  view.dispatch({ changes: { from, to }, userEvent: "input.type.compose" });
  isCompositionOver = !view.compositionStarted;
  insert(view, text);
}

function cursorMark(state: EditorState): DecorationSet {
  const direction = askToOverwrite(state, "look")?.cursor.direction;
  if (direction === undefined) return Decoration.none;
  const { head } = state.selection.main;
  const [cell] = state.sliceDoc(head, head + 2);
  if (cell === undefined) return Decoration.none;
  return Decoration.set(
    headingMark("typing-direction", [direction.right, direction.down]).range(
      head,
      head + cell.length,
    ),
  );
}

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
  if (edit) view.dispatch({ ...specOf(edit), userEvent: "input" });
}

/** Turns the direction without typing. Returns whether the cursor is in a grid. */
export function aim(view: EditorView, wanted: Pick<Direction, "right" | "down">): boolean {
  const direction = askToOverwrite(view.state, "look")?.cursor.direction;
  if (direction) view.dispatch({ effects: setDirection.of({ ...direction, ...wanted }) });
  return direction !== undefined;
}

export const grid: Extension = [
  heldDirection,
  EditorState.transactionFilter.of(redirect),
  Prec.high(
    EditorView.decorations.compute(["doc", "selection", heldDirection, gridMode], cursorMark),
  ),
  EditorView.domEventObservers({
    compositionstart: () => void (isCompositionOver = false),
    compositionend: ({ data }, view) => void setTimeout(() => retypeComposed(view, data), 20),
  }),
  Prec.high(
    keymap.of(
      Object.entries(DIRECTIONS).map(([key, direction]) => ({
        key: `Alt-${key}`,
        run: (view: EditorView) => aim(view, direction),
      })),
    ),
  ),
];
