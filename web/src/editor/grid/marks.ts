// The cell under the cursor with its direction, or the rectangle that is selected.

import type { EditorState } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

import { headingMark } from "../heading";
import { isComposing } from "./composition";
import { askToOverwrite, gridMode, heldDirection } from "./gestures";

const SELECTED = Decoration.mark({ class: "selected-cells" });

function marks(state: EditorState): DecorationSet {
  const look = isComposing(state) ? undefined : askToOverwrite(state, "look");
  if (look?.cursor.direction === undefined) return Decoration.none;
  const { right, down } = look.cursor.direction;
  const mark = state.selection.main.empty
    ? headingMark("typing-direction", [right, down])
    : SELECTED;
  const rows = look.selected.filter(({ from, to }) => from < to);
  return Decoration.set(rows.map(({ from, to }) => mark.range(from, to)));
}

export const cellMarks = EditorView.decorations.compute(
  ["doc", "selection", heldDirection, gridMode],
  marks,
);
