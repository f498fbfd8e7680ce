// Errors and warnings, underlined at their place.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";

import type { Message } from "../engine/toolkit";

/** Marks those of `messages` that are about `file`, which `view` holds. */
export function showFindings(view: EditorView, file: string, messages: Message[]): void {
  const diagnostics = messages.flatMap(({ location, severity, text, hint }): Diagnostic[] => {
    if (location?.file !== file || severity === "notice") return [];
    return [
      { ...location.extent, severity, message: hint === undefined ? text : `${text}\n${hint}` },
    ];
  });
  view.dispatch(setDiagnostics(view.state, diagnostics));
}
