/** The page's end of a worker. */

import moduleUrl from "../../wasm/pkg/quern_bg.wasm?url";
import { reasonOf } from "../dom";
import type { Arguments, Method, Reply, Result } from "./messages";

/** The worker has failed, and has been ended. */
export class Crash extends Error {}

/** The page has ended the worker, and wants no more answers. */
export class Stopped extends Error {}

interface Waiter {
  resolve: (result: unknown) => void;
  reject: (error: Error) => void;
}

/** It is compiled once, and serves every worker. Not every host sends it with the type that streaming needs. */
const compiled: Promise<WebAssembly.Module> = fetch(moduleUrl).then(async (response) => {
  if (!response.ok) throw new Error(`the server answered ${String(response.status)}`);
  const isTyped = response.headers.get("Content-Type") === "application/wasm";
  return isTyped
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
});

export class QuernWorker {
  private readonly worker = new Worker(new URL("./main.ts", import.meta.url), { type: "module" });
  private readonly waiters: Waiter[] = [];
  private readonly loaded: Promise<unknown>;
  private ending?: Error;

  constructor() {
    this.worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      this.receive(data);
    });
    this.worker.addEventListener("error", () => {
      this.end(new Crash("Quern's worker could not be started."));
    });
    this.loaded = compiled
      .then((module) => this.send("load", [module]))
      .catch((error: unknown) => {
        this.end(new Crash(`Quern could not be loaded: ${reasonOf(error)}`));
      });
  }

  async call<M extends Method>(method: M, ...args: Arguments<M>): Promise<Result<M>> {
    await this.loaded;
    return (await this.send(method, args)) as Result<M>;
  }

  /** This works whatever the worker is doing, and frees its memory. */
  stop(): void {
    this.end(new Stopped());
  }

  private send(method: Method, args: unknown[]): Promise<unknown> {
    if (this.ending) return Promise.reject(this.ending);
    this.worker.postMessage({ method, args });
    return new Promise((resolve, reject) => this.waiters.push({ resolve, reject }));
  }

  private receive(reply: Reply): void {
    if ("crash" in reply) this.end(new Crash(reply.crash));
    else if ("refusal" in reply) this.waiters.shift()?.reject(new Error(reply.refusal));
    else this.waiters.shift()?.resolve(reply.result);
  }

  private end(why: Error): void {
    this.ending ??= why;
    this.worker.terminate();
    for (const waiter of this.waiters.splice(0)) waiter.reject(this.ending);
  }
}
