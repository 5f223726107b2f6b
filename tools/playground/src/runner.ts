/**
 * Runs or debugs a program in a worker of its own.
 *
 * The page asks for each slice of the run, so a flood of output cannot pile up. To stop is to end the worker.
 */

import type { MotionName, Progress } from "../wasm/pkg/quern";
import { reasonOf } from "./dom";
import { LANGUAGES } from "./program/languages";
import type { Program } from "./program/program";
import type { Slice } from "./worker/api";
import { QuernWorker, Stopped } from "./worker/client";

/** A longer time would make `setTimeout` wait not at all. */
const MAX_TIMEOUT = 2 ** 31 - 1;

/** A program that waits for a delay counts as running. */
export type Status =
  | Exclude<Progress, { kind: "waiting" }>
  | { kind: "stopped" }
  | { kind: "aborted"; reason: string };

export interface RunListener {
  onSlice(slice: Slice): void;
  onStatus(status: Status, run: Run): void;
}

export class Run {
  readonly worker = new QuernWorker();
  status: Status = { kind: "running" };
  /** A program under the debugger lives on after its end, as it can go backwards. */
  isAlive = true;
  private isPauseWanted = false;
  private wake?: () => void;

  constructor(
    readonly program: Program,
    readonly debugs: boolean,
    private readonly listener: RunListener,
  ) {}

  get isMoving(): boolean {
    return this.isAlive && ["running", "wantsInput"].includes(this.status.kind);
  }

  start(): void {
    const { text, language, extensions, width, height, input } = this.program;
    const seed = Math.floor(Math.random() * 2 ** 32);
    this.attempt(async () => {
      await this.worker.call(
        "start",
        { source: { text, language, extensions }, width, height, seed },
        this.debugs,
      );
      // Without any input given beforehand, the user is asked for it line by line.
      if (input !== "")
        await Promise.all([this.worker.call("feed", input), this.worker.call("feed", undefined)]);
      if (this.debugs) await this.worker.call("go", "continue", true);
    });
  }

  /** Without a text, this ends the input. */
  feed(text: string | undefined): void {
    if (this.status.kind === "wantsInput") this.attempt(() => this.worker.call("feed", text));
    // What is typed ahead waits in the machine. If the worker fails, the run's own loop says so.
    else this.worker.call("feed", text).catch(() => undefined);
  }

  go(motion: MotionName, isBackwards: boolean): void {
    if (this.debugs && this.isAlive && !this.isMoving)
      this.attempt(() => this.worker.call("go", motion, isBackwards));
  }

  pause(): void {
    if (!this.debugs || !this.isMoving) return;
    this.isPauseWanted = true;
    this.wake?.();
    if (this.status.kind === "wantsInput") this.attempt(() => Promise.resolve());
  }

  stop(): void {
    if (this.isAlive) this.end({ kind: "stopped" });
  }

  /** Has `prepare` done, and then runs on until the program pauses or ends. */
  private attempt(prepare: () => Promise<void>): void {
    this.setStatus({ kind: "running" });
    prepare()
      .then(() => this.runOn())
      .catch((error: unknown) => {
        if (!(error instanceof Stopped)) this.end({ kind: "aborted", reason: reasonOf(error) });
      });
  }

  private async runOn(): Promise<void> {
    const { hasDisplay = false } = LANGUAGES[this.program.language];
    for (;;) {
      if (this.isPauseWanted) await this.worker.call("pause");
      const slice = await this.worker.call("advance", hasDisplay);
      const { progress } = slice;
      this.listener.onSlice(slice);
      if (progress.kind === "waiting") await this.sleep(progress.milliseconds);
      if (progress.kind === "waiting" || progress.kind === "running") continue;
      this.isPauseWanted = false;
      if (this.debugs || progress.kind === "wantsInput") this.setStatus(progress);
      else this.end(progress);
      return;
    }
  }

  private sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      if (milliseconds === 0 || this.isPauseWanted) resolve();
      else setTimeout(resolve, Math.min(milliseconds, MAX_TIMEOUT));
    });
  }

  private end(status: Status): void {
    this.isAlive = false;
    this.worker.stop();
    this.setStatus(status);
  }

  private setStatus(status: Status): void {
    this.status = status;
    this.listener.onStatus(status, this);
  }
}
