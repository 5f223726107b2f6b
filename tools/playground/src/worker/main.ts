/** A worker's loop: it answers each request, and tells a refusal from a crash. */

import { lastPanic } from "../../wasm/pkg/quern";
import { api } from "./api";
import type { Reply, Request } from "./messages";

addEventListener("message", ({ data: { method, args } }: MessageEvent<Request>): void => {
  postMessage(answer(() => (api[method] as (...args: unknown[]) => unknown)(...args)));
});

function answer(work: () => unknown): Reply {
  try {
    return { result: work() };
  } catch (error) {
    // The library's own errors are plain ones. Any other has cut its code short in the middle.
    return error instanceof Error && error.name === "Error"
      ? { refusal: error.message }
      : { crash: causeOf(error) };
  }
}

function causeOf(error: unknown): string {
  const text = String(error);
  if (/call stack|recursion/i.test(text)) {
    return "Quern ran out of stack, of which a browser allows little. Is there a very long or very deep expression?";
  }
  const panic = error instanceof WebAssembly.RuntimeError ? lastPanic() : undefined;
  // Rust aborts without a panic when it cannot allocate.
  if (panic === undefined && /unreachable|memory|allocat/i.test(text))
    return "Quern ran out of memory.";
  return `Quern has a bug. Please report it, with this program. (${panic ?? text})`;
}
