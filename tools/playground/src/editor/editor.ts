/** The editor, put together from CodeMirror's parts and ours. */

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import {
  defaultKeymap,
  history,
  historyKeymap,
  indentWithTab,
  invertedEffects,
  isolateHistory,
} from "@codemirror/commands";
import {
  bracketMatching,
  type IndentContext,
  indentOnInput,
  indentService,
  indentUnit,
} from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import {
  type ChangeSpec,
  EditorState,
  type Extension,
  StateEffect,
  type Text,
} from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  type ViewUpdate,
} from "@codemirror/view";

import type { Change, Problem } from "../../wasm/pkg/quern";
import type { Compiler } from "../compiler";
import { button, element } from "../dom";
import type { Language } from "../program/languages";
import { describeProblem } from "../views/problems";
import { breakpointLines, breakpoints, setBreakpointLines } from "./breakpoints";
import { colours, recolour } from "./highlighting";
import { LineMarks, pointing } from "./line-marks";
import { names } from "./names";

export interface EditorListener {
  language(): Language;
  /** `isPastedWhole` tells that all of the text has just come from the clipboard. */
  onEdit(isPastedWhole: boolean): void;
  onCursor(offset: number): void;
  onPoint(line: number): void;
  onBreakpoints(): void;
}

/** What goes with a change of the whole text, and is undone and redone with it. */
export interface Companion {
  done(): void;
  undone(): void;
}

const accompany = StateEffect.define<Companion>();

const undoCompanions = invertedEffects.of(({ effects }) =>
  effects
    .filter((effect) => effect.is(accompany))
    .map(({ value }) =>
      accompany.of({ done: value.undone.bind(value), undone: value.done.bind(value) }),
    ),
);

export class Editor {
  private readonly view: EditorView;
  private readonly linked = new LineMarks("line-linked");
  private readonly current = new LineMarks("line-current");
  private readonly failed = new LineMarks("line-failed");

  constructor(
    parent: HTMLElement,
    text: string,
    private readonly compiler: Compiler,
    private readonly listener: EditorListener,
  ) {
    const extensions = [
      breakpoints(listener.onBreakpoints.bind(listener)),
      names(compiler, listener.language.bind(listener)),
      basics(listener.language.bind(listener)),
      pointing(listener.onPoint.bind(listener)),
      colours,
      undoCompanions,
      [this.linked, this.current, this.failed].map((marks) => marks.extension),
      EditorView.updateListener.of(this.onUpdate.bind(this)),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get breakpoints(): number[] {
    return breakpointLines(this.view.state);
  }

  set breakpoints(lines: number[]) {
    setBreakpointLines(this.view, lines);
  }

  /** The user can undo this. */
  replaceText(text: string, companion: Companion): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.breakpoints = [];
    this.view.dispatch({
      changes,
      selection: { anchor: 0 },
      effects: accompany.of(companion),
      annotations: isolateHistory.of("full"),
    });
    this.view.scrollDOM.scrollTo(0, 0);
  }

  change(changes: Change[]): void {
    this.view.dispatch({ changes: changes.map(specOf), annotations: isolateHistory.of("full") });
  }

  goTo(offset: number): void {
    this.view.dispatch({
      selection: { anchor: Math.min(offset, this.view.state.doc.length) },
      scrollIntoView: true,
    });
    this.view.focus();
  }

  showProblems(problems: Problem[]): void {
    const { state } = this.view;
    const underline = (problem: Problem, index: number): Diagnostic => ({
      ...problem.span,
      severity: problem.severity,
      message: problem.message,
      renderMessage: () => {
        const message = element("span", "", ...describeProblem(problem));
        void this.offerRepair(message, index, state.doc);
        return message;
      },
    });
    this.view.dispatch(setDiagnostics(state, problems.map(underline)));
    void recolour(this.view, this.compiler);
  }

  /** Lights up the line that the code under the pointer came from. */
  link(line: number, scrolls: boolean): void {
    this.linked.set(this.view, [line], scrolls);
  }

  /** Marks where a run stands or has failed. Without a line, it clears the mark. */
  showRun(line: number | undefined, hasFailed: boolean): void {
    const lines = line === undefined ? [] : [line];
    this.current.set(this.view, hasFailed ? [] : lines, true);
    this.failed.set(this.view, hasFailed ? lines : [], true);
  }

  /** A repair is looked for only once its problem's tooltip is shown, as that takes a whole check. */
  private async offerRepair(tooltip: HTMLElement, problem: number, checked: Text): Promise<void> {
    const changes = await this.compiler.tryAsking("repairs", problem);
    // The index and the offsets hold only for the text that was checked.
    const isCurrent = (): boolean => this.view.state.doc === checked;
    if (!changes?.length || !isCurrent()) return;
    const apply = (): void => {
      if (isCurrent()) this.change(changes);
      this.view.focus();
    };
    tooltip.append(button("cm-diagnosticAction", apply, "Fix"));
  }

  private onUpdate(update: ViewUpdate): void {
    for (const effect of update.transactions.flatMap(({ effects }) => effects)) {
      if (effect.is(accompany)) effect.value.done();
    }
    if (update.docChanged) this.listener.onEdit(isPastedWhole(update));
    else if (update.viewportChanged) void recolour(this.view, this.compiler);
    if (update.selectionSet) this.listener.onCursor(update.state.selection.main.head);
  }
}

function basics(language: () => Language): Extension {
  const languageData = (): Record<string, unknown>[] => [
    {
      commentTokens: language().comment,
      indentOnInput: /^\s*\}$/,
      closeBrackets: { brackets: ["(", "[", "{", '"'] },
    },
  ];
  return [
    lineNumbers(),
    highlightSpecialChars(),
    history(),
    drawSelection(),
    bracketMatching(),
    closeBrackets(),
    indentUnit.of("    "),
    indentService.of(indentation),
    indentOnInput(),
    EditorState.languageData.of(languageData),
    EditorView.contentAttributes.of({ "aria-label": "Program" }),
    keymap.of([
      // The page runs the program on this key, so it must not add a line.
      { key: "Mod-Enter", run: () => true },
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...searchKeymap,
      ...historyKeymap,
      indentWithTab,
    ]),
  ];
}

/** That of the last line with any text, and a level more or less for a brace. */
function indentation(context: IndentContext, offset: number): number {
  let above = context.lineAt(offset, -1);
  if (context.simulatedBreak === null && above.from > 0) above = context.lineAt(above.from - 1);
  while (!above.text.trim() && above.from > 0) above = context.lineAt(above.from - 1);
  const levels =
    Number(above.text.trimEnd().endsWith("{")) -
    Number(/^\s*\}/.test(context.textAfterPos(offset)));
  return Math.max(context.lineIndent(above.from, -1) + levels * context.unit, 0);
}

function isPastedWhole({ transactions, changes, startState: { doc } }: ViewUpdate): boolean {
  if (!transactions.some((transaction) => transaction.isUserEvent("input.paste"))) return false;
  let kept = "";
  changes.iterGaps((from, _, length) => (kept += doc.sliceString(from, from + length)));
  return kept.trim() === "";
}

function specOf({ span, insert }: Change): ChangeSpec {
  return { ...span, insert };
}
