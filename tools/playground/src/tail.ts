/** The end of a program's output. A page that laid out all of a flood would freeze. */

import type { Printed } from "../wasm/pkg/quern";

const MAX_CHARACTERS = 100_000;
const MAX_LINES = 2_000;

export class Tail {
  parts: Printed[] = [];
  /** How many characters came before the parts. */
  dropped = 0;

  add(more: Printed[], droppedBefore = 0): void {
    if (droppedBefore > 0) {
      this.dropped += droppedBefore + lengthOf(this.parts);
      this.parts = [];
    }
    for (const part of more) {
      const last = this.parts.at(-1);
      if (last?.isStandard === part.isStandard) last.text += part.text;
      else this.parts.push({ ...part });
    }
    if (more.length > 0) this.trim();
  }

  private trim(): void {
    const whole = this.parts.map((part) => part.text).join("");
    let start = whole.length;
    for (let lines = 0; lines <= MAX_LINES && start > 0; lines++)
      start = whole.lastIndexOf("\n", start - 1);
    let surplus = Math.max(start > 0 ? start + 1 : 0, whole.length - MAX_CHARACTERS);
    this.dropped += surplus;
    this.parts = this.parts.flatMap((part) => {
      const text = part.text.slice(surplus);
      surplus -= part.text.length - text.length;
      return text ? [{ ...part, text }] : [];
    });
  }
}

function lengthOf(parts: Printed[]): number {
  return parts.reduce((sum, part) => sum + part.text.length, 0);
}
