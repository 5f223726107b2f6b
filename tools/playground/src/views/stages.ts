/** The pane beside the editor: a stage of the compiler, its queries, or the debugger. */

import type { StageName } from "../../wasm/pkg/quern";
import type { Compiler } from "../compiler";
import { byId, reasonOf } from "../dom";
import type { Language } from "../program/languages";
import { GraphView } from "./graph";
import { ListingView } from "./listing";
import { showWork, summariseWork } from "./queries";
import { Tabs } from "./tabs";

type TabName = StageName | "queries" | "debugger";

/** A stage is shown only once the typing has paused, so that errors never wait for it. */
const PAUSE_MILLISECONDS = 250;
const NEED_VALID_PROGRAM: TabName[] = ["mir", "bytecode", "target"];

const CAPTIONS: Record<StageName, string> = {
  tokens: "The words and signs that the lexer has cut the text into.",
  ast: "The syntax tree, with each expression in brackets.",
  hir: "The tree that all languages share. x#2 is a function's third variable.",
  layout: "Each class with its fields, and the slots of its vtable.",
  mir: "",
  bytecode: "The code that Quern's own machine runs.",
  target: "The code that the course asks a compiler for.",
};

export class Stages {
  private readonly tabs: Tabs<TabName> = new Tabs<TabName>(
    byId("tabs", HTMLElement),
    "target",
    this.onSelect.bind(this),
  );
  private readonly listing = new ListingView(
    byId("listing", HTMLElement),
    this.pointAtCode.bind(this),
  );
  private readonly graph = new GraphView(
    byId("graph", HTMLElement),
    byId("function", HTMLSelectElement),
    this.pointAtCode.bind(this),
  );
  private readonly pane = byId("stage", HTMLElement);
  private readonly note = byId("stage-note", HTMLElement);
  /** The tab whose contents are in the listing or the graph. */
  private filled?: TabName;
  private hasErrors = false;
  private sourceLine = 0;
  private timer?: number;

  constructor(
    private readonly compiler: Compiler,
    private readonly linkSource: (line: number, scrolls: boolean) => void,
  ) {}

  setLanguage({ isSource, hasClasses, target }: Language): void {
    const offered: [TabName, string, boolean][] = [
      ["tokens", "Tokens", isSource],
      ["ast", "Syntax tree", isSource],
      ["hir", "HIR", isSource],
      ["layout", "Layouts", !!hasClasses],
      ["mir", "MIR", isSource],
      ["bytecode", "Bytecode", isSource],
      ["target", target?.name ?? "", !!target],
      ["queries", "Queries", isSource],
      ["debugger", "Debugger", true],
    ];
    this.filled = undefined;
    this.tabs.offer(
      offered.flatMap(([name, title, isOffered]) => (isOffered ? [[name, title]] : [])),
    );
  }

  select(name: TabName): void {
    this.tabs.select(name);
  }

  onChecked(hasErrors: boolean): void {
    this.hasErrors = hasErrors;
    clearTimeout(this.timer);
    this.timer = window.setTimeout(this.refresh.bind(this), this.filled ? PAUSE_MILLISECONDS : 0);
  }

  pointAtSource(line: number): void {
    if (line !== this.sourceLine) this.link(line, true);
  }

  /** Shows that what the pane holds is no longer true of the text. */
  showOutdated(why: string): void {
    this.note.textContent = why;
    this.pane.dataset.contents = this.filled === this.tabs.selected ? "outdated" : "none";
  }

  private pointAtCode(sourceLine: number): void {
    if (sourceLine !== this.sourceLine) this.link(sourceLine, false);
  }

  private link(line: number, isFromSource: boolean): void {
    this.sourceLine = line;
    // CodeMirror may be in the middle of an update, during which it takes no other.
    queueMicrotask(() => {
      const isLinked =
        this.pane.dataset.contents === "current" && this.tabs.selected !== "debugger";
      this.linkSource(isLinked ? line : 0, !isFromSource);
      (this.tabs.selected === "mir" ? this.graph : this.listing).link(
        isLinked ? line : 0,
        isFromSource,
      );
    });
  }

  private onSelect(): void {
    const tab = this.tabs.selected;
    this.pane.dataset.view =
      tab === "mir" || tab === "queries" || tab === "debugger" ? tab : "listing";
    this.pane.dataset.tab = tab;
    byId("caption", HTMLElement).textContent =
      tab === "queries" || tab === "debugger" ? "" : CAPTIONS[tab];
    if (tab !== this.filled) this.showOutdated("");
    this.refresh();
  }

  private refresh(): void {
    this.fill(this.tabs.selected).catch((error: unknown) => {
      this.showOutdated(reasonOf(error));
    });
  }

  private async fill(tab: TabName): Promise<void> {
    if (tab === "debugger") this.pane.dataset.contents = "current";
    const work = await this.compiler.ask("work", this.hasErrors);
    if (!work || tab !== this.tabs.selected) return;
    byId("reuse", HTMLElement).textContent = summariseWork(work);
    if (this.hasErrors && NEED_VALID_PROGRAM.includes(tab)) {
      this.showOutdated("This stage needs a program without errors.");
      return;
    }
    if (tab === "queries") {
      showWork(work, this.pointAtCode.bind(this));
    } else if (tab !== "debugger") {
      const shown = await (tab === "mir"
        ? this.compiler.ask("graphs")
        : this.compiler.ask("listing", tab));
      if (!shown || tab !== this.tabs.selected) return;
      if (Array.isArray(shown)) this.graph.show(shown);
      else this.listing.show(shown, tab !== this.filled);
    }
    this.filled = tab;
    this.pane.dataset.contents = "current";
    this.link(this.sourceLine, true);
  }
}
