/** What the page can ask of a worker. One worker holds the document, and each run gets another. */

import * as quern from "../../wasm/pkg/quern";
import { Tail } from "../tail";

/** A worker answers at least this often while a program runs. */
const SLICE_MILLISECONDS = 12;

export interface Slice {
  progress: quern.Progress;
  printed: quern.Printed[];
  /** How many characters of a flood came before `printed`. */
  dropped: number;
  /** Only the languages that draw have them. */
  pixels?: Uint8Array;
}

let document: quern.Document;
let machine: quern.Run | quern.Session;

function session(): quern.Session {
  if (!(machine instanceof quern.Session)) throw new Error("the program is not being debugged");
  return machine;
}

function advance(hasDisplay: boolean): Slice {
  const deadline = performance.now() + SLICE_MILLISECONDS;
  const tail = new Tail();
  for (;;) {
    const progress = machine.advance();
    tail.add(machine.takeOutput());
    if (progress.kind !== "running" || performance.now() > deadline) {
      const pixels = hasDisplay ? machine.pixels() : undefined;
      return { progress, printed: tail.parts, dropped: tail.dropped, pixels };
    }
  }
}

export const api = {
  load(module: WebAssembly.Module): void {
    quern.initSync({ module });
    document = new quern.Document();
  },
  openFile: quern.openFile,
  recognise: quern.recognise,

  update: (source: quern.Source): quern.Checked => document.update(source),
  work: (hasErrors: boolean): quern.Work[] => document.work(hasErrors),
  highlights: (from: number, to: number): quern.Highlight[] => document.highlights(from, to),
  namedAt: (offset: number): quern.Named | undefined => document.namedAt(offset),
  completions: (offset: number): quern.Completion[] => document.completions(offset),
  repairs: (problem: number): quern.Change[] => document.repairs(problem),
  format: (): quern.Change[] => document.format(),
  listing: (stage: quern.StageName): quern.Listing => document.listing(stage),
  graphs: (): quern.Graph[] => document.graphs(),

  start(launch: quern.Launch, debugs: boolean): void {
    machine = debugs ? new quern.Session(launch) : new quern.Run(launch);
  },
  advance,
  feed(text: string | undefined): void {
    machine.feed(text);
  },
  go(motion: quern.MotionName, isBackwards: boolean): void {
    session().go(motion, isBackwards);
  },
  pause(): void {
    session().pause();
  },
  setBreakpoints: (lines: number[]): number[] => [
    ...session().setBreakpoints(Uint32Array.from(lines)),
  ],
  whereabouts: (): quern.Whereabouts => session().whereabouts(),
  scopes: (frame: number): quern.Variable[] => session().scopes(frame),
  children: (handle: number, from: number, to: number): quern.Variable[] =>
    session().children(handle, from, to),
};

export type Api = typeof api;
