/** A program's target code, in a read-only document that follows the edits. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";

import * as vscode from "vscode";

import { extensionOptions, findQuern } from "./command";
import { LANGUAGES } from "./languages";

export const SCHEME = "quern-target";
const PAUSE_MILLISECONDS = 300;

export class TargetCode implements vscode.TextDocumentContentProvider {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  /** By the address of its document. It stays in sight while the source has errors. */
  private readonly lastCode = new Map<string, string>();
  private timer?: NodeJS.Timeout;

  async show(): Promise<void> {
    const source = vscode.window.activeTextEditor?.document;
    const uri = source && uriFor(source);
    const quern = uri && findQuern();
    if (!source || !uri || !quern) return;
    try {
      this.lastCode.set(uri.toString(), await build(quern, source));
    } catch (error) {
      void vscode.window.showErrorMessage(`There is no target code. ${(error as Error).message}`);
      return;
    }
    this.changes.fire(uri);
    await vscode.window.showTextDocument(uri, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
      preview: false,
    });
  }

  onEdit(source: vscode.TextDocument): void {
    const uri = uriFor(source);
    if (!uri || !this.lastCode.has(uri.toString())) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(this.changes.fire.bind(this.changes, uri), PAUSE_MILLISECONDS);
  }

  onClose({ uri, isClosed }: vscode.TextDocument): void {
    // A change of language is reported as closing too.
    if (isClosed) this.lastCode.delete(uri.toString());
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const source = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri.query));
    const former = this.lastCode.get(uri.toString()) ?? "";
    const quern = findQuern();
    const code = quern ? await build(quern, source).catch(() => former) : former;
    this.lastCode.set(uri.toString(), code);
    return code;
  }
}

/** Its ending gives the document its language, and its query holds the source's address. */
function uriFor({ uri, languageId }: vscode.TextDocument): vscode.Uri | undefined {
  const ending = LANGUAGES.get(languageId)?.targetEnding;
  if (!ending) return undefined;
  return vscode.Uri.from({
    scheme: SCHEME,
    path: `${uri.path.replace(/\.\w*$/, "")}.${ending}`,
    query: uri.toString(),
  });
}

/** Compiles the editor's text, saved or not. It fails with the first line of the first error. */
async function build(quern: string, source: vscode.TextDocument): Promise<string> {
  const { languageId } = source;
  const child = spawn(quern, [
    "build",
    "-",
    "-o",
    "-",
    "--annotate",
    `--lang=${languageId}`,
    ...extensionOptions(languageId),
  ]);
  // If the command ends before it has read all, its status says why.
  child.stdin.on("error", () => undefined).end(source.getText());
  const [code, messages] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  if (child.exitCode !== 0)
    throw new Error(/^error.*/m.exec(messages)?.[0].replace(/^error\S*/, "The first error is:"));
  return code;
}
