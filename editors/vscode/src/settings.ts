import { workspace, type TextDocument } from "vscode";
import { findExecutable } from "./executable";

/** The absolute path of the esorun command, when it runs in `folder`. It throws if there is none. */
export function command(folder: string | undefined): string {
  const command = workspace.getConfiguration("esorun").get<string>("path") || "esorun";
  return findExecutable(command, process.env.PATH ?? "", workspace.isTrusted ? folder : undefined);
}

export function serverOptions(): string[] {
  return workspace.getConfiguration("esorun").get<string[]>("serverOptions", []);
}

export function runOptions(document: TextDocument): string[] {
  return workspace.getConfiguration("esorun", document).get<string[]>("runOptions", []);
}
