// Each feature, in each language.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { describe, test } from "node:test";

import { Editor, first, quern, thread } from "./editor.js";
import { languages } from "./languages.js";

for (const { ending, doubling, total, argument, faulty, endless, wrong, adding, sleeping } of languages) {
  describe(ending, () => {
    test("without debugging, nothing stops the program", async (t) => {
      const editor = await Editor.launched(t, ending, doubling, { noDebug: true, stopOnEntry: true });
      assert.equal(first(await editor.setLines({ line: editor.line("call") })).verified, false);
      assert.equal(await editor.exits("configurationDone"), 0);
      assert.equal(editor.printed.stdout.trim(), "8");
    });

    test("a compile error is shown, and fails the launch", async (t) => {
      const editor = await Editor.open(t, ending, wrong);
      await assert.rejects(editor.launch({ program: editor.program }), /has errors/);
      assert.ok(editor.printed.stderr.includes(`${editor.program}:1:`), editor.printed.stderr);
    });

    test("it stops on entry, and can come back there", async (t) => {
      const editor = await Editor.launched(t, ending, doubling, { stopOnEntry: true });
      await editor.stops("configurationDone", "entry");
      assert.equal(first((await editor.threadsRequest()).body.threads).id, 1);
      const entry = await editor.top();
      await editor.runTo("print", "continue");
      await editor.stops("reverseContinue", "entry");
      assert.equal((await editor.top()).line, entry.line);
    });

    test("a breakpoint on the very first step is hit", async (t) => {
      const editor = await Editor.launched(t, ending, faulty);
      const breakpoint = first(await editor.setLines({ line: 1 }));
      await editor.stops("configurationDone", "breakpoint");
      assert.equal((await editor.top()).line, breakpoint.line);
    });

    test("breakpoints are hit in both directions, and output comes once", async (t) => {
      const editor = await Editor.launched(t, ending, doubling);
      const [body, beyond] = await editor.setLines({ line: editor.line("body") }, { line: 999 });
      assert.deepEqual([body?.verified, body?.line, beyond?.verified], [true, editor.line("body"), false]);
      const path = [["configurationDone", 1], ["continue", 2], ["continue", 4], ["reverseContinue", 2]] as const;
      for (const [request, expected] of path) {
        assert.deepEqual((await editor.stops(request, "breakpoint", "body")).hitBreakpointIds, [body?.id]);
        assert.equal(await editor.number(argument), expected);
      }
      await editor.setLines();
      assert.equal(await editor.exits("continue"), 0);
      assert.equal(editor.printed.stdout.trim(), "8");
    });

    test("a condition chooses among the hits", async (t) => {
      const editor = await Editor.launched(t, ending, doubling);
      const line = editor.line("body");
      assert.equal(first(await editor.setLines({ line, condition: "1 +" })).verified, false);
      await editor.setLines({ line, condition: `${argument} > 2` });
      await editor.stops("configurationDone", "breakpoint", "body");
      assert.equal(await editor.number(argument), 4);
      await editor.setLines({ line: editor.line("print"), condition: "nothing" });
      await editor.stops("continue", "breakpoint", "print");
      assert.match(editor.printed.console, /no `nothing`/);
    });

    test("a function breakpoint stops inside the call, whose stack comes in pages", async (t) => {
      const editor = await Editor.launched(t, ending, doubling);
      const breakpoints = [{ name: "twice", condition: `${argument} == 2` }, { name: "twyce" }];
      const [known, unknown] = (await editor.setFunctionBreakpointsRequest({ breakpoints })).body.breakpoints;
      assert.deepEqual([known?.verified, unknown?.verified], [true, false]);
      await editor.stops("configurationDone", "function breakpoint");
      assert.equal(await editor.number(argument), 2);
      const { stackFrames, totalFrames } = (await editor.stackTraceRequest(thread)).body;
      assert.match(first(stackFrames).name, /twice/);
      assert.equal(first(stackFrames).source?.path, editor.program);
      assert.deepEqual([totalFrames, stackFrames[1]?.line], [2, editor.line("call")]);
      assert.deepEqual(await editor.frames({ levels: 1 }), stackFrames.slice(0, 1));
      assert.deepEqual(await editor.frames({ startFrame: 1, levels: 20 }), stackFrames.slice(1));
      assert.equal(await editor.number(total, stackFrames[1]?.id), 2);
    });

    test("it steps over, back, in and out", async (t) => {
      const editor = await Editor.launched(t, ending, doubling);
      await editor.runTo("call");
      await editor.stops("next", "step", "after");
      await editor.stops("stepBack", "step", "call");
      assert.equal(await editor.number(total), 1);
      await editor.stops("stepIn", "step");
      assert.match((await editor.top()).name, /twice/);
      await editor.stops("stepOut", "step");
      assert.equal((await editor.frames()).length, 1);
    });

    test("variables come in pages, with expressions that stand for them", async (t) => {
      const editor = await Editor.launched(t, ending, doubling);
      await editor.runTo("print");
      const variables = await editor.variables();
      assert.equal(parseFloat(first(variables.filter((it) => it.evaluateName === total)).value), 8);
      for (const { evaluateName, value } of variables) {
        if (evaluateName !== undefined) {
          const { result } = (await editor.evaluateRequest({ expression: evaluateName })).body;
          // What follows the value is a note, which may depend on where it is shown.
          assert.equal(result.split(" (")[0], value.split(" (")[0]);
        }
      }
      for (const parent of [...(await editor.scopes()), ...variables.filter((it) => it.variablesReference > 0)]) {
        const names = async (page = {}) => (await editor.children(parent, page)).map((it) => it.name);
        const all = await names();
        assert.equal(all.length, parent.indexedVariables ?? parent.namedVariables);
        assert.deepEqual(await names({ start: 1, count: 2 }), all.slice(1, 3));
        assert.deepEqual([...(await names({ filter: "named" })), ...(await names({ filter: "indexed" }))], all);
      }
      assert.equal(await editor.number(`${total} * 5 + 2`), 42);
      await assert.rejects(editor.number("nothing"), /no `nothing`/);
    });

    test("references go stale when the program moves", async (t) => {
      const editor = await Editor.launched(t, ending, doubling);
      await editor.runTo("call");
      const [frame, scope] = [await editor.top(), first(await editor.scopes())];
      await editor.stops("next", "step");
      await editor.scopes();
      await assert.rejects(editor.scopesRequest({ frameId: frame.id }), /no frame/);
      await assert.rejects(editor.children(scope), /no reference/);
    });

    test("a data breakpoint finds the last write, and the next", async (t) => {
      const editor = await Editor.launched(t, ending, doubling);
      await editor.runTo("print");
      const { name, parent } = first((await editor.variables()).filter((it) => it.evaluateName === total));
      const { dataId } = (await editor.dataBreakpointInfoRequest({ name, variablesReference: parent })).body;
      assert.ok(dataId !== null);
      assert.notEqual((await editor.dataBreakpointInfoRequest({ name: total })).body.dataId, null);
      assert.equal((await editor.dataBreakpointInfoRequest({ name: "1 + 1" })).body.dataId, null);
      const set = await editor.setDataBreakpointsRequest({ breakpoints: [{ dataId }, { dataId: "made up" }] });
      assert.deepEqual(set.body.breakpoints.map((it) => it.verified), [true, false]);
      for (const before of [4, 2]) {
        await editor.stops("reverseContinue", "data breakpoint", "write");
        assert.equal(await editor.number(total), before);
      }
      await editor.stops("continue", "data breakpoint");
      assert.equal(await editor.number(total), 4);
    });

    test("one can go back from a run-time error, or on to the exit", async (t) => {
      const editor = await Editor.launched(t, ending, faulty);
      await editor.setExceptionBreakpointsRequest({ filters: ["error"] });
      const { text } = await editor.stops("configurationDone", "exception", "fault");
      const { exceptionId, description } = (await editor.exceptionInfoRequest(thread)).body;
      const run = spawnSync(quern, ["run", editor.program], { encoding: "utf8" });
      assert.equal(description, text);
      assert.ok(run.stderr.includes(`[${exceptionId}]: ${String(text)}`), run.stderr);
      await editor.stops("stepBack", "step", "before");
      await assert.rejects(editor.exceptionInfoRequest(thread));
      await editor.stops("continue", "exception", "fault");
      assert.equal(await editor.exits("continue"), run.status);
    });

    test("without the exception filter, a run-time error ends the program", async (t) => {
      const editor = await Editor.launched(t, ending, faulty);
      await editor.setExceptionBreakpointsRequest({ filters: [] });
      assert.ok((await editor.exits("configurationDone")) > 20);
      assert.match(editor.printed.stderr, /error/);
    });

    test("an endless loop can be paused and terminated", async (t) => {
      const editor = await Editor.launched(t, ending, endless);
      await editor.configurationDoneRequest();
      await assert.rejects(editor.frames(), /running/);
      await editor.stops("pause", "pause");
      await editor.stops("stepIn", "step");
      await editor.stops("stepBack", "step");
      await editor.continueRequest(thread);
      await Promise.all([editor.waitForEvent("terminated"), editor.terminateRequest()]);
      await assert.rejects(editor.frames(), /ended/);
    });

    test("a restart reads the file again, and keeps the breakpoints", async (t) => {
      const editor = await Editor.launched(t, ending, doubling);
      await editor.setLines({ line: editor.line("print") });
      await editor.stops("configurationDone", "breakpoint", "print");
      editor.write(`program.${ending}`, wrong);
      await assert.rejects(editor.restartRequest({}), /has errors/);
      assert.equal(await editor.number(total), 8);
      editor.write(`program.${ending}`, doubling.replace(/\b8\b/, "16"));
      await editor.stops("restart", "breakpoint", "print");
      assert.equal(await editor.number(total), 16);
    });

    if (adding !== undefined) {
      test("input comes from a file", async (t) => {
        const editor = await Editor.open(t, ending, adding);
        await editor.launch({ program: editor.program, input: editor.write("input", "40\n2\n") });
        assert.equal(await editor.exits("configurationDone"), 0);
        assert.deepEqual([editor.printed.stdout.trim(), editor.printed.console], ["42", ""]);
      });

      test("input is typed in the console, and only once", async (t) => {
        const editor = await Editor.launched(t, ending, adding);
        const asksAfter = async (request: () => Promise<unknown>) => {
          editor.printed.console = "";
          await request();
          await editor.untilPrinted("console", "waits for input");
        };
        await asksAfter(() => editor.configurationDoneRequest());
        await asksAfter(() => editor.type("40"));
        await editor.stops("pause", "pause", "second");
        await editor.stops("reverseContinue", "entry");
        await asksAfter(() => editor.continueRequest(thread));
        assert.equal(await editor.exits(() => editor.type("2")), 0);
        assert.equal(editor.printed.stdout.trim(), "42");
      });
    }

    if (sleeping !== undefined) {
      test("a delay is waited for, but can be paused", async (t) => {
        const editor = await Editor.launched(t, ending, sleeping);
        await editor.configurationDoneRequest();
        await editor.untilPrinted("stdout", "1");
        await editor.stops("pause", "pause");
        assert.equal(editor.printed.stdout, "1\n");
      });

      test("the program goes on after a delay", async (t) => {
        const editor = await Editor.launched(t, ending, sleeping.replace("3600000", "5"));
        assert.equal(await editor.exits("configurationDone"), 0);
        assert.equal(editor.printed.stdout, "1\n2\n");
      });
    }
  });
}
