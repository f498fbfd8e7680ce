// One CodeMirror editor, with all of its parts.

import { history, historyKeymap, insertNewline, standardKeymap } from "@codemirror/commands";
import { Compartment } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import type { ViewUpdate } from "@codemirror/view";

import { hoverAndCompletion, type HelpProvider } from "./hover-and-completion";
import { colours } from "./colours";
import { grid } from "./grid";
import { sceneMarks } from "./debugger-marks";
import { profileMarks } from "./profile-marks";

/** What surrounds an editor. */
export interface Host extends HelpProvider {
  update(update: ViewUpdate): void;
  toggleBreakpoint(position: number): void;
  toggleLine(from: number, to: number): void;
}

/** Holds whatever depends on the tab's language and name. */
export const settings = new Compartment();

export function createEditor(code: string, host: Host): EditorView {
  const clickOnNumber = (_view: EditorView, { from, to }: { from: number; to: number }) => {
    host.toggleLine(from, to);
    return true;
  };
  const breakAtCursor = (view: EditorView) => {
    host.toggleBreakpoint(view.state.selection.main.head);
    return true;
  };
  return new EditorView({
    doc: code,
    extensions: [
      settings.of([]),
      lineNumbers({ domEventHandlers: { click: clickOnNumber } }),
      highlightSpecialChars(),
      history(),
      // Tab is left to the browser, so that the keyboard can always leave the editor.
      keymap.of([
        { key: "Enter", run: insertNewline, shift: insertNewline },
        // The page runs the program, and this keeps the browser from adding a line.
        { key: "Mod-Enter", run: () => true },
        { key: "F9", run: breakAtCursor },
        ...standardKeymap,
        ...historyKeymap,
      ]),
      grid,
      // Later decorations enclose earlier ones, so a step stays one mark whatever its colours.
      colours.extension,
      sceneMarks,
      profileMarks,
      hoverAndCompletion(host),
      EditorView.updateListener.of((update) => host.update(update)),
    ],
  });
}
