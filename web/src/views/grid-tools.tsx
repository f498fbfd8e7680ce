// The buttons for writing in a two-dimensional language.

import type { EditorView } from "@codemirror/view";

import { addBox, aim, DIRECTIONS, insert } from "../editor/grid";
import { type Entry, mend } from "../engine/toolkit";
import { reason, warn } from "../notice";
import type { Tab } from "../workspace/workspace";
import { inEditor, overwrites } from "./editors";
import { Icon } from "./icon";
import { Toolbar } from "./toolbar";

const AIMS = [
  ["west", DIRECTIONS.ArrowLeft],
  ["north", DIRECTIONS.ArrowUp],
  ["south", DIRECTIONS.ArrowDown],
  ["east", DIRECTIONS.ArrowRight],
] as const;

function mendAll(view: EditorView, tab: Tab): void {
  try {
    const mended = mend(tab);
    const anchor = Math.min(view.state.selection.main.head, mended.length);
    const changes = { from: 0, to: view.state.doc.length, insert: mended };
    if (mended !== tab.code) view.dispatch({ changes, selection: { anchor } });
  } catch (error) {
    warn(`${reason(error)}.`);
  }
}

export function GridTools({ tab, palette }: { tab: Tab; palette: Entry[] }) {
  const doing = (act: (view: EditorView) => unknown) => () => inEditor(tab.id, act);
  return (
    <Toolbar class="grid-tools" label="Codebox tools">
      <button onClick={doing(addBox)}>New box</button>
      <div class="palette" role="group" aria-label="Palette">
        {palette.map(({ name, summary, origin }) => (
          <button
            key={name}
            title={origin ? `${summary}, ${origin}` : summary}
            onClick={doing((view) => insert(view, name))}
          >
            {name}
          </button>
        ))}
      </div>
      <div role="group" aria-label="Grid">
        <button
          title="Pad the rows of ragged boxes, and redraw their borders"
          onClick={doing((view) => mendAll(view, tab))}
        >
          Mend
        </button>
        <button
          aria-pressed={overwrites.value}
          title="Typing replaces cells and follows the arrows"
          onClick={doing(() => (overwrites.value = !overwrites.value))}
        >
          Overwrite
        </button>
        {AIMS.map(([name, direction]) => (
          <button
            key={name}
            class={`quiet aim ${name}`}
            aria-label={`Type ${name}`}
            title={`Type ${name} (Alt and an arrow key)`}
            disabled={!overwrites.value}
            onClick={doing((view) => aim(view, direction))}
          >
            <Icon name="play" />
          </button>
        ))}
      </div>
    </Toolbar>
  );
}
