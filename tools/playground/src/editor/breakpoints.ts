/** The gutter in which breakpoints are set. They move with their lines. */

import {
  type EditorState,
  type Extension,
  RangeSet,
  StateEffect,
  StateField,
} from "@codemirror/state";
import { EditorView, gutter, GutterMarker, keymap } from "@codemirror/view";

import { element } from "../dom";

class Dot extends GutterMarker {
  override toDOM(): Node {
    return element("span", "breakpoint");
  }
}

const DOT = new Dot();
const replace = StateEffect.define<RangeSet<Dot>>();

const dots = StateField.define<RangeSet<Dot>>({
  create: () => RangeSet.of<Dot>([]),
  update(set, { effects, changes, newDoc }) {
    const replaced = effects.find((effect) => effect.is(replace))?.value;
    if (replaced || changes.empty) return replaced ?? set;
    return dotsAt(startsOf(set.map(changes)).map((start) => newDoc.lineAt(start).from));
  },
});

function dotsAt(starts: number[]): RangeSet<Dot> {
  return RangeSet.of(
    [...new Set(starts)].map((start) => DOT.range(start)),
    true,
  );
}

function startsOf(set: RangeSet<Dot>): number[] {
  const starts: number[] = [];
  set.between(0, Infinity, (from) => {
    starts.push(from);
  });
  return starts;
}

export function breakpointLines(state: EditorState): number[] {
  return startsOf(state.field(dots)).map((start) => state.doc.lineAt(start).number);
}

export function setBreakpointLines(view: EditorView, lines: number[]): void {
  view.dispatch({
    effects: replace.of(dotsAt(lines.map((line) => view.state.doc.line(line).from))),
  });
}

export function breakpoints(onToggle: () => void): Extension {
  const toggle = (view: EditorView, offset: number): boolean => {
    const line = view.state.doc.lineAt(offset).number;
    const lines = breakpointLines(view.state);
    setBreakpointLines(
      view,
      lines.includes(line) ? lines.filter((other) => other !== line) : [...lines, line],
    );
    onToggle();
    return true;
  };
  return [
    dots,
    gutter({
      class: "breakpoint-gutter",
      markers: (view) => view.state.field(dots),
      renderEmptyElements: true,
      domEventHandlers: { mousedown: (view, line) => toggle(view, line.from) },
    }),
    keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
  ];
}
