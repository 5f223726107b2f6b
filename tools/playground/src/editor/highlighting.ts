/** Colours the visible text as the compiler understands it. */

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

import type { Compiler } from "../compiler";

/** So much is coloured beyond what is in sight, to be ready for scrolling. */
const MARGIN = 2_000;

const replace = StateEffect.define<DecorationSet>();

/** Until new colours arrive, the old ones move with their text. */
export const colours: Extension = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, changes }) =>
    effects.find((effect) => effect.is(replace))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export async function recolour(view: EditorView, compiler: Compiler): Promise<void> {
  const { from, to } = view.viewport;
  const highlights = await compiler.tryAsking(
    "highlights",
    Math.max(from - MARGIN, 0),
    to + MARGIN,
  );
  if (!highlights) return;
  const marks = highlights.map(({ span, kind }) =>
    Decoration.mark({ class: `token-${kind}` }).range(span.from, span.to),
  );
  view.dispatch({ effects: replace.of(Decoration.set(marks, true)) });
}
