/** Keeps the user's programs in the browser: the draft in the editor, and those that others have replaced. */

import { type Program, programFrom } from "./program";

const DRAFT = "quern.draft.v1";
const EARLIER = "quern.earlier.v1";
const THEME = "quern.theme";
const MAX_EARLIER = 10;

type Area = "localStorage" | "sessionStorage";

/** Each tab has a draft of its own, and a new tab starts with the latest of any. */
export function loadDraft(): Program | undefined {
  return programFrom(read("sessionStorage", DRAFT)) ?? programFrom(read("localStorage", DRAFT));
}

/** Tells whether a reload will find it. */
export function saveDraft(program: Program): boolean {
  const isKeptForNewTabs = write("localStorage", DRAFT, program);
  return (
    write("sessionStorage", DRAFT, program) || (isKeptForNewTabs && !read("sessionStorage", DRAFT))
  );
}

/** The newest comes first. */
export function loadEarlier(): Program[] {
  const stored = read("localStorage", EARLIER);
  return Array.isArray(stored) ? stored.flatMap((entry) => programFrom(entry) ?? []) : [];
}

export function keepAsEarlier(program: Program): boolean {
  const others = loadEarlier().filter((other) => other.text !== program.text);
  return write("localStorage", EARLIER, [program, ...others].slice(0, MAX_EARLIER));
}

export function loadTheme(): unknown {
  return read("localStorage", THEME);
}

export function saveTheme(theme: string): void {
  write("localStorage", THEME, theme);
}

function read(area: Area, key: string): unknown {
  try {
    return JSON.parse(window[area].getItem(key) ?? "null");
  } catch {
    // The browser forbids storage, or the entry is not ours.
    return null;
  }
}

function write(area: Area, key: string, value: unknown): boolean {
  try {
    window[area].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    // The browser forbids storage, or it is full.
    return false;
  }
}
