/** One function's MIR, drawn as a graph of its blocks. */

import { graphlib, layout } from "@dagrejs/dagre";

import type { Block, Graph } from "../../wasm/pkg/quern";
import { element } from "../dom";

/** Laying out more would keep the page busy for long, so such a function's blocks are only listed. */
const MAX_DRAWN_BLOCKS = 80;
const MAX_LISTED_LINES = 3_000;
const SVG = "http://www.w3.org/2000/svg";

interface Point {
  x: number;
  y: number;
}

interface Box extends Partial<Point> {
  width: number;
  height: number;
}

export class GraphView {
  private graphs: Graph[] = [];

  constructor(
    private readonly canvas: HTMLElement,
    private readonly chooser: HTMLSelectElement,
    private readonly onPoint: (sourceLine: number) => void,
  ) {
    chooser.addEventListener("change", this.draw.bind(this));
    canvas.addEventListener("keydown", this.onKey.bind(this));
    canvas.addEventListener("mousemove", ({ target }) => {
      if (target instanceof HTMLElement && target.dataset.origin)
        onPoint(Number(target.dataset.origin));
    });
  }

  show(graphs: Graph[]): void {
    const chosen = this.graphs[this.chooser.selectedIndex]?.heading;
    const index = graphs.findIndex((graph) => graph.heading === chosen);
    const largest = graphs.reduce(
      (best, graph, at) => (graph.blocks.length > (graphs[best]?.blocks.length ?? 0) ? at : best),
      0,
    );
    this.graphs = graphs;
    this.chooser.replaceChildren(...graphs.map((graph) => new Option(graph.heading)));
    this.chooser.selectedIndex = index >= 0 ? index : largest;
    this.draw();
  }

  /** If it `follows`, it turns to the function that holds the line. */
  link(sourceLine: number, follows: boolean): void {
    const holds = (graph: Graph | undefined): boolean =>
      sourceLine > 0 &&
      !!graph &&
      (graph.line === sourceLine ||
        graph.blocks.some((block) => block.code.origins.includes(sourceLine)));
    const index =
      follows && !holds(this.graphs[this.chooser.selectedIndex])
        ? this.graphs.findIndex(holds)
        : -1;
    if (index >= 0) {
      this.chooser.selectedIndex = index;
      this.draw();
    }
    for (const line of this.lines())
      line.classList.toggle(
        "line-linked",
        sourceLine > 0 && Number(line.dataset.origin) === sourceLine,
      );
    const first = this.canvas.querySelector(".line-linked");
    if (follows && first) this.reveal(first);
  }

  private lines(): HTMLElement[] {
    return [...this.canvas.querySelectorAll<HTMLElement>("[data-origin]")];
  }

  private reveal(line: Element): void {
    const [inner, outer] = [line.getBoundingClientRect(), this.canvas.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom)
      this.canvas.scrollTop += inner.top - outer.top - outer.height / 3;
  }

  /** The arrow keys point at the code of one source line after another. */
  private onKey(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const origins = [...new Set(this.lines().map((line) => Number(line.dataset.origin)))].filter(
      Boolean,
    );
    const here = origins.indexOf(
      Number(this.canvas.querySelector<HTMLElement>(".line-linked")?.dataset.origin),
    );
    this.onPoint(origins.at((here + step) % origins.length) ?? 0);
    const first = this.canvas.querySelector(".line-linked");
    if (first) this.reveal(first);
  }

  private draw(): void {
    const blocks = this.graphs[this.chooser.selectedIndex]?.blocks ?? [];
    if (blocks.reduce((sum, block) => sum + block.code.lines.length, 0) > MAX_LISTED_LINES) {
      this.canvas.replaceChildren(
        element(
          "p",
          "empty",
          "This function is too large to draw. The command quern build --emit mir lists it.",
        ),
      );
      return;
    }
    const boxes = blocks.map(boxOf);
    const sheet = element("div", "sheet", ...boxes);
    this.canvas.replaceChildren(sheet);
    if (blocks.length > 0 && blocks.length <= MAX_DRAWN_BLOCKS) arrange(sheet, boxes, blocks);
    this.canvas.scrollTo((this.canvas.scrollWidth - this.canvas.clientWidth) / 2, 0);
  }
}

function boxOf({ code: { lines, origins } }: Block): HTMLElement {
  const row = (text: string, index: number): HTMLElement => {
    const line = element(
      "div",
      index === 0 ? "block-label" : "",
      index === 0 ? text.replace(":", "") : text.trim(),
    );
    line.dataset.origin = String(origins[index] ?? 0);
    return line;
  };
  return element("div", "block", ...lines.map(row));
}

/** Places the boxes, which the browser has measured, and draws the jumps between them. */
function arrange(sheet: HTMLElement, boxes: HTMLElement[], blocks: Block[]): void {
  const graph = new graphlib.Graph<Partial<Box>, Box, { points?: Point[] }>({ multigraph: true });
  graph.setGraph(
    Object.assign({ width: 0 }, { ranksep: 34, nodesep: 28, marginx: 16, marginy: 16 }),
  );
  boxes.forEach((box, index) =>
    graph.setNode(String(index), { width: box.offsetWidth, height: box.offsetHeight }),
  );
  blocks.forEach(({ successors }, from) => {
    const kinds = successors.length === 2 ? ["then", "else"] : ["jump"];
    successors.forEach((to, which) => graph.setEdge(String(from), String(to), {}, kinds[which]));
  });
  layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  Object.assign(sheet.style, { width: `${String(width)}px`, height: `${String(height)}px` });
  boxes.forEach((box, index) => {
    const { x = 0, y = 0, ...size } = graph.node(String(index));
    Object.assign(box.style, {
      position: "absolute",
      left: `${String(x - size.width / 2)}px`,
      top: `${String(y - size.height / 2)}px`,
    });
  });
  const arrows = document.createElementNS(SVG, "svg");
  for (const edge of graph.edges()) {
    const path = arrows.appendChild(document.createElementNS(SVG, "path"));
    path.setAttribute("class", `edge ${edge.name ?? ""}`);
    path.setAttribute("d", curveThrough(graph.edge(edge).points ?? []));
  }
  sheet.prepend(arrows);
}

/** A path with rounded corners. */
function curveThrough(points: Point[]): string {
  const text = ({ x, y }: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;
  const part = (point: Point, index: number): string => {
    const next = points[index + 1];
    if (index === 0) return `M${text(point)}`;
    if (!next) return `L${text(point)}`;
    return `Q${text(point)} ${text({ x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 })}`;
  };
  return points.map(part).join(" ");
}
