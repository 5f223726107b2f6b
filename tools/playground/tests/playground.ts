/** The page, as the tests use it. */

import { test as base, expect, type Locator, type Page } from "@playwright/test";

export class Playground {
  readonly editor: Locator;
  readonly output: Locator;
  readonly state: Locator;

  constructor(readonly page: Page) {
    this.editor = page.getByRole("textbox", { name: "Program" });
    this.output = page.locator("#output");
    this.state = page.locator("#run-state");
  }

  async visit(address = "./") {
    await this.page.goto(address);
    await expect(this.page.locator("#problem-count")).not.toContainText("Loading");
  }

  /** Opens a file, and waits until the editor has it. */
  async open(name: string, contents: string | Buffer) {
    await this.page
      .locator("#file")
      .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
    await expect(this.page.locator("#file")).toHaveValue("");
  }

  async click(name: string) {
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  async showTab(name: string) {
    await this.page.getByRole("tab", { name }).click();
  }

  line(text: string) {
    return this.editor.locator(".cm-line", { hasText: text });
  }

  pixel(x: number, y: number) {
    return this.page
      .locator("#display")
      .evaluate(
        (canvas: HTMLCanvasElement, at) => [
          ...(canvas.getContext("2d")?.getImageData(at.x, at.y, 1, 1).data ?? []),
        ],
        { x, y },
      );
  }
}

/** Every test also fails on an error in the page, and on a request outside the site's folder. */
export const test = base.extend<{ playground: Playground }>({
  playground: async ({ page, context, baseURL }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on(
      "request",
      (request) => request.url().startsWith(baseURL ?? "?") || faults.push(request.url()),
    );
    const playground = new Playground(page);
    await playground.visit();
    await use(playground);
    expect(faults).toEqual([]);
  },
});

export { expect };
