import { expect, test } from "./playground";

const SUM = "void main(void) { print(readInt() + readInt()); }";

test("a program reads the input that was given beforehand", async ({ playground, page }) => {
  await playground.open("a.vyp", SUM);
  await page.getByLabel("Input", { exact: true }).fill("40\n2");
  await playground.click("Run");
  await expect(playground.state).toHaveText("Finished");
  await expect(playground.output).toHaveText("42");
});

test("without any, it asks for each line", async ({ playground, page }) => {
  await playground.open("a.vyp", SUM);
  await playground.click("Run");
  for (const line of ["40\n", "2\n"]) {
    await expect(playground.state).toHaveText("Waiting for input");
    await page.keyboard.type(line);
  }
  await expect(playground.output.locator(".printed")).toHaveText("42");
});

test("a run-time error is shown at its line", async ({ playground, page }) => {
  await playground.open("a.vyp", "void main(void) {\n  int zero;\n  print(1 / zero);\n}");
  await playground.click("Run");
  await expect(page.locator("#report")).toContainText("division by zero");
  await expect(playground.editor.locator(".line-failed")).toContainText("1 / zero");
});

test("pixels appear before a delay, on a display of the chosen size", async ({
  playground,
  page,
}) => {
  await playground.open(
    "a.parl",
    "__write __width - 1, 0, #ff8000; __delay 3600000; __clear #ffffff;",
  );
  await page.getByLabel("Width").fill("5");
  await page.getByLabel("Height").fill("3");
  await playground.click("Run");
  await expect.poll(() => playground.pixel(4, 2)).toEqual([255, 128, 0, 255]);
  expect(await playground.pixel(0, 0)).toEqual([0, 0, 0, 255]);
  await playground.click("Stop");
  await expect(playground.state).toHaveText("Stopped");
});

test("an endless loop is stopped, and the editor works meanwhile", async ({ playground, page }) => {
  await playground.open("a.vyp", 'void main(void) { print("on"); while (1) {} }');
  await playground.click("Run");
  await expect(playground.output).toHaveText("on");
  await playground.editor.press("?");
  await expect(page.locator("#problem-count")).not.toHaveText("No problems");
  await playground.click("Stop");
  await expect(playground.state).toHaveText("Stopped");
});

test("only the end of a flood is kept", async ({ playground, page }) => {
  await playground.open(
    "a.vyp",
    'void main(void) { for (int n = 0; n <= 1000000; n = n + 1) print(n, "\\n"); }',
  );
  await playground.click("Run");
  await expect(playground.state).toHaveText("Finished");
  const shown = (await playground.output.textContent()) ?? "";
  const dropped = Number((await page.locator("#dropped").textContent())?.replace(/\D/g, ""));
  expect([shown.split("\n").length, shown.slice(-8), dropped + shown.length]).toEqual([
    2001,
    "1000000\n",
    6_888_898,
  ]);
});

test("a program that takes all memory gets its error", async ({ playground, page }) => {
  await playground.open(
    "a.vyp",
    "class N : Object { N next; }\nvoid main(void) { N all; while (1) { N n = new N; n.next = all; all = n; } }",
  );
  await playground.click("Run");
  await expect(page.locator("#report")).toContainText("out of memory");
});

test("the debugger stops at a breakpoint, and steps back", async ({ playground, page }) => {
  await playground.open(
    "a.vyp",
    "void main(void) {\n  int n = 1;\n  n = n + 10;\n  n = n * 2;\n  print(n);\n}",
  );
  await playground.line("print").click();
  await page.keyboard.press("F9");
  await playground.click("Debug");
  await expect(page.locator("#whereabouts")).toContainText("At the start");
  const [current, value] = [
    playground.editor.locator(".line-current"),
    page.locator(".children .value"),
  ];
  await playground.click("Continue");
  await expect(current).toContainText("print(n)");
  await expect(value).toHaveText("22");
  await playground.click("Back");
  await expect(current).toContainText("n = n * 2");
  await expect(value).toHaveText("11");
  await page.keyboard.press("F7");
  await expect(value).toHaveText("22");
});

test("the debugger pauses an endless loop in target code, and shows the machine", async ({
  playground,
  page,
}) => {
  await playground.open("a.vypcode", "SET $0, 77\nLABEL again\nJUMP again");
  await playground.click("Debug");
  await expect(page.locator("#whereabouts")).toContainText("At the start");
  await playground.click("Continue");
  await playground.click("Pause");
  await expect(page.locator("#variables")).toContainText("77");
});
