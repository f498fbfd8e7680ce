// Catches each edit before it is made.
//
// Edits are caught as transactions and not as keys, so that phones and input methods work too.

import { EditorState, type Transaction, type TransactionSpec } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

import { isComposed, isComposing } from "./composition";
import { askToOverwrite, gridMode } from "./gestures";
import { asGridEdit } from "./plain-edit";

function redirect(transaction: Transaction): TransactionSpec | TransactionSpec[] {
  const { startState, docChanged } = transaction;
  if (!startState.facet(gridMode) || isComposed(transaction)) return transaction;
  if (!docChanged) return keepWithinBorders(transaction);
  const isEdit = ["input", "delete", "move"].some((event) => transaction.isUserEvent(event));
  return isEdit ? asGridEdit(transaction) : transaction;
}

/** Brings a cursor back that is about to go past the right border. */
function keepWithinBorders(transaction: Transaction): TransactionSpec | TransactionSpec[] {
  const { startState, selection } = transaction;
  const cursor = selection?.main;
  const isAtLineEnd = cursor?.empty && startState.doc.lineAt(cursor.head).to === cursor.head;
  if (!isAtLineEnd || isComposing(startState)) return transaction;
  const anchor = askToOverwrite(startState, "look", cursor)?.cursor.head;
  return anchor === undefined ? transaction : [transaction, { selection: { anchor } }];
}

export const editFilter = [
  EditorState.transactionFilter.of(redirect),
  // Dragging text would be two edits in one. In Overwrite it is copied instead.
  EditorView.dragMovesSelection.compute([gridMode], (state) => (event) => {
    const wantsCopy = event.ctrlKey || event.altKey;
    return !wantsCopy && !state.facet(gridMode)?.overwrites;
  }),
];
