/** A program with all that its run depends on. Links and the browser's storage hold it as JSON. */

import { isLanguageId, type LanguageId } from "./languages";

export interface Program {
  language: LanguageId;
  text: string;
  input: string;
  /** Whether VYPlanguage has its extensions. */
  extensions: boolean;
  width: number;
  height: number;
}

export const DEFAULTS = { input: "", extensions: true, width: 36, height: 36 };

/** Every slice of a run copies the pixels to the page. */
const MAX_SIDE = 512;

export function clampSide(side: number): number {
  return Math.min(Math.max(Math.round(side) || 1, 1), MAX_SIDE);
}

/** Reads stored JSON. A field that is missing gets its default, and an unknown one is ignored. */
export function programFrom(stored: unknown): Program | undefined {
  if (typeof stored !== "object" || stored === null) return undefined;
  const { language, text, input, extensions, width, height }: Record<string, unknown> = {
    ...DEFAULTS,
    ...stored,
  };
  if (!isLanguageId(language) || typeof text !== "string" || typeof input !== "string")
    return undefined;
  if (typeof extensions !== "boolean" || typeof width !== "number" || typeof height !== "number")
    return undefined;
  return { language, text, input, extensions, width: clampSide(width), height: clampSide(height) };
}
