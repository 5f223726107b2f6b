/** Light or dark: as the system has it, until the user chooses. */

import { byId } from "../dom";
import { loadTheme, saveTheme } from "../program/storage";

export function setUpTheme(): void {
  const { dataset } = document.documentElement;
  const stored = loadTheme();
  if (stored === "light" || stored === "dark") dataset.theme = stored;
  byId("theme", HTMLElement).addEventListener("click", () => {
    const isDark = dataset.theme
      ? dataset.theme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
    saveTheme(dataset.theme);
  });
}
