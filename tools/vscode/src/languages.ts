/** Quern's languages, by the ids that VS Code knows them by. */

export interface Language {
  /** What `--lang` calls it. */
  option: string;
  targetEnding?: string;
}

export const LANGUAGES = new Map<string, Language>([
  ["vyp", { option: "vyp", targetEnding: "vypcode" }],
  ["vc", { option: "vc", targetEnding: "j" }],
  ["parl", { option: "parl", targetEnding: "parir" }],
  ["vypcode", { option: "vypcode" }],
  ["parir", { option: "parir" }],
  ["ippecode", { option: "ippecode", targetEnding: "xml" }],
  ["ippexml", { option: "xml" }],
]);

const VYPCODE_INSTRUCTION =
  /^(?:ALIAS|CONSTANT|LABEL|SET|CREATE|JUMP|CALL|ADDI|WRITE[IFS]|READ[IFS])\s+[^\s(=]/i;

/** VYPcode shares the ending `.vc` with VC, and IPPeCode shares `.xml` with all other XML. */
export function hiddenLanguage(languageId: string, start: string): string | undefined {
  const firstCode = start
    .split("\n")
    .map((line) => line.trim())
    .find((line) => /^[^#;]/.test(line));
  if (languageId === "vc" && VYPCODE_INSTRUCTION.test(firstCode ?? "")) return "vypcode";
  if (languageId === "xml" && start.includes("<program") && /<tac\b|["']IPPeCode["']/.test(start))
    return "ippexml";
  return undefined;
}
