/** The programs of `tests/programs` print in WebAssembly what `cargo test` checks that they print natively. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

import { expect, test } from "./playground";

const FOLDER = join(import.meta.dirname, "../../../tests/programs");

test("every test program prints and ends as it does natively", async ({ playground, page }) => {
  const files = readdirSync(FOLDER, { recursive: true, encoding: "utf8" }).filter((file) =>
    /\.(?!(in|out|code|base)$)\w+$/.test(file),
  );
  expect(files.length).toBeGreaterThan(0);
  for (const file of files) {
    const beside = (ending: string) => {
      const path = join(FOLDER, file.replace(/\w+$/, ending));
      return existsSync(path) ? readFileSync(path, "utf8") : undefined;
    };
    await test.step(file, async () => {
      await playground.open(basename(file), readFileSync(join(FOLDER, file)));
      if (file.endsWith(".vyp"))
        await page.getByLabel("Extensions").setChecked(beside("base") === undefined);
      const input = beside("in");
      if (input) await page.getByLabel("Input", { exact: true }).fill(input);
      await playground.click("Run");
      await expect(playground.state).not.toHaveText(/^(Running)?$/);
      if (await page.locator("#prompt").isVisible()) await playground.click("End input");

      const status = Number(beside("code") ?? 0);
      await expect(playground.state).toHaveText(
        status === 0 ? "Finished" : `Failed with status ${String(status)}`,
      );
      expect((await playground.output.locator(".printed").allTextContents()).join("")).toBe(
        beside("out"),
      );
    });
  }
});
