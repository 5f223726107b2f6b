/** The program on the page, and the parts that follow it as it changes. */

import type { Checked } from "../wasm/pkg/quern";
import { Compiler, type CompilerListener } from "./compiler";
import { byId } from "./dom";
import { Editor, type EditorListener } from "./editor/editor";
import { isLanguageId, type Language, LANGUAGES } from "./program/languages";
import type { Program } from "./program/program";
import { keepAsEarlier, saveDraft } from "./program/storage";
import { RunControls } from "./run-controls";
import { notify } from "./views/notice";
import { Problems } from "./views/problems";
import { SettingsView } from "./views/settings";
import { Stages } from "./views/stages";

/** What can wait is done once the typing has paused for this long. */
const PAUSE_MILLISECONDS = 300;

export class Playground implements CompilerListener, EditorListener {
  readonly compiler = new Compiler(this);
  readonly editor: Editor;
  readonly stages: Stages;
  readonly runs: RunControls;
  private readonly settings = new SettingsView(this.onChange.bind(this));
  private readonly problems: Problems;
  /** The program as the other parts last heard of it. */
  private known?: Program;
  /** The program that the address holds, if it holds one. */
  private linked?: string;
  private saveTimer?: number;
  private describeTimer?: number;
  private isSaved = true;
  private lastSaved: string;

  constructor(program: Program) {
    this.settings.set(program);
    this.editor = new Editor(byId("editor", HTMLElement), program.text, this.compiler, this);
    this.problems = new Problems(this.editor.goTo.bind(this.editor));
    this.stages = new Stages(this.compiler, this.editor.link.bind(this.editor));
    this.runs = new RunControls(this.editor);
    this.runs.clear(program);
    this.lastSaved = JSON.stringify(this.program);
    this.onChange();
  }

  get program(): Program {
    return { ...this.settings.get(), text: this.editor.text };
  }

  /** Shows another program. If the present one is the user's own, it joins the earlier programs. */
  replace(program: Program): void {
    const former = this.program;
    if (former.text !== program.text && !keepAsEarlier(former)) {
      notify(
        "The browser could not store the program that was here. Undo brings it back.",
        "trouble",
      );
    }
    this.runs.clear(program);
    this.settings.set(program);
    const restore = (settings: Program) => (): void => {
      this.settings.set(settings);
    };
    this.editor.replaceText(program.text, { done: restore(program), undone: restore(former) });
    this.stages.pointAtSource(0);
    this.onChange();
  }

  /** Puts a link to the present program in the address bar, until the program changes. */
  showLink(fragment: string): void {
    this.linked = JSON.stringify(this.program);
    history.replaceState(null, "", fragment);
  }

  dropLink(): void {
    this.linked = undefined;
    history.replaceState(null, "", location.pathname + location.search);
  }

  /** Tells whether a reload would find the program. */
  save(): boolean {
    clearTimeout(this.saveTimer);
    const { program, isSaved: wasSaved } = this;
    // A tab that was only looked at must not displace the draft of another.
    if (wasSaved && JSON.stringify(program) === this.lastSaved) return true;
    this.lastSaved = JSON.stringify(program);
    this.isSaved = saveDraft(program);
    if (wasSaved && !this.isSaved)
      notify("The browser cannot store this program, so a reload would lose it.", "trouble");
    return this.isSaved;
  }

  language(): Language {
    return LANGUAGES[this.settings.get().language];
  }

  onEdit(isPastedWhole: boolean): void {
    this.onChange();
    if (isPastedWhole) void this.recognise();
  }

  onCursor(offset: number): void {
    // This is what hovering shows, for those who have no mouse.
    const describe = async (): Promise<void> => {
      const named = await this.compiler.tryAsking("namedAt", offset);
      byId("described", HTMLElement).textContent =
        named?.description.split("\n", 2).join(" · ") ?? "";
    };
    clearTimeout(this.describeTimer);
    this.describeTimer = window.setTimeout(() => void describe(), PAUSE_MILLISECONDS);
  }

  onPoint(line: number): void {
    this.stages.pointAtSource(line);
  }

  onBreakpoints(): void {
    this.runs.sendBreakpoints();
  }

  onChecked(checked: Checked): void {
    this.problems.show(checked);
    this.editor.showProblems(checked.problems);
    this.stages.onChecked(checked.hasErrors);
  }

  onFailure(reason: string): void {
    this.problems.showFailure(reason);
    this.editor.showProblems([]);
    this.stages.showOutdated("The program could not be checked.");
  }

  private onChange(): void {
    const { known, program } = this;
    const { text, language, extensions } = (this.known = program);
    if (text !== known?.text || language !== known.language || extensions !== known.extensions) {
      this.compiler.setSource({ text, language, extensions });
      this.runs.onEdit();
    }
    if (language !== known?.language) {
      this.runs.stop();
      this.stages.setLanguage(this.language());
    }
    if (this.linked !== undefined && this.linked !== JSON.stringify(program)) this.dropLink();
    clearTimeout(this.saveTimer);
    this.saveTimer = window.setTimeout(this.save.bind(this), PAUSE_MILLISECONDS);
  }

  private async recognise(): Promise<void> {
    const text = this.editor.text;
    const language = await this.compiler.call("recognise", "", text).catch(() => undefined);
    if (
      !isLanguageId(language) ||
      language === this.settings.get().language ||
      text !== this.editor.text
    )
      return;
    this.settings.set({ ...this.settings.get(), language });
    this.onChange();
    notify(`That is ${LANGUAGES[language].name}, so the language has been changed.`);
  }
}
