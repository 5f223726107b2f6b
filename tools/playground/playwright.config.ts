import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { defineConfig } from "@playwright/test";

/** The site is served from a subfolder, as a teacher's would be. */
const baseURL = "http://127.0.0.1:4178/course/playground/";

/** Without a Chromium in `CHROMIUM` or on the PATH, Playwright looks for the one that it installs itself. */
const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
const executablePath = process.env.CHROMIUM ?? onPath.find((file) => existsSync(file));

export default defineConfig({
  testDir: "tests",
  workers: 1,
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { baseURL, launchOptions: { executablePath }, viewport: { width: 1360, height: 820 } },
  webServer: {
    command: "vite preview --host 127.0.0.1 --port 4178 --strictPort --base /course/playground/",
    url: baseURL,
  },
  projects: [
    { name: "tests", testMatch: "*.test.ts" },
    { name: "benchmark", testMatch: "benchmark.ts" },
  ],
});
