// Help on hover, and completion.

import { acceptCompletion, autocompletion, type Completion } from "@codemirror/autocomplete";
import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { type Extension, Prec } from "@codemirror/state";
import { hoverTooltip, keymap, tooltips } from "@codemirror/view";
import { render } from "preact";

import type { SymbolsAt, Entry } from "../engine/toolkit";
import { insert } from "./grid";

export interface HelpProvider {
  help(position: number): Promise<SymbolsAt | undefined>;
  complete(position: number, asked: boolean): Promise<SymbolsAt | undefined>;
}

export function Explanation({ entry }: { entry: Entry }) {
  return (
    <span class="explanation">
      <code class="name">{entry.name}</code> {entry.effect && <code>{entry.effect}</code>}{" "}
      <span>{entry.summary}</span> {entry.origin && <small>{entry.origin}</small>}
    </span>
  );
}

export function hoverAndCompletion(provider: HelpProvider): Extension {
  const hover = hoverTooltip(
    async (_view, position, side) => {
      const found = await provider.help(Math.max(position - (side < 0 ? 1 : 0), 0));
      const entry = found?.entries[0];
      if (found === undefined || entry === undefined) return null;
      const dom = document.createElement("div");
      render(<Explanation entry={entry} />, dom);
      return { pos: found.extent.from, end: found.extent.to, above: true, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );

  async function source({ pos, explicit }: CompletionContext): Promise<CompletionResult | null> {
    const found = await provider.complete(pos, explicit);
    if (found === undefined) return null;
    return { ...found.extent, filter: false, options: found.entries.map(completion) };
  }

  return [
    hover,
    // In some browsers the panel around the editor cuts off whatever sticks out of it.
    tooltips({ tooltipSpace: (view) => view.dom.getBoundingClientRect() }),
    autocompletion({ override: [source], icons: false }),
    Prec.high(keymap.of([{ key: "Tab", run: acceptCompletion }])),
  ];
}

function completion({ name, summary }: Entry): Completion {
  return {
    label: name,
    detail: summary,
    apply: (view, _completion, from, to) => insert(view, name, { from, to }),
  };
}
