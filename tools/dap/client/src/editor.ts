import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { TestContext } from "node:test";

import { DebugClient } from "@vscode/debugadapter-testsupport";
import type { DebugProtocol } from "@vscode/debugprotocol";

export const quern = resolve(process.env.QUERN ?? "../../../target/debug/quern");
export const thread = { threadId: 1 };

type Motion = "continue" | "next" | "stepIn" | "stepOut" | "stepBack" | "reverseContinue" | "pause";
type Request = Motion | "configurationDone" | "restart";
type Stop = DebugProtocol.StoppedEvent["body"];

/** A client of one `quern dap`, with a program in a folder of its own. */
export class Editor extends DebugClient {
  readonly folder = mkdtempSync(join(tmpdir(), "quern dap ž "));
  readonly program: string;
  /** All that has been printed, by its category. */
  readonly printed = { stdout: "", stderr: "", console: "" };

  private constructor(
    ending: string,
    private readonly text: string,
  ) {
    super(quern, "dap", "quern");
    // This only turns a hang into a failure.
    this.defaultTimeout = 60_000;
    this.program = this.write(`program.${ending}`, text);
    this.on("output", ({ body }: DebugProtocol.OutputEvent) => {
      this.printed[body.category as keyof Editor["printed"]] += body.output;
    });
  }

  static async open(test: TestContext, ending: string, text: string): Promise<Editor> {
    const editor = new Editor(ending, text);
    await editor.start();
    test.after(async () => {
      await editor.stop();
      rmSync(editor.folder, { recursive: true });
    });
    return editor;
  }

  /** The program is then ready for breakpoints, and starts at `configurationDone`. */
  static async launched(test: TestContext, ending: string, text: string, options = {}): Promise<Editor> {
    const editor = await Editor.open(test, ending, text);
    await Promise.all([editor.waitForEvent("initialized"), editor.launch({ program: editor.program, ...options })]);
    return editor;
  }

  /** In place of the library's, whose timer would keep the process alive after the event. */
  override waitForEvent(name: string): Promise<DebugProtocol.Event> {
    return new Promise((resolve, reject) => {
      setTimeout(reject, this.defaultTimeout, new Error(`no ${name} event came`)).unref();
      this.once(name, resolve);
    });
  }

  write(name: string, text: string): string {
    const path = join(this.folder, name);
    writeFileSync(path, text);
    return path;
  }

  line(mark: string): number {
    const index = this.text.split("\n").findIndex((line) => line.includes(`@${mark}`));
    assert.notEqual(index, -1, `no line has @${mark}`);
    return index + 1;
  }

  async setLines(...breakpoints: DebugProtocol.SourceBreakpoint[]): Promise<DebugProtocol.Breakpoint[]> {
    return (await this.setBreakpointsRequest({ source: { path: this.program }, breakpoints })).body.breakpoints;
  }

  /** Runs to a line, and leaves no breakpoint there. */
  async runTo(mark: string, request: Request = "configurationDone"): Promise<void> {
    await this.setLines({ line: this.line(mark) });
    await this.stops(request, "breakpoint", mark);
    await this.setLines();
  }

  /** Sends a request, and checks why the program then stops, and where. */
  async stops(request: Request, reason: string, mark?: string): Promise<Stop> {
    const [event] = await Promise.all([this.waitForEvent("stopped"), this.send(request, thread)]);
    const stop = event.body as Stop;
    assert.deepEqual([stop.reason, stop.threadId], [reason, 1]);
    if (mark !== undefined) {
      assert.equal((await this.top()).line, this.line(mark), `${request} should stop at @${mark}`);
    }
    return stop;
  }

  /** Gives the status that the program exits with after a request. */
  async exits(request: Request | (() => Promise<unknown>)): Promise<number> {
    const [exited] = await Promise.all([
      this.waitForEvent("exited"),
      this.waitForEvent("terminated"),
      typeof request === "string" ? this.send(request, thread) : request(),
    ]);
    return (exited as DebugProtocol.ExitedEvent).body.exitCode;
  }

  async untilPrinted(category: keyof Editor["printed"], text: string): Promise<void> {
    while (!this.printed[category].includes(text)) {
      await this.waitForEvent("output");
    }
  }

  async frames(page = {}): Promise<DebugProtocol.StackFrame[]> {
    return (await this.stackTraceRequest({ ...thread, ...page })).body.stackFrames;
  }

  async top(): Promise<DebugProtocol.StackFrame> {
    return first(await this.frames());
  }

  async scopes(): Promise<DebugProtocol.Scope[]> {
    return (await this.scopesRequest({ frameId: (await this.top()).id })).body.scopes;
  }

  async children({ variablesReference }: { variablesReference: number }, page = {}): Promise<DebugProtocol.Variable[]> {
    return (await this.variablesRequest({ variablesReference, ...page })).body.variables;
  }

  /** Every variable of the innermost frame, however deep, with the reference of its parent. */
  async variables(): Promise<(DebugProtocol.Variable & { parent: number })[]> {
    const parents = (await this.scopes()).map((scope) => scope.variablesReference);
    const found = [];
    for (const parent of parents) {
      const children = await this.children({ variablesReference: parent });
      found.push(...children.map((child) => ({ ...child, parent })));
      parents.push(...children.map((child) => child.variablesReference).filter((reference) => reference > 0));
    }
    return found;
  }

  async number(expression: string, frameId?: number): Promise<number> {
    return parseFloat((await this.evaluateRequest({ expression, frameId, context: "watch" })).body.result);
  }

  async type(expression: string): Promise<void> {
    await this.evaluateRequest({ expression, context: "repl" });
  }
}

export function first<T>(items: T[]): T {
  const [item] = items;
  assert.ok(item !== undefined, "the list is empty");
  return item;
}
