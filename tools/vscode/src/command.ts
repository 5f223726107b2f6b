/** Finding the `quern` command, and the options that the settings ask for. */

import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve } from "node:path";

import * as vscode from "vscode";
import which from "which";

const HOW_TO_INSTALL =
  'To install it, get Rust, and run "cargo install --locked --path ." in the folder of Quern\'s source.';

/** The command's path. If there is none, the user is told what to do about that. */
export function findQuern(): string | undefined {
  const setting = vscode.workspace.getConfiguration("quern").get<string>("path", "").trim();
  const found = candidates(setting).find((path) => which.sync(path, { nothrow: true }));
  if (found) return which.sync(found);
  void explainAbsence(
    setting
      ? `The setting quern.path is "${setting}", but no program is there.`
      : "The quern command is not on the PATH.",
  );
  return undefined;
}

/** Whole paths, because Windows would look for a bare name in the open folder first. */
function candidates(setting: string): string[] {
  const name = setting.replace(/^~(?=[\\/])/, homedir()) || "quern";
  if (/[\\/]/.test(name))
    return [resolve(vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir(), name)];
  // An editor that is started from a desktop may lack what the shell adds to the PATH.
  const folders = [...(process.env.PATH ?? "").split(delimiter), join(homedir(), ".cargo", "bin")];
  return folders.filter((folder) => isAbsolute(folder)).map((folder) => join(folder, name));
}

async function explainAbsence(what: string): Promise<void> {
  const [setPath, retry] = ["Set its path", "Try again"];
  const choice = await vscode.window.showErrorMessage(`${what} ${HOW_TO_INSTALL}`, setPath, retry);
  if (choice === setPath)
    await vscode.commands.executeCommand("workbench.action.openSettings", "quern.path");
  if (choice === retry) await vscode.commands.executeCommand("quern.restart");
}

export function chosenExtensions(): string[] {
  return vscode.workspace.getConfiguration("quern").get<string[]>("extensions", []);
}

/** The commands warn of these options unless the language is VYPlanguage. */
export function extensionOptions(languageId: string): string[] {
  const extensions = chosenExtensions();
  if (languageId !== "vyp") return [];
  return extensions.length === 0 ? ["--base"] : [`--extensions=${extensions.join(",")}`];
}
