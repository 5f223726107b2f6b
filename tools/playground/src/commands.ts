/** What the buttons do with the whole program: examples, files, formatting and links. */

import { button, byId, element, reasonOf } from "./dom";
import type { Playground } from "./playground";
import { EXAMPLES } from "./program/examples";
import { isLanguageId, LANGUAGES } from "./program/languages";
import { fragmentOf, programIn } from "./program/link";
import { DEFAULTS, type Program } from "./program/program";
import { loadEarlier } from "./program/storage";
import { notify } from "./views/notice";

const MAX_FILE_BYTES = 64 << 20;
const MAX_TITLE_LENGTH = 40;

/** Fills the menu with the examples, and the user's programs that others have replaced. */
export function listPrograms(playground: Playground): void {
  const entry = (title: string, program: Program): HTMLButtonElement => {
    const choose = (): void => {
      byId("programs", HTMLElement).hidePopover();
      playground.replace(program);
    };
    return button("", choose, title, element("small", "", LANGUAGES[program.language].name));
  };
  const earlier = loadEarlier().map((program) =>
    entry(program.text.trim().slice(0, MAX_TITLE_LENGTH), program),
  );
  byId("examples", HTMLElement).replaceChildren(
    ...EXAMPLES.map(({ title, program }) => entry(title, program)),
  );
  byId("earlier", HTMLElement).replaceChildren(...earlier);
  byId("earlier-heading", HTMLElement).hidden = earlier.length === 0;
}

export async function openFile(playground: Playground, file: File): Promise<void> {
  try {
    if (file.size > MAX_FILE_BYTES) throw new Error("a source file may hold at most 64 MiB");
    const { text, language } = await playground.compiler.call(
      "openFile",
      file.name,
      new Uint8Array(await file.arrayBuffer()),
    );
    const { program } = playground;
    playground.replace({
      ...program,
      input: DEFAULTS.input,
      text,
      language: isLanguageId(language) ? language : program.language,
    });
    if (!isLanguageId(language))
      notify(`Quern cannot tell the language of ${file.name}. Please choose one.`, "trouble");
  } catch (error) {
    notify(`${file.name} cannot be opened: ${reasonOf(error)}`, "trouble");
  }
}

export async function downloadTargetCode(playground: Playground): Promise<void> {
  try {
    const listing = await playground.compiler.ask("listing", "target");
    const ending = playground.language().target?.ending;
    if (!listing || !ending) return;
    const href = URL.createObjectURL(
      new Blob(
        listing.lines.map((line) => `${line}\n`),
        { type: "application/octet-stream" },
      ),
    );
    Object.assign(element("a", ""), { href, download: `program.${ending}` }).click();
    URL.revokeObjectURL(href);
  } catch {
    notify("There is no target code until the program's errors are mended.", "trouble");
  }
}

export async function format(playground: Playground): Promise<void> {
  if (!playground.language().isSource) return;
  try {
    playground.editor.change((await playground.compiler.ask("format")) ?? []);
  } catch {
    notify("The program cannot be formatted until its syntax errors are mended.", "trouble");
  }
}

export async function share(playground: Playground): Promise<void> {
  try {
    playground.showLink(await fragmentOf(playground.program));
  } catch (error) {
    notify(`There can be no link: ${reasonOf(error)}.`, "trouble");
    return;
  }
  try {
    await navigator.clipboard.writeText(location.href);
    notify("The link has been copied. It holds the program and its input.");
  } catch {
    // A page that is served without HTTPS has no clipboard.
    notify("The address bar now holds a link to this program.");
  }
}

/** The program is only shown. It runs when the user asks. */
export async function followLink(playground: Playground): Promise<void> {
  const fragment = location.hash;
  if (fragment === "") return;
  try {
    playground.replace(await programIn(fragment));
    playground.showLink(fragment);
  } catch (error) {
    playground.dropLink();
    notify(`This link cannot be opened: ${reasonOf(error)}.`, "trouble");
  }
}
