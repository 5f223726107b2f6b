import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { expect, test } from "@playwright/test";

test("the site is at most 1.2 MB gzipped", () => {
  const files = readdirSync(join(import.meta.dirname, "../dist"), {
    recursive: true,
    withFileTypes: true,
  }).filter((entry) => entry.isFile());
  const bytes = files.reduce(
    (sum, file) => sum + gzipSync(readFileSync(join(file.parentPath, file.name))).length,
    0,
  );
  console.log(`${String(files.length)} files, ${bytes.toLocaleString("en")} bytes gzipped`);
  expect(files.some((file) => file.name.endsWith(".wasm"))).toBe(true);
  expect(bytes).toBeLessThanOrEqual(1_200_000);
});
