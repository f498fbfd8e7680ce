// A profile over the editor: the shade of each position, and the paths through the codeboxes.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, layer, type LayerMarker } from "@codemirror/view";

import type { Arrow, Profile } from "../engine/toolkit";
import { Layer } from "./decorations";

const SVG = "http://www.w3.org/2000/svg";
/** These are all in pixels. */
const THINNEST = 1;
const WIDEST = 4;
const HEAD_LENGTH = 5;
/** Half the width and height of the shade behind a character. Arrows stay outside of that. */
const TILE = { x: 6, y: 10 };
/** How far an arrow moves to its right to let one pass that goes the other way. */
const LANE = 3.5;

interface Point {
  x: number;
  y: number;
}

/** An arrow, with the centres of its two cells in the editor. */
interface Segment {
  from: Point;
  to: Point;
  arrow: Arrow;
}

const shades = new Layer();
const replaceArrows = StateEffect.define<Arrow[]>();
const arrows = StateField.define<Arrow[]>({
  create: () => [],
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(replaceArrows))?.value ?? (docChanged ? [] : old),
});

class Paths implements LayerMarker {
  constructor(readonly segments: Segment[]) {}

  eq(other: LayerMarker): boolean {
    return other === this;
  }

  draw(): HTMLElement {
    const picture = document.createElementNS(SVG, "svg");
    picture.append(...this.segments.flatMap(lineAndHead));
    const holder = document.createElement("div");
    holder.append(picture);
    return holder;
  }
}

function lineAndHead({ from, to, arrow }: Segment): SVGPathElement[] {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const [x, y] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const lane = arrow.isTwoWay ? LANE : 0;
  const point = (ahead: number, right = 0) =>
    `${from.x + ahead * x - (lane + right) * y},${from.y + ahead * y + (lane + right) * x}`;
  const inTile = Math.min(TILE.x / Math.abs(x), TILE.y / Math.abs(y));
  const [tip, base] = [length - inTile, length - inTile - HEAD_LENGTH];
  const width = THINNEST + (WIDEST - THINNEST) * arrow.weight;
  const side = 2.5 + width / 2;

  const line = path("path-line", `M${point(inTile)}L${point(base)}`);
  line.setAttribute("stroke-width", String(width));
  return [line, path("path-head", `M${point(base, side)}L${point(tip)}L${point(base, -side)}Z`)];
}

function path(className: string, shape: string): SVGPathElement {
  const element = document.createElementNS(SVG, "path");
  element.setAttribute("class", className);
  element.setAttribute("d", shape);
  return element;
}

/** The arrows whose cells are in view. */
function segments(view: EditorView): Segment[] {
  const { left, top } = view.scrollDOM.getBoundingClientRect();
  const { scrollLeft, scrollTop } = view.scrollDOM;
  // The space after each character counts as part of it.
  const spacing = parseFloat(getComputedStyle(view.contentDOM).letterSpacing) || 0;
  const centre = (position: number): Point | undefined => {
    const isDrawn = view.visibleRanges.some(({ from, to }) => from <= position && position < to);
    const cell = isDrawn ? view.coordsForChar(position) : null;
    if (!cell) return undefined;
    const [x, y] = [(cell.left + cell.right - spacing) / 2, (cell.top + cell.bottom) / 2];
    return { x: x - left + scrollLeft, y: y - top + scrollTop };
  };
  return view.state.field(arrows).flatMap((arrow) => {
    const to = centre(arrow.to);
    const above = to && { x: to.x, y: to.y - view.defaultLineHeight };
    const from = arrow.from === undefined ? above : centre(arrow.from);
    return from && to ? [{ from, to, arrow }] : [];
  });
}

/** Spreads the cells out. Unlike a plain class, a theme makes the editor measure its text again. */
export const roomForPaths: Extension = [
  EditorView.editorAttributes.of({ class: "room-for-paths" }),
  EditorView.theme({}),
];

export const profileMarks: Extension = [
  shades.extension,
  arrows,
  layer({
    above: true,
    class: "paths",
    update: ({ state, startState, viewportChanged }) =>
      viewportChanged || state.field(arrows) !== startState.field(arrows),
    markers: (view) => (view.state.field(arrows).length > 0 ? [new Paths(segments(view))] : []),
  }),
];

/** `profile` must be about the text that `view` has now. With none, the marks are removed. */
export function showProfile(view: EditorView, profile: Profile | undefined): void {
  const marks = (profile?.marks ?? []).flatMap(({ extent: { from, to }, shade, tooltip }) => {
    const look = shade === undefined ? "never-ran" : `shade shade-${shade}`;
    const mark = Decoration.mark({ class: look, attributes: { title: tooltip } });
    return from < to ? [mark.range(from, to)] : [];
  });
  view.dispatch({
    effects: [shades.replaceWith(Decoration.set(marks)), replaceArrows.of(profile?.arrows ?? [])],
  });
}
