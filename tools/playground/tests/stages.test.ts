import { readFile } from "node:fs/promises";

import { expect, test } from "./playground";

const PROGRAM = `class Box : Object {
    int size;
}
int triple(int n) {
    return n * 3;
}
void main(void) {
    int count = readInt();
    while (count > 0) {
        count = count - triple(1);
    }
}
`;

for (const [tab, source, code] of [
  ["Tokens", "return n * 3", "Return"],
  ["Syntax tree", "return n * 3", "return (* n 3)"],
  ["HIR", "return n * 3", "return (* n#0 3)"],
  ["Layouts", "int size", "field 0: int size"],
  ["MIR", "return n * 3", "v0 * 3"],
  ["Bytecode", "return n * 3", "MulConst"],
  ["VYPcode", "return n * 3", "MULI"],
] as const) {
  test(`${tab} and the source light each other up`, async ({ playground, page }) => {
    await playground.open("a.vyp", PROGRAM);
    await playground.showTab(tab);
    const lit = page.locator("#stage .line-linked:visible", { hasText: code });
    await playground.line(source).hover();
    await expect(lit).toBeInViewport();

    await playground.editor.locator(".cm-line").last().hover();
    await expect(lit).toHaveCount(0);
    // The pane may be drawn again under the mouse, which then has to move once more.
    await expect(async () => {
      await page
        .locator("#stage :is(.cm-line, [data-origin]):visible", { hasText: code })
        .first()
        .hover();
      await expect(playground.editor.locator(".line-linked")).toContainText(source, {
        timeout: 1_000,
      });
    }).toPass({ timeout: 20_000 });
  });
}

test("a loop is drawn as blocks and arrows", async ({ playground, page }) => {
  await playground.open("a.vyp", PROGRAM);
  await playground.showTab("MIR");
  await playground.line("while").hover();
  await expect(page.getByLabel("Function", { exact: true })).toHaveValue("main()");
  expect(await page.locator(".block").count()).toBeGreaterThan(2);
  await expect(page.locator(".edge.then").first()).toBeAttached();
  await expect(page.locator(".edge.else").first()).toBeAttached();
});

test("after an edit, only the changed function's queries have run", async ({
  playground,
  page,
}) => {
  await playground.open("a.vyp", PROGRAM);
  await playground.showTab("Queries");
  const steps = (name: string) => page.getByRole("row", { name }).locator(".step");
  await expect(steps("triple")).toHaveText(Array<string>(5).fill("ran"));
  await playground.line("return n * 3").getByText("3", { exact: true }).dblclick();
  await page.keyboard.type("4");
  await expect(steps("main")).toHaveText(Array<string>(5).fill("reused"));
  await expect(steps("triple")).toHaveText(Array<string>(5).fill("ran"));
  await expect(page.locator("#reuse")).toContainText("3 of 4 items reused");
});

test("a stage that needs a valid program says so", async ({ playground, page }) => {
  await playground.open("a.vc", "int main() { return x; }");
  await playground.showTab("Jasmin");
  await expect(page.locator("#stage-note")).toHaveText(
    "This stage needs a program without errors.",
  );
  await playground.showTab("HIR");
  await expect(page.locator("#listing")).toContainText("return x?");
  await playground.showTab("Queries");
  await expect(page.locator(".step")).toHaveText(["ran", "ran", "ran", "waits", "waits"]);
});

test("the target code is downloaded, and runs", async ({ playground, page }) => {
  await playground.open("a.parl", "__print 6 * 7;");
  await playground.showTab("PArIR");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    playground.click("Download"),
  ]);
  expect(download.suggestedFilename()).toBe("program.parir");
  await playground.open("program.parir", await readFile(await download.path()));
  await playground.click("Run");
  await expect(playground.output).toHaveText("42");
});
