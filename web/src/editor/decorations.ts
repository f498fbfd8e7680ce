// Decorations that come from outside the editor, and move with the text until the next ones do.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

export class Layer {
  readonly #replace = StateEffect.define<DecorationSet>();

  readonly extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (decorations, { effects, changes }) =>
      effects.find((effect) => effect.is(this.#replace))?.value ?? decorations.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  replaceWith(decorations: DecorationSet): StateEffect<DecorationSet> {
    return this.#replace.of(decorations);
  }
}
