/** What a run shows: its output, its display, how it ended, and its request for input. */

import { byId, counted, element } from "../dom";
import type { Program } from "../program/program";
import type { Run, Status } from "../runner";
import { Tail } from "../tail";
import type { Slice } from "../worker/api";

/** While a program runs, its output is laid out only this often. */
const REDRAW_MILLISECONDS = 80;

export class Console {
  private readonly scroller = byId("console", HTMLElement);
  private readonly output = byId("output", HTMLElement);
  private readonly report = byId("report", HTMLElement);
  private readonly prompt = byId("prompt", HTMLFormElement);
  private readonly canvas = byId("display", HTMLCanvasElement);
  private tail = new Tail();
  private timer?: number;

  /** `feed` gets a line of input, or nothing for its end. */
  constructor(feed: (text: string | undefined) => void) {
    const line = byId("prompt-line", HTMLInputElement);
    const enter = (text: string): void => {
      this.tail.add([{ text, isStandard: false }]);
      this.redraw(true);
      feed(text);
    };
    this.prompt.addEventListener("submit", (event) => {
      event.preventDefault();
      enter(`${line.value}\n`);
      line.value = "";
    });
    // The field would join several pasted lines into one.
    line.addEventListener("paste", (event) => {
      const lines = (event.clipboardData?.getData("text") ?? "").split(/\r?\n/);
      if (lines.length === 1) return;
      event.preventDefault();
      const unfinished = lines.pop() ?? "";
      enter(`${line.value}${lines.join("\n")}\n`);
      line.value = unfinished;
    });
    byId("end-input", HTMLElement).addEventListener("click", feed.bind(null, undefined));
  }

  clear({ width, height }: Program): void {
    this.tail = new Tail();
    this.report.textContent = "";
    this.setState("", "");
    // Setting its size clears a canvas.
    Object.assign(this.canvas, { width, height });
    this.redraw(true);
  }

  showSlice({ printed, dropped, pixels }: Slice): void {
    const { width, height } = this.canvas;
    if (pixels)
      this.canvas
        .getContext("2d")
        ?.putImageData(new ImageData(new Uint8ClampedArray(pixels), width, height), 0, 0);
    if (printed.length === 0) return;
    this.tail.add(printed, dropped);
    this.timer ??= window.setTimeout(this.redraw.bind(this, false), REDRAW_MILLISECONDS);
  }

  showStatus(status: Status, run: Run): void {
    this.report.textContent =
      status.kind === "failed" ? status.report : status.kind === "aborted" ? status.reason : "";
    this.setState(
      status.kind,
      run.debugs && status.kind === "stopped" ? "Debugging ended" : describe(status),
    );
    // The field stays while the program takes a line, so that it keeps the focus for the next.
    const isOver = status.kind !== "running" && status.kind !== "wantsInput";
    if (isOver && this.prompt.contains(document.activeElement)) this.scroller.focus();
    if (status.kind !== "running") this.prompt.hidden = isOver;
    this.redraw(status.kind !== "stopped");
    if (status.kind === "wantsInput") byId("prompt-line", HTMLElement).focus();
  }

  private setState(kind: string, text: string): void {
    Object.assign(byId("run-state", HTMLElement), { className: kind, textContent: text });
    byId("run-hint", HTMLElement).hidden = kind !== "";
  }

  /** Unless it `showsEnd`, it leaves a user who has scrolled back where they are. */
  private redraw(showsEnd: boolean): void {
    const { scrollTop, clientHeight, scrollHeight } = this.scroller;
    const wasAtEnd = scrollTop + clientHeight >= scrollHeight - 4;
    clearTimeout(this.timer);
    this.timer = undefined;
    const { parts, dropped } = this.tail;
    byId("dropped", HTMLElement).textContent =
      dropped > 0 ? `${counted(dropped, "earlier character")} not shown` : "";
    this.output.replaceChildren(
      ...parts.map(({ text, isStandard }) =>
        element("span", isStandard ? "printed" : "aside", text),
      ),
    );
    if (showsEnd || wasAtEnd) this.scroller.scrollTop = this.scroller.scrollHeight;
  }
}

export function describe(status: Status): string {
  switch (status.kind) {
    case "running":
      return "Running";
    case "wantsInput":
      return "Waiting for input";
    case "paused":
      return status.reason;
    case "finished":
      return "Finished";
    case "failed":
      return `Failed with status ${String(status.status)}`;
    case "stopped":
      return "Stopped";
    case "aborted":
      return "Could not run";
  }
}
