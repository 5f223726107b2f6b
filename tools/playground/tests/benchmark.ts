/** How soon the page is ready, and how soon a keystroke's error is on it. It prints the times, and judges none. */

import type { Page } from "@playwright/test";

import { expect, test } from "./playground";

const LOADS = 9;
const KEYSTROKES = 41;

function report(what: string, times: number[]) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share: number) => sorted[Math.floor((sorted.length - 1) * share)]?.toFixed(1) ?? "";
  console.log(`${what}: median ${at(0.5)} ms, slowest ${at(1)} ms`);
}

/** Notes when the count of problems changes, measured from the latest key or else from the navigation. */
function timeChanges() {
  let [start, last] = [0, "Loading Quern…"];
  addEventListener("keydown", (event) => (start = event.timeStamp), { capture: true });
  new MutationObserver(() => {
    const text = document.getElementById("problem-count")?.textContent;
    if (!text || text === last) return;
    last = text;
    performance.measure("change", { start });
  }).observe(document, { subtree: true, childList: true });
}

function lastChange(page: Page) {
  return page.evaluate(() => performance.getEntriesByName("change").at(-1)?.duration ?? NaN);
}

test("ready, with an empty cache", async ({ browser, baseURL }) => {
  const times: number[] = [];
  for (let load = 0; load < LOADS; load++) {
    const page = await browser.newPage({ baseURL });
    await page.addInitScript(timeChanges);
    await page.goto("./");
    await expect(page.locator("#problem-count")).toHaveText("No problems");
    times.push(await lastChange(page));
    await page.close();
  }
  report("From the navigation to the first checked program", times);
});

const repeat = (text: string, count: number) =>
  Array.from({ length: count }, (_, index) => text.replaceAll("#", String(index))).join("\n");
const FUNCTION =
  "int f#(int n) {\n    int sum = 0;\n    while (n > 0) {\n        sum = sum + n * #;\n        n = n - 1;\n    }\n    return sum;\n}";

for (const [file, text] of Object.entries({
  "functions.vyp": `${repeat(FUNCTION, 250)}\nvoid main(void) { print(f1(2)); }`,
  "one-block.parl": `let sum: int = 0;\n${repeat("sum = sum + __width * #;", 2000)}`,
  "target.vypcode": `SET $0, 0\n${repeat("ADDI $0, $0, #", 2000)}`,
})) {
  test(`a keystroke in ${file}`, async ({ playground, page }) => {
    await playground.open(file, text);
    await page.evaluate(timeChanges);
    await playground.editor.locator(".cm-line").nth(3).click();
    await page.keyboard.press("End");
    const [breaking, mending]: [number[], number[]] = [[], []];
    for (let keystroke = 0; keystroke < KEYSTROKES; keystroke++) {
      await page.keyboard.press("?");
      await expect(page.locator("#problem-count")).toHaveText("1 problem");
      breaking.push(await lastChange(page));
      await page.keyboard.press("Backspace");
      await expect(page.locator("#problem-count")).toHaveText("No problems");
      mending.push(await lastChange(page));
    }
    report(`${file}, from a key to its error`, breaking);
    report(`${file}, from a key to no error`, mending);
  });
}
