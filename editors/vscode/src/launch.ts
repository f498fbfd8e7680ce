// Running or debugging the active file, in a terminal.

import { dirname, extname } from "node:path";
import { ProcessExecution, Task, TaskScope, tasks, window, workspace } from "vscode";
import type { TextDocument } from "vscode";
import * as settings from "./settings";

/** As `package.json` declares it. */
export interface Language {
  id: string;
  extensions: string[];
}

export async function launch(subcommand: "run" | "debug", languages: Language[]): Promise<void> {
  const document = window.activeTextEditor?.document;
  if (!document || document.isUntitled) {
    void window.showErrorMessage("Save the program as a file first.");
    return;
  }
  // No shell is involved, but VS Code would fill in its own variables, and some of those run commands.
  if (document.fileName.includes("${")) {
    void window.showErrorMessage("VS Code cannot pass on a path that holds ${. Use a terminal.");
    return;
  }
  // It may import the others.
  const isProgram = (open: TextDocument): boolean =>
    languages.some((language) => language.id === open.languageId) && !open.isUntitled;
  const unsaved = workspace.textDocuments.filter((open) => open.isDirty && isProgram(open));
  if ((await Promise.all(unsaved.map((open) => open.save()))).includes(false)) {
    return;
  }

  const options = [...languageOption(document, languages), ...settings.runOptions(document)];
  const args = [subcommand, ...options, document.fileName];
  const folder = workspace.getWorkspaceFolder(document.uri);
  const cwd = folder?.uri.fsPath ?? dirname(document.fileName);
  const execution = new ProcessExecution(settings.command(cwd), args, { cwd });
  const definition = { type: "esorun", subcommand };
  const task = new Task(definition, folder ?? TaskScope.Workspace, subcommand, "esorun", execution);
  task.presentationOptions = { clear: true, focus: true };
  await tasks.executeTask(task);
}

/** `--lang` wins over the `#!` line and the extension, so it is given only if neither has a say. */
function languageOption(document: TextDocument, languages: Language[]): string[] {
  const extension = extname(document.fileName).toLowerCase();
  const isNamed =
    /^#!.*esorun.*\s(--lang|-l)/.test(document.lineAt(0).text) ||
    languages.some((language) => language.extensions.includes(extension));
  return isNamed ? [] : ["--lang", document.languageId];
}
