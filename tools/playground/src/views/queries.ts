/** Which queries the last edit ran again, and which it reused. */

import type { Step, Work } from "../../wasm/pkg/quern";
import { byId, counted, element } from "../dom";

/** In a longer file, only the items that some query ran on are listed, and only so many. */
const MAX_ROWS = 300;

function wasReused({ steps }: Work): boolean {
  return !steps.includes("ran");
}

export function summariseWork(all: Work[]): string {
  const reused = all.filter(wasReused).length;
  return all.length === 0
    ? ""
    : `Last build: ${reused.toLocaleString("en")} of ${counted(all.length, "item")} reused`;
}

export function showWork(all: Work[], onPoint: (line: number) => void): void {
  const cell = (step: Step): HTMLElement =>
    element("td", "", step === "none" ? "" : element("span", `step ${step}`, step));
  const row = (work: Work): HTMLElement => {
    const made = element("tr", "", element("th", "", work.name), ...work.steps.map(cell));
    made.addEventListener("mouseenter", onPoint.bind(null, work.line));
    return made;
  };
  const listed =
    all.length <= MAX_ROWS ? all : all.filter((work) => !wasReused(work)).slice(0, MAX_ROWS);
  byId("query-rows", HTMLElement).replaceChildren(...listed.map(row));
  const rest = all.length - listed.length;
  byId("query-rest", HTMLElement).textContent =
    rest > 0 ? `${counted(rest, "more item")} not listed.` : "";
}
