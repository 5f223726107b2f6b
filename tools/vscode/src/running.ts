/** Running the open file in a terminal, or under the debugger. */

import { dirname } from "node:path";

import * as vscode from "vscode";

import { chosenExtensions, extensionOptions, findQuern } from "./command";
import { type Language, LANGUAGES } from "./languages";

interface OpenFile {
  document: vscode.TextDocument;
  language: Language;
}

/** The commands read the file from disk, so it is saved first. */
async function savedFile(): Promise<OpenFile | undefined> {
  const document = vscode.window.activeTextEditor?.document;
  const language = LANGUAGES.get(document?.languageId ?? "");
  if (!document || !language) {
    void vscode.window.showErrorMessage("Open a program in one of Quern's languages first.");
  } else if (document.uri.scheme !== "file") {
    void vscode.window.showErrorMessage("Save this program as a file first.");
  } else if (!document.isDirty || (await document.save())) {
    return { document, language };
  }
  return undefined;
}

export async function runFile(): Promise<void> {
  const file = await savedFile();
  const quern = file && findQuern();
  if (!file || !quern) return;
  // No shell sees the name. It is left to VS Code to fill in, which would expand any `${…}` in it.
  const args = [
    "run",
    "${file}",
    `--lang=${file.language.option}`,
    ...extensionOptions(file.document.languageId),
  ];
  const execution = new vscode.ProcessExecution(quern, args, { cwd: "${fileDirname}" });
  const task = new vscode.Task(
    { type: "quern" },
    vscode.TaskScope.Workspace,
    "Run",
    "Quern",
    execution,
    [],
  );
  task.presentationOptions = { clear: true, focus: true, echo: false, showReuseMessage: false };
  await vscode.tasks.executeTask(task);
}

export const debugConfigurations: vscode.DebugConfigurationProvider = {
  /** F5 without a `launch.json` gives an empty configuration. */
  async resolveDebugConfiguration(_, given): Promise<vscode.DebugConfiguration | undefined> {
    if (given.type) return given;
    const file = await savedFile();
    return (
      file && {
        ...given,
        type: "quern",
        request: "launch",
        name: "Debug this file",
        program: "${file}",
        lang: file.language.option,
      }
    );
  },

  resolveDebugConfigurationWithSubstitutedVariables(
    folder,
    given,
  ): vscode.DebugConfiguration | undefined {
    const cwd = folder?.uri.fsPath ?? dirname(String(given.program));
    return findQuern()
      ? {
          cwd,
          extensions: chosenExtensions(),
          internalConsoleOptions: "openOnSessionStart",
          ...given,
        }
      : undefined;
  },
};

export const debugAdapters: vscode.DebugAdapterDescriptorFactory = {
  createDebugAdapterDescriptor(): vscode.DebugAdapterExecutable | undefined {
    const quern = findQuern();
    return quern ? new vscode.DebugAdapterExecutable(quern, ["dap"]) : undefined;
  },
};
