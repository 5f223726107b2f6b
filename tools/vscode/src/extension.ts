/** Connects VS Code with the `quern` command, which does all the work. */

import * as vscode from "vscode";

import { hiddenLanguage, LANGUAGES } from "./languages";
import { debugAdapters, debugConfigurations, runFile } from "./running";
import { Server } from "./server";
import { SCHEME, TargetCode } from "./target-code";

/** So many lines are enough to tell a file's language. */
const START = new vscode.Range(0, 0, 100, 0);

const server = new Server();
/** The files whose language has been looked into. If the user then chooses another, that stands. */
const examined = new Set<string>();

export function activate({ subscriptions }: vscode.ExtensionContext): void {
  const { commands, debug, workspace } = vscode;
  const targetCode = new TargetCode();
  subscriptions.push(
    commands.registerCommand("quern.run", runFile),
    commands.registerCommand("quern.showTargetCode", targetCode.show.bind(targetCode)),
    commands.registerCommand("quern.restart", server.restart.bind(server)),
    debug.registerDebugConfigurationProvider("quern", debugConfigurations),
    debug.registerDebugAdapterDescriptorFactory("quern", debugAdapters),
    workspace.registerTextDocumentContentProvider(SCHEME, targetCode),
    workspace.onDidOpenTextDocument(onOpen),
    workspace.onDidCloseTextDocument((document) => {
      targetCode.onClose(document);
      if (document.isClosed) examined.delete(document.uri.toString());
    }),
    workspace.onDidChangeTextDocument(({ document }) => {
      targetCode.onEdit(document);
    }),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("quern")) server.onSettingsChanged();
    }),
  );
  workspace.textDocuments.forEach(onOpen);
}

export function deactivate(): Promise<void> {
  return server.stop();
}

function onOpen(document: vscode.TextDocument): void {
  const address = document.uri.toString();
  const hidden = examined.has(address)
    ? undefined
    : hiddenLanguage(document.languageId, document.getText(START));
  examined.add(address);
  if (hidden) void vscode.languages.setTextDocumentLanguage(document, hidden);
  if (LANGUAGES.has(document.languageId)) server.need();
}
