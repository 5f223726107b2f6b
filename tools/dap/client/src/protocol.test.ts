// What is the same in every language: positions, paths, options and large states.

import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import type { DebugProtocol } from "@vscode/debugprotocol";

import { Editor, first } from "./editor.js";
import { ippecode, vc, vyp } from "./languages.js";

test("the client's own scenario for a breakpoint passes", async (t) => {
  const editor = await Editor.open(t, "vyp", vyp.doubling);
  await editor.hitBreakpoint({ program: editor.program }, { path: editor.program, line: editor.line("body") });
});

for (const base of [0, 1]) {
  test(`lines and columns of UTF-16 count from ${String(base)}`, async (t) => {
    const editor = await Editor.open(t, "parl", "__print 1;\r\n\r\n/*😀ž*/__print 2;");
    await editor.initializeRequest({ adapterID: "quern", linesStartAt1: base === 1, columnsStartAt1: base === 1 });
    await editor.send("launch", { program: editor.program });
    assert.equal(first(await editor.setLines({ line: base + 1 })).line, base + 2);
    await editor.stops("configurationDone", "breakpoint");
    const { line, column } = await editor.top();
    assert.deepEqual([line, column], [base + 2, base + 7]);
  });
}

test("a path is kept as it was sent, and another file's breakpoints change nothing", async (t) => {
  const editor = await Editor.open(t, "vc", vc.doubling);
  const link = join(editor.folder, "link.vc");
  symlinkSync(editor.program, link);
  await editor.launch({ program: "link.vc", cwd: editor.folder });
  await editor.setLines({ line: editor.line("print") });
  const other = await editor.setBreakpointsRequest({ source: { path: editor.write("other.vc", "") }, lines: [3] });
  assert.equal(first(other.body.breakpoints).verified, false);
  await editor.stops("configurationDone", "breakpoint", "print");
  assert.equal((await editor.top()).source?.path, link);
});

test("a breakpoint from before the launch is verified by it", async (t) => {
  const editor = await Editor.open(t, "ippecode", ippecode.doubling);
  await editor.initializeRequest();
  const { id, verified } = first(await editor.setLines({ line: editor.line("print") }));
  const [event] = await Promise.all([editor.waitForEvent("breakpoint"), editor.send("launch", { program: editor.program })]);
  const { breakpoint } = (event as DebugProtocol.BreakpointEvent).body;
  assert.deepEqual([verified, breakpoint.id, breakpoint.verified], [false, id, true]);
  await editor.stops("configurationDone", "breakpoint", "print");
});

test("`lang` and `extensions` choose the dialect", async (t) => {
  const editor = await Editor.open(t, "parl", "void main(void) { print(-1); }");
  const options = { program: editor.program, lang: "vyp" };
  await assert.rejects(editor.launch({ ...options, extensions: [] }), /has errors/);
  await editor.send("launch", { ...options, extensions: ["minus"] });
  assert.equal(await editor.exits("configurationDone"), 0);
  assert.equal(editor.printed.stdout, "-1");
});

test("`display` and `seed` reach the program", async (t) => {
  const run = async (seed: number) => {
    const text = "__print __width; __print __height; __print __random_int 1000000;";
    const editor = await Editor.launched(t, "parl", text, { display: "64x48", seed });
    await editor.exits("configurationDone");
    return editor.printed.stdout;
  };
  const printed = await run(1);
  assert.match(printed, /^64\n48\n\d+\n$/);
  assert.equal(await run(1), printed);
  assert.notEqual(await run(2), printed);
});

test("^D ends the input", async (t) => {
  const editor = await Editor.launched(t, "ippecode", "READSTR a\nREADSTR b\nPRINT a\nPRINT b");
  await editor.configurationDoneRequest();
  await editor.untilPrinted("console", "^D");
  await editor.type("žluť 😀");
  assert.equal(await editor.exits(() => editor.type("^D")), 0);
  assert.equal(editor.printed.stdout, "žluť 😀");
});

test("a client that does not page gets a long array in parts", async (t) => {
  const editor = await Editor.launched(t, "vc", "int big[10002];\nint main() {\nbig[10001] = 7;\nreturn 0; // @end\n}");
  await editor.runTo("end");
  const big = (await editor.evaluateRequest({ expression: "big" })).body;
  const more = first((await editor.children(big)).slice(10_000));
  assert.equal(more.value, "2 more");
  const rest = (await editor.children(more)).map((it) => [it.evaluateName, parseFloat(it.value)]);
  assert.deepEqual(rest, [["big[10000]", 0], ["big[10001]", 7]]);
});
