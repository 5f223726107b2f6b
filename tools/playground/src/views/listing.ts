/** A stage as text, whose lines are linked with the source's. */

import { defaultKeymap } from "@codemirror/commands";
import { EditorState, type Extension } from "@codemirror/state";
import {
  Decoration,
  drawSelection,
  EditorView,
  highlightSpecialChars,
  keymap,
  MatchDecorator,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";

import type { Listing } from "../../wasm/pkg/quern";
import { LineMarks, pointing } from "../editor/line-marks";

/** The stages have no grammar in common, so they are coloured by the look of their words. */
const WORDS =
  /(?<string>"(?:\\.|[^"\\])*")|(?<comment>(?:^|\s)(?:#\s|;|\/\/).*)|(?<keyword>(?<=^\s*(?:\d+(?::\d+)?\s+|<\/?)?)\.?[A-Za-z]\w*(?![\w:]))|(?<parameter>\$\w+|\b[vifr]\d+\b)|(?<number>(?<![\w#.])-?\d[\w.]*)/g;

export class ListingView {
  private readonly view: EditorView;
  private readonly linked = new LineMarks("line-linked");
  private origins: number[] = [];

  constructor(parent: HTMLElement, onPoint: (sourceLine: number) => void) {
    const extensions = [
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": "The compiler's result", inputmode: "none" }),
      drawSelection(),
      highlightSpecialChars(),
      keymap.of(defaultKeymap),
      colouredWords(),
      this.linked.extension,
      pointing((line) => {
        onPoint(this.origins[line - 1] ?? 0);
      }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  show({ lines, origins }: Listing, isNewStage: boolean): void {
    const { scrollDOM, state } = this.view;
    const scrollTop = isNewStage ? 0 : scrollDOM.scrollTop;
    this.origins = origins;
    this.view.dispatch({
      changes: { from: 0, to: state.doc.length, insert: state.toText(lines.join("\n")) },
    });
    scrollDOM.scrollTop = scrollTop;
  }

  link(sourceLine: number, scrolls: boolean): void {
    const lines = this.origins.flatMap((origin, index) =>
      origin > 0 && origin === sourceLine ? index + 1 : [],
    );
    this.linked.set(this.view, lines, scrolls);
  }
}

function colouredWords(): Extension {
  const decoration = ({ groups }: RegExpExecArray): Decoration => {
    const kind = Object.keys(groups ?? {}).find((name) => groups?.[name] !== undefined);
    return Decoration.mark({ class: `token-${kind ?? "variable"}` });
  };
  const decorator = new MatchDecorator({ regexp: WORDS, decoration });
  return ViewPlugin.define(
    (view) => ({
      marks: decorator.createDeco(view),
      update(update: ViewUpdate): void {
        this.marks = decorator.updateDeco(update, this.marks);
      },
    }),
    { decorations: (plugin) => plugin.marks },
  );
}
