// Errors and warnings, underlined at their place.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";

import type { Message } from "../engine/toolkit";

export function showFindings(view: EditorView, messages: Message[]): void {
  const diagnostics = messages.flatMap(({ extent, severity, text, hint }): Diagnostic[] => {
    if (extent === undefined || severity === "notice") return [];
    return [{ ...extent, severity, message: hint === undefined ? text : `${text}\n${hint}` }];
  });
  view.dispatch(setDiagnostics(view.state, diagnostics));
}
