/** Runs the grammars in the engine that VS Code runs them in. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import * as oniguruma from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

import { hiddenLanguage, LANGUAGES } from "../src/languages";

interface Contributions {
  languages: { id: string; configuration: string }[];
  grammars: { language?: string; scopeName: string; path: string }[];
  snippets: { language: string; path: string }[];
}

const read = (path: string) => readFileSync(path, "utf8");
const { contributes } = JSON.parse(read("package.json")) as { contributes: Contributions };

const registry = new Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  loadGrammar(scopeName) {
    const path = contributes.grammars.find((grammar) => grammar.scopeName === scopeName)?.path;
    return Promise.resolve(path ? parseRawGrammar(read(path), path) : null);
  },
});

/** The innermost scope of each character. */
async function scopes(language: string, text: string) {
  const grammar = await registry.loadGrammar(`source.quern.${language}`);
  assert.ok(grammar);
  let state = INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return Array.from(
      { length: line.length + 1 },
      (_, at) => tokens.findLast((token) => token.startIndex <= at)?.scopes.at(-1) ?? "",
    );
  });
}

/** In these, `‹text|scope›` says how the scope of that text starts. The scope `source` is none. */
const SAMPLES: Record<string, string> = {
  vyp: `‹class|storage› ‹Square|entity.name.type› : ‹Shape|entity.other› { ‹private|storage.modifier› ‹float|storage› ‹side2|source› = ‹0x1.8p+1|constant.numeric›;
    ‹/* if|comment›
    ‹"a" */|comment› ‹if|keyword.control› (‹this|variable.language›.‹area|entity.name.function›() ‹>=|keyword.operator› ‹iffy|source›) ‹// "a|comment›
    print(‹"// |string›‹\\"|constant.character›‹"|string›, ‹new|keyword› ‹Square|entity.name.type›, ‹"never closed|string›
    ‹return|keyword.control›;`,
  vc: `‹boolean|storage› ‹string|source› = ‹true|constant.language›; float ‹class|source›[] = {‹.5e-1|constant.numeric›, ‹2.|constant.numeric›};`,
  parl: `‹fun|storage› ‹f|entity.name.function›(c:‹colour|storage›) ‹->|keyword.operator› int { ‹__write|support› ‹1|constant›, 2 ‹as|keyword› int, ‹#00ff7f|constant›; } ‹// #|comment›`,
  vypcode: `‹#! /bin/vypint|comment›
    ‹ALIAS|storage› ‹FP|variable› ‹$7|variable.language›
    ‹label|keyword› ‹Shape.area:1|entity.name.function› ‹; why|comment›
    ‹SETWORD|keyword› [‹$FP|variable.language›-‹1|constant›], ‹1e-3|constant›, ‹"# ;"|string›
    ‹JUMP|keyword› ‹loop2|entity.name.function›`,
  parir: `‹.main|entity.name.function›
    ‹push|keyword› ‹#PC|variable›+‹4|constant› ‹// jmp|comment›
    push ‹#ff0000|constant›
    push ‹.draw2|entity.name.function›`,
  ippecode: `‹JUMPIFEQ|keyword› ‹@end$|entity.name.function› ‹a1|variable› ‹-12|constant› ‹# why|comment›
    ‹PRINT|keyword› ‹"#"|string›`,
  ippexml: `‹<!-- <tac> -->|comment›<‹tac|entity.name.tag› ‹order|entity.other›=‹"1"|string›
    opcode='‹JUMP|keyword›'><dst type="label">‹@end|entity.name.function›</dst><src1>‹a|source›‹&lt;|constant›</src1>`,
};

const MARK = /‹([^‹]*)\|([\w.]+)›/g;

for (const language of LANGUAGES.keys()) {
  test(`${language} is coloured, and has its brackets, comments and snippets`, async () => {
    const sample = SAMPLES[language] ?? "";
    const found = await scopes(language, sample.replace(MARK, "$1"));
    const marks = [...sample.matchAll(MARK)];
    assert.ok(marks.length > 0);
    for (const { 1: text = "", 2: scope = "", index } of marks) {
      const start = sample.slice(0, index).replace(MARK, "$1").length;
      const own = found.slice(start, start + text.length);
      assert.ok(
        own.every((it) => it.startsWith(scope)),
        `${text} should be ${scope}, but is ${own.join(" ")}`,
      );
    }

    const configuration = JSON.parse(
      read(contributes.languages.find(({ id }) => id === language)?.configuration ?? ""),
    ) as object;
    assert.ok("comments" in configuration && "brackets" in configuration);
    const snippets = contributes.snippets.filter((entry) => entry.language === language);
    assert.ok(
      snippets.flatMap(({ path }) => Object.keys(JSON.parse(read(path)) as object)).length > 0,
    );
  });
}

test("a shared ending is told apart by the text", () => {
  assert.equal(hiddenLanguage("vc", "#! /bin/vypint\r\n\r\n  alias FP $7\r\n"), "vypcode");
  assert.equal(hiddenLanguage("vc", "#include <stdio.h>\nint main() {\nset = 1;"), undefined);
  assert.equal(
    hiddenLanguage("xml", '<?xml version="1.0"?>\n<program language="IPPeCode">'),
    "ippexml",
  );
  assert.equal(hiddenLanguage("xml", "<program><talk/></program>"), undefined);
});
