/** Colours whole lines, such as those that belong to the line under the pointer. */

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

export class LineMarks {
  private readonly replace = StateEffect.define<DecorationSet>();
  readonly extension: Extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, docChanged }) =>
      effects.find((effect) => effect.is(this.replace))?.value ??
      (docChanged ? Decoration.none : marks),
    provide: (field) => EditorView.decorations.from(field),
  });

  constructor(private readonly className: string) {}

  /** The lines count from one, and are in order. An edit removes the marks. */
  set(view: EditorView, lines: number[], scrolls: boolean): void {
    const { doc } = view.state;
    const starts = lines
      .filter((line) => line >= 1 && line <= doc.lines)
      .map((line) => doc.line(line).from);
    const mark = Decoration.line({ class: this.className });
    view.dispatch({
      effects: this.replace.of(Decoration.set(starts.map((start) => mark.range(start)))),
    });
    if (scrolls && starts[0] !== undefined) reveal(view, starts[0]);
  }
}

/** CodeMirror's own scrolling would move the whole page too, where the panes are stacked. */
function reveal(view: EditorView, offset: number): void {
  const { top, bottom } = view.lineBlockAt(offset);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom > scrollTop + clientHeight - 8)
    view.scrollDOM.scrollTop = top - clientHeight / 3;
}

/** Reports the line that the user points at, with the mouse or with the cursor. */
export function pointing(onPoint: (line: number) => void): Extension {
  const cursorLine = ({ state }: EditorView): number =>
    state.doc.lineAt(state.selection.main.head).number;
  return [
    EditorView.domEventHandlers({
      mousemove(event, view): void {
        onPoint(
          view.state.doc.lineAt(view.lineBlockAtHeight(event.clientY - view.documentTop).from)
            .number,
        );
      },
    }),
    EditorView.updateListener.of(({ selectionSet, view }) => {
      if (selectionSet && view.hasFocus) onPoint(cursorLine(view));
    }),
  ];
}
