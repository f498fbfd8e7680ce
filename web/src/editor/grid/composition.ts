// Text from an input method, such as a dead key or a phone's keyboard.
//
// An input method must not be disturbed while it composes, so its text first goes in as plain text.
// Afterward that is taken back, and typed again into the grid. Whatever is typed in between joins the
// composed text, so the result is the same however soon or late that happens.

import { type ChangeSet, type EditorState, StateEffect, StateField } from "@codemirror/state";
import type { Transaction, TransactionSpec } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

import { gridMode } from "./gestures";
import { asGridEdit } from "./plain-edit";

/** The undo history joins all edits with this name to the one before. */
const COMPOSE = "input.type.compose";

interface Composed {
  before: EditorState;
  changes: ChangeSet;
}

const finish = StateEffect.define();

const pending = StateField.define<Composed | undefined>({
  create: () => undefined,
  update(composed, transaction) {
    const { startState, changes, docChanged, effects } = transaction;
    if (effects.some((effect) => effect.is(finish))) return undefined;
    if (!docChanged) return composed;
    if (!isComposed(transaction)) return undefined;
    if (composed === undefined) return { before: startState, changes };
    return { ...composed, changes: composed.changes.compose(changes) };
  },
});

/** Whether `state` has composed text that is yet to be typed into the grid. */
export function isComposing(state: EditorState): boolean {
  return state.field(pending) !== undefined;
}

/** Whether `transaction` starts such text, or adds to it. */
export function isComposed(transaction: Transaction): boolean {
  const { startState } = transaction;
  const event = isComposing(startState) ? "input.type" : COMPOSE;
  return startState.facet(gridMode) !== undefined && transaction.isUserEvent(event);
}

function retyping(state: EditorState, { before, changes }: Composed): TransactionSpec {
  const plain = before.update({ changes, selection: state.selection, filter: false });
  const specs = changes.empty ? [plain] : asGridEdit(plain);
  const typed = before.update(...specs, { filter: false });
  const isUnchanged = typed.newDoc.eq(state.doc);
  const correction = isUnchanged
    ? state.changes()
    : changes.invert(before.doc).compose(typed.changes);
  const isCursorInText = changes.invertedDesc.touchesRange(state.selection.main.head) !== false;
  return {
    changes: correction,
    selection: isCursorInText ? typed.newSelection : state.selection.map(correction),
    effects: [finish.of(null), ...(isCursorInText ? typed.effects : [])],
    userEvent: COMPOSE,
    filter: false,
  };
}

/** Types any composed text into the grid now. Call it before acting on the cursor's position. */
export function finishComposition(view: EditorView): void {
  const composed = view.state.field(pending);
  if (composed) view.dispatch(retyping(view.state, composed));
}

/** The text of `state`, as it will be once any composition is finished. */
export function codeOf(state: EditorState): string {
  const composed = state.field(pending);
  return (composed ? state.update(retyping(state, composed)).newDoc : state.doc).toString();
}

/**
 * Checks in each frame whether the composition is over, since not every browser sends the editor an
 * event for that.
 *
 * The check follows CodeMirror's measuring, because that first reads any text that is still on its
 * way. It is a microtask because CodeMirror allows no edit while it measures.
 */
function finishOnceOver(view: EditorView): void {
  const look = () => {
    if (!view.compositionStarted) finishComposition(view);
    else if (isComposing(view.state)) finishOnceOver(view);
  };
  view.requestMeasure({ key: pending, read: () => queueMicrotask(look) });
}

function finishIfOver(_event: Event, view: EditorView): void {
  if (!view.compositionStarted) finishComposition(view);
}

export const composition = [
  pending,
  EditorView.updateListener.of(({ view, state, docChanged }) => {
    if (docChanged && isComposing(state)) finishOnceOver(view);
  }),
  EditorView.domEventObservers({
    keydown(event, view) {
      if (!event.isComposing) finishComposition(view);
    },
    mousedown: finishIfOver,
    copy: finishIfOver,
    cut: finishIfOver,
    paste: finishIfOver,
    drop: finishIfOver,
  }),
];
