/** Hover, completion and going to a definition. */

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  moveCompletionSelection,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";

import type { Compiler } from "../compiler";
import { element } from "../dom";
import type { Language } from "../program/languages";

/** CodeMirror has icons under other names for these kinds. */
const ICONS: Record<string, string> = { field: "property", parameter: "variable" };

export function names(compiler: Compiler, language: () => Language): Extension {
  async function hover(_: EditorView, offset: number): Promise<Tooltip | null> {
    const named = await compiler.tryAsking("namedAt", offset);
    if (!named) return null;
    const dom = element("div", "description", named.description);
    return { pos: named.span.from, end: named.span.to, above: true, create: () => ({ dom }) };
  }

  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    const typed = context.matchBefore(language().typedName);
    if (!typed || !(typed.text || context.explicit || context.matchBefore(/\./))) return null;
    const found = (await compiler.tryAsking("completions", context.pos)) ?? [];
    const options = found.map(({ name, kind, description }) => ({
      label: name,
      type: ICONS[kind] ?? kind,
      detail: description,
    }));
    return { from: typed.from, options, filter: false };
  }

  function goToDefinition(view: EditorView, offset: number | null): boolean {
    if (offset === null) return false;
    void compiler.tryAsking("namedAt", offset).then((named) => {
      if (!named?.definition) return;
      view.dispatch({
        selection: { anchor: named.definition.from, head: named.definition.to },
        scrollIntoView: true,
      });
      view.focus();
    });
    return true;
  }

  const atCursor = (view: EditorView): boolean =>
    goToDefinition(view, view.state.selection.main.head);
  return [
    hoverTooltip(hover, { hideOnChange: true }),
    // Enter must not turn a label that is still to be defined into a longer one that exists.
    autocompletion({ override: [complete], selectOnOpen: false }),
    keymap.of([
      {
        key: "Tab",
        run: (view) =>
          acceptCompletion(view) || (moveCompletionSelection(true)(view) && acceptCompletion(view)),
      },
    ]),
    keymap.of(["F12", "Mod-b"].map((key) => ({ key, run: atCursor }))),
    EditorView.domEventHandlers({
      mousedown: (event, view) =>
        (event.ctrlKey || event.metaKey) && goToDefinition(view, view.posAtCoords(event)),
    }),
  ];
}
