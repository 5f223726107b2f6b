import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["dist", "eslint.config.mjs"]),
  js.configs.recommended,
  typescript.configs.strictTypeChecked,
  { languageOptions: { parserOptions: { projectService: true } } },
  // The test runner waits for each `test` itself.
  { files: ["tests/**"], rules: { "@typescript-eslint/no-floating-promises": "off" } },
);
