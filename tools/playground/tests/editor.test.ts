import { expect, test } from "./playground";

const TWICE =
  'int twice(int n) { return 2 * n; }\nvoid main(void) {\n    print("ž😀", twice(21));\n}\n';

test("an edit shows its error, and mending it takes the error away", async ({
  playground,
  page,
}) => {
  await playground.open("a.vyp", TWICE);
  await playground.line("print").getByText("twice", { exact: true }).dblclick();
  await page.keyboard.type("twise");
  await expect(page.locator("#problems")).toContainText("there is no function named twise");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("twise");
  await page.mouse.move(0, 0);
  await page.locator(".cm-lintRange-error").hover();
  await page.locator(".cm-diagnosticAction", { hasText: "Fix" }).click();
  await expect(page.locator("#problem-count")).toHaveText("No problems");
});

test("names have colours, descriptions, definitions and completions", async ({
  playground,
  page,
}) => {
  await playground.open("a.vyp", TWICE);
  const call = playground.line("print").locator(".token-function", { hasText: "twice" });
  await call.hover();
  await expect(page.locator(".description")).toHaveText("int twice(int n)");
  await call.click();
  await page.keyboard.press("F12");
  await expect
    .poll(() =>
      page.evaluate(
        () => getSelection()?.anchorNode?.parentElement?.closest(".cm-line")?.textContent,
      ),
    )
    .toContain("int twice");

  await playground.line("void main").click();
  await page.keyboard.press("End");
  await page.keyboard.type("\ntw");
  await page.getByRole("option", { name: "twice" }).click();
  await expect
    .poll(() => playground.editor.locator(".cm-line").nth(2).textContent())
    .toBe("    twice");
});

for (const [name, text, instruction, meaning, label] of [
  ["a.vypcode", "JUMP end\nLABEL end", "JUMP", "Goes on at the label", "end"],
  ["a.parir", ".main\npush .end\njmp\n.end", "jmp", "Pops an address", ".end"],
  ["a.ippecode", "JUMP @end\nLABEL @end", "JUMP", "Goes on at the label", "@end"],
  [
    "a.xml",
    '<program language="IPPeCode">\n<tac opcode="LABEL" order="1"><dst type="label">@end</dst></tac>\n</program>',
    "LABEL",
    "Marks a place",
    "@end",
  ],
] as const) {
  test(`${name} has colours and descriptions`, async ({ playground, page }) => {
    await playground.open(name, text);
    await expect(playground.editor.locator(".token-function").last()).toHaveText(label);
    await playground.editor.locator(".token-keyword", { hasText: instruction }).hover();
    await expect(page.locator(".description")).toContainText(meaning);
  });
}

test("there is an example of each language, and each starts", async ({ playground, page }) => {
  await playground.click("Examples");
  const languages = new Set<string>();
  for (const example of await page.locator("#examples button").all()) {
    await example.click();
    languages.add(await page.getByLabel("Language").inputValue());
    await playground.click("Debug");
    await expect(playground.state).toHaveText("At the start");
    await playground.click("Examples");
  }
  expect(languages.size).toBe(7);
});

test("a compiler's output is recognised when it is pasted", async ({
  playground,
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-write"]);
  await page.evaluate(() =>
    navigator.clipboard.writeText(".main\npush 2\npush 44\nsub\nprint\nhalt\n"),
  );
  await playground.editor.click();
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.press("ControlOrMeta+V");
  await expect(page.getByLabel("Language")).toHaveValue("parir");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(playground.output).toHaveText("42");
});

test("a file from Windows opens, whatever it is called", async ({ playground, page }) => {
  await playground.open(
    "out.txt",
    Buffer.from('\ufeffSET $0, 7\r\nWRITEI $0\r\nWRITES "ž"\r\n', "utf16le"),
  );
  await expect(page.getByLabel("Language")).toHaveValue("vypcode");
  await playground.click("Run");
  await expect(playground.output).toHaveText("7ž");
});

test("a stack overflow in the compiler gives a message and a fresh worker", async ({
  playground,
  page,
}) => {
  await playground.open("a.vyp", `void main(void) { int x; print(${"x+".repeat(200_000)}x); }`);
  await expect(page.locator("#problems")).toContainText("ran out of stack");
  await playground.open("a.vyp", TWICE);
  await expect(page.locator("#problem-count")).toHaveText("No problems");
});

test("the keyboard leads out of the editor, and through the stages", async ({
  playground,
  page,
}) => {
  await playground.editor.focus();
  await page.keyboard.press("Escape");
  const selected = page.getByRole("tab", { selected: true });
  for (
    let presses = 0;
    presses < 5 && !(await selected.evaluate((tab) => tab.matches(":focus")));
    presses++
  ) {
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("ArrowLeft");
  await expect(selected).toHaveText("Bytecode");
});

test("a narrow screen needs no scrolling sideways", async ({ playground, page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await playground.click("Run");
  await expect(playground.output).toBeInViewport();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await playground.click("Debug");
  await expect(page.locator("#continue")).toBeInViewport({ ratio: 1 });
  await expect(playground.editor.locator(".line-current")).toBeInViewport();
});

test("Enter leaves a label as it was typed, and Tab completes it", async ({ playground, page }) => {
  await playground.open("a.vypcode", "LABEL L10\n");
  await playground.editor.press("ControlOrMeta+End");
  for (const key of ["Enter", "Tab"]) {
    await page.keyboard.type("JUMP L1");
    await page.getByRole("option", { name: "L10" }).hover();
    // The list ignores keys in its first moments.
    await page.waitForTimeout(200);
    await page.keyboard.press(key);
  }
  await expect(playground.editor.locator(".cm-line")).toHaveText([
    "LABEL L10",
    "JUMP L1",
    "JUMP L10",
  ]);
});

test("a program is formatted, unless it has a syntax error", async ({ playground, page }) => {
  await playground.open("a.parl", "/* ž😀 */\nif(true){__print 1;}");
  await playground.click("Format");
  await expect
    .poll(() => playground.editor.locator(".cm-line").allTextContents())
    .toEqual(["/* ž😀 */", "if (true) {", "    __print 1;", "}", ""]);
  await playground.open("a.parl", "if(true){");
  await playground.click("Format");
  await expect(page.getByRole("alert")).toContainText("syntax errors");
});
