/** The language server, which is started once a file needs it. */

import { LanguageClient } from "vscode-languageclient/node";

import { extensionOptions, findQuern } from "./command";
import { LANGUAGES } from "./languages";

export class Server {
  private client?: LanguageClient;
  private isWanted = false;
  /** Starting and stopping take turns, as the settings may change at any moment. */
  private turn: Promise<void> = Promise.resolve();

  need(): void {
    if (!this.isWanted) void this.restart();
  }

  onSettingsChanged(): void {
    if (this.isWanted) void this.restart();
  }

  restart(): Promise<void> {
    this.isWanted = true;
    this.turn = this.stop().then(this.start.bind(this));
    return this.turn;
  }

  async stop(): Promise<void> {
    await this.turn;
    const { client } = this;
    this.client = undefined;
    // A server that has failed cannot be stopped, and need not be.
    await client?.dispose().catch(() => undefined);
  }

  private async start(): Promise<void> {
    const command = findQuern();
    if (!command) return;
    const documentSelector = [...LANGUAGES.keys()].map((language) => ({ language }));
    this.client = new LanguageClient(
      "quern",
      "Quern",
      { command, args: ["lsp", ...extensionOptions("vyp")] },
      { documentSelector },
    );
    // The client tells the user itself if this fails.
    await this.client.start().catch(() => undefined);
  }
}
