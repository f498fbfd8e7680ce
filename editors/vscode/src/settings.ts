import { workspace, type TextDocument } from "vscode";

export function command(): string {
  return workspace.getConfiguration("esorun").get<string>("path") || "esorun";
}

export function serverOptions(): string[] {
  return workspace.getConfiguration("esorun").get<string[]>("serverOptions", []);
}

export function runOptions(document: TextDocument): string[] {
  return workspace.getConfiguration("esorun", document).get<string[]>("runOptions", []);
}
