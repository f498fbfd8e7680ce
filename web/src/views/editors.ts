// The editors that are open, for the buttons around them.

import type { EditorView } from "@codemirror/view";
import { signal } from "@preact/signals";

import { finishComposition } from "../editor/grid";

/** By the id of their tab. */
export const editors = new Map<number, EditorView>();

/** Whether typing in a grid overwrites. */
export const overwrites = signal(true);

/** Acts on a tab's editor, and gives it the focus. */
export function inEditor(id: number, act: (view: EditorView) => unknown): void {
  const view = editors.get(id);
  if (view === undefined) return;
  finishComposition(view);
  act(view);
  view.focus();
}
