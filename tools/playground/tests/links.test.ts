import { deflateRawSync } from "node:zlib";

import { expect, Playground, test } from "./playground";

/** Links like this one are in people's notes and mails. It must open in every later release. */
const FIRST_FORMAT =
  "#v1.FcpBCoMwEAXQq4S_HlBDV9OrCBJwTAbCNJgRhdKrdee9St_6vVGT5SNlAaOlvYIgl4t1fVkHb6l2Iai1w8GYZosgnLp6AceRUERzcfA0Elyuf1qWtqt5eMRnGIZwf_H5AQ";

const fragmentOf = (json: string) => `#v1.${deflateRawSync(json).toString("base64url")}`;

test("a shared link opens elsewhere, runs only when asked, and prints only text", async ({
  playground,
  page,
  browser,
}) => {
  await playground.open(
    "a.vyp",
    'void main(void) { print("<img src=x onerror=alert(1)>", readString()); }',
  );
  await page.getByLabel("Input", { exact: true }).fill("<b>ž</b>");
  await playground.click("Share");
  await expect(page).toHaveURL(/#v1\./);

  const other = new Playground(await browser.newPage());
  await other.visit(page.url());
  await expect(other.editor).toContainText("onerror");
  await expect(other.page.locator("#run-hint")).toBeVisible();
  await other.click("Run");
  await expect(other.output).toHaveText("<img src=x onerror=alert(1)><b>ž</b>");
  await expect(other.page.locator("main img:not(.cm-widgetBuffer), main b")).toHaveCount(0);
});

test("a link of the first format opens whole", async ({ playground, page }) => {
  await playground.visit(`./${FIRST_FORMAT}`);
  await expect(playground.editor).toHaveText("__print 42; // ž");
  await expect(page.getByLabel("Language")).toHaveValue("parl");
  await expect(page.locator("#input")).toHaveValue("1\n2");
  await expect(page.locator("#extensions")).not.toBeChecked();
  await expect(page.getByLabel("Width")).toHaveValue("20");
  await expect(page.getByLabel("Height")).toHaveValue("10");
});

for (const [fragment, reason] of [
  [FIRST_FORMAT.slice(0, -12), "cut short"],
  [fragmentOf('{"language":"constructor","text":""}'), "damaged"],
  [fragmentOf(" ".repeat(9 << 20)), "larger than 8 MiB"],
  ["#v2.abc", "a newer playground"],
] as const) {
  test(`a bad link is refused: ${reason}`, async ({ playground, page }) => {
    await playground.visit(`./${fragment}`);
    await expect(page.getByRole("alert")).toContainText(reason);
    await expect(playground.editor).toContainText("class Shape");
  });
}

test("a reload keeps what was typed after a link was opened", async ({ playground, page }) => {
  await playground.visit(`./${FIRST_FORMAT}`);
  await playground.line("__print").click();
  await page.keyboard.type(" mine");
  await page.reload();
  await expect(playground.editor).toHaveText("__print 42; // ž mine");
});

test("a program that a link has replaced can be had back", async ({ playground, page }) => {
  await playground.open("a.vc", "int main() { return 0; }");
  await playground.visit(`./${FIRST_FORMAT}`);
  await expect(playground.editor).toContainText("__print");
  await page.reload();
  await playground.click("Examples");
  await page.locator("#earlier").getByText("int main()").click();
  await expect(page.getByLabel("Language")).toHaveValue("vc");
});

test("the programs of two tabs both outlive them", async ({ playground, page, context }) => {
  const other = new Playground(await context.newPage());
  await other.visit();
  await other.open("a.parl", "__print 1;");
  await other.page.reload();
  await playground.open("a.parl", "__print 2;");
  await page.reload();

  const later = new Playground(await context.newPage());
  await later.visit();
  await expect(later.editor).toHaveText("__print 2;");
  await later.click("Examples");
  await expect(later.page.locator("#earlier")).toContainText("__print 1;");
});

test("undoing an example brings back the language too", async ({ playground, page }) => {
  await playground.click("Examples");
  await page.getByText("Rain").click();
  await playground.editor.press("ControlOrMeta+Z");
  await expect(playground.editor).toContainText("class Shape");
  await expect(page.getByLabel("Language")).toHaveValue("vyp");
});
