/** What the page needs to know of each language. The keys are the usual file endings. */

export interface Language {
  name: string;
  /** Only these go through the compiler's stages. */
  isSource: boolean;
  target?: { name: string; ending: string };
  hasClasses?: true;
  hasExtensions?: true;
  hasDisplay?: true;
  comment: { line?: string; block?: { open: string; close: string } };
  /** The part of a name that has been typed before the cursor. */
  typedName: RegExp;
}

const SOURCE = { isSource: true, comment: { line: "//" }, typedName: /\w*/ };

const TABLE = {
  vyp: {
    ...SOURCE,
    name: "VYPlanguage",
    target: { name: "VYPcode", ending: "vypcode" },
    hasClasses: true,
    hasExtensions: true,
  },
  vc: { ...SOURCE, name: "VC", target: { name: "Jasmin", ending: "j" } },
  parl: { ...SOURCE, name: "PArL", target: { name: "PArIR", ending: "parir" }, hasDisplay: true },
  vypcode: { name: "VYPcode", isSource: false, comment: { line: "#" }, typedName: /[\w$.:@]*/ },
  parir: {
    name: "PArIR",
    isSource: false,
    hasDisplay: true,
    comment: { line: "//" },
    typedName: /[\w.]*/,
  },
  ippecode: {
    name: "IPPeCode",
    isSource: false,
    target: { name: "XML", ending: "xml" },
    comment: { line: "#" },
    typedName: /[\w$&%@]*/,
  },
  xml: {
    name: "IPPeCode XML",
    isSource: false,
    comment: { block: { open: "<!--", close: "-->" } },
    typedName: /[\w$&%@]*/,
  },
} satisfies Record<string, Language>;

export type LanguageId = keyof typeof TABLE;

export const LANGUAGES: Record<LanguageId, Language> = TABLE;

export function isLanguageId(value: unknown): value is LanguageId {
  return typeof value === "string" && Object.hasOwn(LANGUAGES, value);
}
