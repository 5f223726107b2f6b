/** A program in a link's fragment, which a browser never sends to the server. docs/playground.md has the format. */

import { type Program, programFrom } from "./program";

const PREFIX = "#v1.";
/** A short link could otherwise unpack to gigabytes. */
const MAX_BYTES = 8 << 20;
const TOO_LARGE = "the program is larger than 8 MiB";

export async function fragmentOf(program: Program): Promise<string> {
  const json = new Blob([JSON.stringify(program)]);
  if (json.size > MAX_BYTES) throw new RangeError(TOO_LARGE);
  const packed = await new Response(
    json.stream().pipeThrough(new CompressionStream("deflate-raw")),
  ).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join("");
  return PREFIX + btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function programIn(fragment: string): Promise<Program> {
  if (!fragment.startsWith(PREFIX)) {
    throw new Error(
      /^#v\d+\./.test(fragment) ? "a newer playground made it" : "it holds no program",
    );
  }
  const program = await unpack(fragment.slice(PREFIX.length)).then(
    programFrom,
    (error: unknown) => {
      if (error instanceof RangeError) throw error;
      return undefined;
    },
  );
  if (!program) throw new Error("it is damaged, or was cut short when it was copied");
  return program;
}

async function unpack(base64: string): Promise<unknown> {
  const binary = atob(base64.replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      size += chunk.length;
      if (size > MAX_BYTES) controller.terminate();
      else controller.enqueue(chunk);
    },
  });
  const packed = new Blob([
    Uint8Array.from(binary, (character) => character.charCodeAt(0)),
  ]).stream();
  const json = await new Response(
    packed.pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit),
  ).text();
  if (size > MAX_BYTES) throw new RangeError(TOO_LARGE);
  return JSON.parse(json);
}
