/** Keeps the user's programs in the browser: the draft in the editor, and those that others have replaced. */

import { EXAMPLES } from "./examples";
import { type Program, programFrom } from "./program";

const DRAFT = "quern.draft.v1";
const EARLIER = "quern.earlier.v1";
const THEME = "quern.theme";
const MAX_EARLIER = 10;

type Area = "localStorage" | "sessionStorage";

/** The text that this tab last saved or started with. */
let ownText: string | undefined;

/** Each tab has a draft of its own, and a new tab starts with the latest of any. */
export function loadDraft(): Program | undefined {
  const draft =
    programFrom(read("sessionStorage", DRAFT)) ?? programFrom(read("localStorage", DRAFT));
  ownText = draft?.text;
  return draft;
}

/** Tells whether a reload will find it. Another tab's draft that it displaces joins the earlier programs. */
export function saveDraft(program: Program): boolean {
  const displaced = programFrom(read("localStorage", DRAFT));
  if (displaced && ![ownText, program.text].includes(displaced.text)) keepAsEarlier(displaced);
  const isKeptForNewTabs = write("localStorage", DRAFT, program);
  if (isKeptForNewTabs) ownText = program.text;
  return (
    write("sessionStorage", DRAFT, program) || (isKeptForNewTabs && !read("sessionStorage", DRAFT))
  );
}

/** The newest comes first. */
export function loadEarlier(): Program[] {
  const stored = read("localStorage", EARLIER);
  return Array.isArray(stored) ? stored.flatMap((entry) => programFrom(entry) ?? []) : [];
}

/** Tells whether the program is safe. An example or an empty text needs no keeping. */
export function keepAsEarlier(program: Program): boolean {
  if (!program.text.trim() || EXAMPLES.some((it) => it.program.text === program.text)) return true;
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
