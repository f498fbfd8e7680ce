// Connects VS Code to the esorun command. No rule of a language is written here.

import { commands, workspace, type ExtensionContext } from "vscode";
import { launch, type Language } from "./launch";
import { Server } from "./server";

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const manifest = context.extension.packageJSON as { contributes: { languages: Language[] } };
  const { languages } = manifest.contributes;
  server = new Server(languages.map((language) => language.id));
  context.subscriptions.push(
    commands.registerCommand("esorun.run", () => launch("run", languages)),
    commands.registerCommand("esorun.debug", () => launch("debug", languages)),
    commands.registerCommand("esorun.restart", () => server?.restart()),
    workspace.onDidChangeConfiguration(async (change) => {
      const settings = ["esorun.path", "esorun.serverOptions"];
      if (settings.some((setting) => change.affectsConfiguration(setting))) {
        await server?.restart();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
