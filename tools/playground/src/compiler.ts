/** Keeps a worker's copy of the text up to date, and asks it questions. */

import type { Checked, Source } from "../wasm/pkg/quern";
import { reasonOf } from "./dom";
import { Crash, QuernWorker } from "./worker/client";
import type { Arguments, Method, Result } from "./worker/messages";

export interface CompilerListener {
  onChecked(checked: Checked): void;
  /** The text could not be checked at all. The next edit is tried afresh. */
  onFailure(reason: string): void;
}

export class Compiler {
  private worker = new QuernWorker();
  private source?: Source;
  /** Tells whether the worker has taken the latest text. */
  private updated: Promise<boolean> = Promise.resolve(false);

  constructor(private readonly listener: CompilerListener) {}

  /** Of the texts that come while the worker is busy, it sees only the last. */
  setSource(source: Source): void {
    this.source = source;
    this.updated = this.updated.then(() => source === this.source && this.update(source));
  }

  /** Gives nothing if the text has changed meanwhile, as the answer's offsets would be wrong. */
  async ask<M extends Method>(method: M, ...args: Arguments<M>): Promise<Result<M> | undefined> {
    const source = this.source;
    if (!(await this.updated) || source !== this.source) return undefined;
    const result = await this.call(method, ...args);
    return source === this.source ? result : undefined;
  }

  /** For an answer that the page can do without, such as a tooltip. */
  tryAsking<M extends Method>(method: M, ...args: Arguments<M>): Promise<Result<M> | undefined> {
    return this.ask(method, ...args).catch(() => undefined);
  }

  /** For a question that is not about the text. */
  async call<M extends Method>(method: M, ...args: Arguments<M>): Promise<Result<M>> {
    const { worker, source } = this;
    try {
      return await worker.call(method, ...args);
    } catch (error) {
      if (error instanceof Crash && worker === this.worker) {
        this.worker = new QuernWorker();
        // Nobody is told of this update, or they would ask the fatal question again.
        if (method !== "update" && source)
          this.worker.call("update", source).catch(() => undefined);
      }
      throw error;
    }
  }

  private async update(source: Source): Promise<boolean> {
    try {
      const checked = await this.call("update", source);
      if (source === this.source) this.listener.onChecked(checked);
      return true;
    } catch (error) {
      if (source === this.source) this.listener.onFailure(reasonOf(error));
      return false;
    }
  }
}
