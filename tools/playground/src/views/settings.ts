/** The controls that hold all of a program but its text. */

import { byId } from "../dom";
import { isLanguageId, LANGUAGES } from "../program/languages";
import { clampSide, type Program } from "../program/program";

export type Settings = Omit<Program, "text">;

export class SettingsView {
  private readonly language = byId("language", HTMLSelectElement);
  private readonly extensions = byId("extensions", HTMLInputElement);
  private readonly input = byId("input", HTMLTextAreaElement);
  private readonly width = byId("width", HTMLInputElement);
  private readonly height = byId("height", HTMLInputElement);

  constructor(onChange: () => void) {
    this.language.append(
      ...Object.entries(LANGUAGES).map(([id, { name }]) => new Option(name, id)),
    );
    this.input.addEventListener("input", onChange);
    for (const control of [this.language, this.extensions, this.width, this.height]) {
      control.addEventListener("change", () => {
        this.set(this.get());
        onChange();
      });
    }
  }

  get(): Settings {
    return {
      language: isLanguageId(this.language.value) ? this.language.value : "vyp",
      extensions: this.extensions.checked,
      input: this.input.value,
      width: clampSide(this.width.valueAsNumber),
      height: clampSide(this.height.valueAsNumber),
    };
  }

  set({ language, extensions, input, width, height }: Settings): void {
    this.language.value = language;
    this.extensions.checked = extensions;
    this.input.value = input;
    this.width.valueAsNumber = width;
    this.height.valueAsNumber = height;
    const { isSource, hasExtensions, hasDisplay } = LANGUAGES[language];
    byId("format", HTMLElement).hidden = !isSource;
    byId("extensions-label", HTMLElement).hidden = !hasExtensions;
    byId("display-box", HTMLElement).hidden = !hasDisplay;
    // The languages that draw cannot read.
    byId("input-box", HTMLElement).hidden = !!hasDisplay;
  }
}
