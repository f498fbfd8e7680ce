// Starting and stopping `esorun lsp`.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { commands, window, workspace } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import * as settings from "./settings";

export class Server {
  private client: LanguageClient | undefined;
  /** Each start and stop waits for the one before. */
  private latest: Promise<void> = Promise.resolve();
  private readonly outputChannel = window.createOutputChannel("esorun", { log: true });

  constructor(private readonly languages: string[]) {}

  restart(): Promise<void> {
    void this.stop();
    return this.enqueue(() => this.start());
  }

  stop(): Promise<void> {
    return this.enqueue(async () => {
      const client = this.client;
      this.client = undefined;
      await client?.dispose();
    });
  }

  private enqueue(step: () => Promise<void>): Promise<void> {
    this.latest = this.latest.then(step).catch((error: unknown) => {
      this.outputChannel.error(String(error));
    });
    return this.latest;
  }

  private async start(): Promise<void> {
    const cwd = workspace.workspaceFolders?.[0]?.uri.fsPath;
    const args = ["lsp", ...settings.serverOptions()];
    let command: string;
    try {
      command = settings.command(cwd);
      // The client would only say that the connection closed, and that several times.
      await promisify(execFile)(command, [...args, "--stdio", "--help"], { cwd, timeout: 10_000 });
    } catch (error) {
      void explainFailure();
      throw error;
    }
    const documentSelector = this.languages.flatMap((language) =>
      ["file", "untitled"].map((scheme) => ({ language, scheme })),
    );
    this.client = new LanguageClient(
      "esorun",
      { command, args, transport: TransportKind.stdio },
      { documentSelector, outputChannel: this.outputChannel },
    );
    await this.client.start();
  }
}

async function explainFailure(): Promise<void> {
  const message =
    "The language server does not start. Install esorun, or correct its settings. " +
    'The output channel "esorun" has the cause.';
  if (await window.showErrorMessage(message, "Open Settings")) {
    await commands.executeCommand("workbench.action.openSettings", "esorun");
  }
}
