import { Decoration } from "@codemirror/view";

/** Marks one cell, with an arrowhead on the side that it is left by. */
export function headingMark(name: string, [right, down]: [number, number]): Decoration {
  const style = `--right: ${right}; --down: ${down}; --angle: ${Math.atan2(down, right)}rad`;
  const isMoving = right !== 0 || down !== 0;
  return Decoration.mark({ class: isMoving ? `${name} heading` : name, attributes: { style } });
}
