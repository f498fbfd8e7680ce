// Asking the toolkit what a gesture does, and turning its answer into a transaction.

import { type EditorState, Facet, StateEffect, StateField } from "@codemirror/state";
import type { Transaction, TransactionSpec } from "@codemirror/state";

import { type Direction, type Edit, editGrid, type Gesture } from "../../engine/toolkit";

export interface GridMode {
  language: string;
  /** Whether typing overwrites. Borders are kept aligned either way. */
  overwrites: boolean;
}

export interface Selection {
  anchor: number;
  head: number;
}

/** Absent in a language that has no grids. */
export const gridMode = Facet.define<GridMode, GridMode | undefined>({ combine: ([mode]) => mode });

export const setDirection = StateEffect.define<Direction | undefined>();
const refuse = StateEffect.define<string>();

/** The direction as the last gesture left it. Moving the cursor drops it, and the toolkit finds a new one. */
export const heldDirection = StateField.define<Direction | undefined>({
  create: () => undefined,
  update(direction, { effects, docChanged, newSelection, startState }) {
    const effect = effects.findLast((effect) => effect.is(setDirection));
    if (effect) return effect.value;
    return docChanged || !newSelection.eq(startState.selection) ? undefined : direction;
  },
});

/** The gesture is made at `elsewhere` if that is given, and otherwise at the editor's selection. */
export function ask(state: EditorState, gesture: Gesture, elsewhere?: Selection): Edit | undefined {
  const mode = state.facet(gridMode);
  const { anchor, head } = elsewhere ?? state.selection.main;
  const direction = elsewhere ? undefined : state.field(heldDirection);
  return (
    mode && editGrid(mode.language, state.doc.toString(), { anchor, head, direction }, gesture)
  );
}

/** The same, but only where a gesture takes the place of plain editing. */
export const askToOverwrite: typeof ask = (state, gesture, elsewhere) =>
  state.facet(gridMode)?.overwrites ? ask(state, gesture, elsewhere) : undefined;

export function specOf({ changes, cursor, refusal }: Edit, userEvent: string): TransactionSpec {
  return {
    changes,
    selection: { anchor: cursor.anchor, head: cursor.head },
    effects: [setDirection.of(cursor.direction), ...(refusal ? [refuse.of(refusal)] : [])],
    scrollIntoView: true,
    userEvent,
    filter: false,
  };
}

/** Why the toolkit would not make the edit that `transaction` was meant to be. */
export function refusalIn(transaction: Transaction): string | undefined {
  return transaction.effects.find((effect) => effect.is(refuse))?.value;
}
