/** Starts and stops runs, and shows each in the console, the debugger and the editor. */

import { byId, setEnabled } from "./dom";
import type { Editor } from "./editor/editor";
import type { Program } from "./program/program";
import { Run, type RunListener, type Status } from "./runner";
import { Console } from "./views/console";
import { DebuggerView, ignoreEnd } from "./views/debugger";
import type { Slice } from "./worker/api";

export class RunControls implements RunListener {
  private run?: Run;
  private readonly console = new Console((text) => this.run?.feed(text));
  private readonly debugger = new DebuggerView((line) => {
    this.editor.showRun(line, this.run?.status.kind === "failed");
  });
  /** The debugger gets the breakpoints when it first stands still. */
  private hasBreakpoints = false;

  constructor(private readonly editor: Editor) {}

  start(program: Program, debugs: boolean): void {
    this.clear(program);
    this.hasBreakpoints = false;
    this.run = new Run(program, debugs, this);
    this.run.start();
  }

  stop(): void {
    this.run?.stop();
  }

  clear(program: Program): void {
    this.stop();
    this.console.clear(program);
  }

  /** The debugger's lines would no longer be the editor's. A plain run may go on. */
  onEdit(): void {
    if (this.run?.debugs) this.stop();
  }

  /** A breakpoint on a line without code moves to the next line that has some. */
  sendBreakpoints(): void {
    if (!this.run?.debugs || !this.run.isAlive) return;
    const wanted = this.editor.breakpoints;
    this.run.worker.call("setBreakpoints", wanted).then((lines) => {
      if (String(wanted) === String(this.editor.breakpoints)) this.editor.breakpoints = lines;
    }, ignoreEnd);
  }

  onSlice(slice: Slice): void {
    this.console.showSlice(slice);
  }

  onStatus(status: Status, run: Run): void {
    this.console.showStatus(status, run);
    setEnabled(byId("stop", HTMLElement), run.isAlive);
    if (status.kind === "paused" && !this.hasBreakpoints) {
      this.hasBreakpoints = true;
      this.sendBreakpoints();
    }
    const failedLine =
      status.kind === "failed" && run.program.text === this.editor.text
        ? status.problem?.line
        : undefined;
    // An edit may have ended the run, and the editor takes no change while it reports one.
    queueMicrotask(() => {
      this.editor.showRun(failedLine, true);
    });
    this.debugger.show(run).catch(ignoreEnd);
  }
}
