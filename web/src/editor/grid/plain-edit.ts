// What an edit of plain text means in a grid.

import { type ChangeSet, type EditorState, Transaction } from "@codemirror/state";
import type { TransactionSpec } from "@codemirror/state";

import type { Edit } from "../../engine/toolkit";
import { ask, askToOverwrite, specOf } from "./gestures";

interface Replacement {
  from: number;
  to: number;
  text: string;
}

/** What to do in place of `transaction`, which may be just that. */
export function asGridEdit(transaction: Transaction): (Transaction | TransactionSpec)[] {
  const { startState, changes } = transaction;
  const event = transaction.annotation(Transaction.userEvent) ?? "input";
  const replacement = replacementOf(startState, changes);
  const { from, to, text } = replacement;
  const edit =
    editCells(startState, replacement, event) ??
    askToOverwrite(startState, { replace: text }, { anchor: from, head: to });
  if (edit) return [specOf(edit, event)];

  const aligned = ask(transaction.state, "align");
  if (aligned === undefined || aligned.changes.length === 0) return [transaction];
  const selection = { anchor: aligned.cursor.head };
  return [transaction, { changes: aligned.changes, selection, sequential: true }];
}

/**
 * `changes` as one replacement. One that lies within the selection is widened to all of it, since the
 * browser does not report a part that is replaced by the same text.
 */
function replacementOf(state: EditorState, changes: ChangeSet): Replacement {
  let [from, to] = [state.doc.length, 0];
  changes.iterChangedRanges((start, end) => {
    [from, to] = [Math.min(from, start), Math.max(to, end)];
  });
  const selection = state.selection.main;
  if (selection.from <= from && to <= selection.to) ({ from, to } = selection);
  const end = to + changes.newLength - changes.length;
  return { from, to, text: changes.apply(state.doc).sliceString(from, end) };
}

/** It gives nothing where the cursor is on no cell. */
function editCells(state: EditorState, replacement: Replacement, event: string): Edit | undefined {
  const { from, to, text } = replacement;
  const selection = state.selection.main;
  const isAtSelection = from === selection.from && to === selection.to;
  const elsewhere = isAtSelection ? undefined : { anchor: from, head: to };
  if (event === "input.paste") return askToOverwrite(state, { paste: text });
  if (event === "input.drop") return askToOverwrite(state, { paste: text }, elsewhere);
  if (text === "\n") return askToOverwrite(state, "newRow");
  if (text !== "") return askToOverwrite(state, { type: text }, elsewhere);
  const isBackward = event !== "delete.cut" && to === selection.head;
  return askToOverwrite(state, isBackward ? "erase" : "clear");
}
