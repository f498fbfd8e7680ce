// Makes each character one cell wide, so that the rows of a codebox stay in line.
//
// The page's font has few characters. The browser takes any other from another font, in which an
// emoji or a Chinese character is more than twice as wide as a cell.

import { type Extension, Prec } from "@codemirror/state";
import { Decoration, type EditorView, MatchDecorator } from "@codemirror/view";
import { ViewPlugin, type ViewUpdate } from "@codemirror/view";

import FONT_CHARACTERS from "../../../generated/font-characters.json";

/** The width of a character of the page's font, in em. */
const CELL = 0.5;
/** Glyphs are measured at this size, in pixels. */
const SIZE = 16;

const canvas = document.createElement("canvas").getContext("2d");
/** By character, so that each is measured only once. */
const marks = new Map<string, Decoration>();

/** A box as wide as the glyph, which the styles squeeze into one cell. */
function newMark(character: string, view: EditorView): Decoration {
  if (canvas) canvas.font = `${SIZE}px ${getComputedStyle(view.contentDOM).fontFamily}`;
  const width = Math.max((canvas?.measureText(character).width ?? 0) / SIZE, CELL);
  const style = `--width: ${width}em; --squeeze: ${CELL / width}`;
  return Decoration.mark({ class: "fitted", attributes: { style } });
}

function markOf(character: string, view: EditorView): Decoration {
  const mark = marks.get(character) ?? newMark(character, view);
  marks.set(character, mark);
  return mark;
}

const matcher = new MatchDecorator({
  regexp: /[^ -~]/gu,
  decoration: ([character], view) =>
    FONT_CHARACTERS.includes(character) ? null : markOf(character, view),
});

/** These marks are the innermost, so that any other mark of the character is one cell wide too. */
export const oneCellEach: Extension = Prec.highest(
  ViewPlugin.define(
    (view) => ({
      decorations: matcher.createDeco(view),
      update(update: ViewUpdate) {
        this.decorations = matcher.updateDeco(update, this.decorations);
      },
    }),
    { decorations: ({ decorations }) => decorations },
  ),
);
