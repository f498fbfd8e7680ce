// Colours, by the roles in the toolkit's description.

import { Decoration, type EditorView } from "@codemirror/view";

import type { Colour } from "../engine/toolkit";
import { Layer } from "./decorations";

export const colours = new Layer();

export function showColours(view: EditorView, all: Colour[]): void {
  const marks = new Map<string, Decoration>();
  const ranges = all.map(({ role, extent }) => {
    const mark = marks.get(role) ?? Decoration.mark({ class: `role-${role}` });
    marks.set(role, mark);
    return mark.range(extent.from, extent.to);
  });
  view.dispatch({ effects: colours.replaceWith(Decoration.set(ranges)) });
}
