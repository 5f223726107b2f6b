/** The debugger's controls, and the state of the machine that it has stopped. */

import type { Call, Group, MotionName, Variable } from "../../wasm/pkg/quern";
import { button, byId, counted, element, setEnabled } from "../dom";
import type { Run } from "../runner";
import { describe } from "./console";

const PAGE_SIZE = 50;
/** A larger group, such as all the rows of the display, starts closed. */
const MAX_OPENED_AT_FIRST = 24;

/** The motions with their keys, which go backwards with Shift. */
const MOTIONS: [MotionName, string][] = [
  ["continue", "F8"],
  ["next", "F10"],
  ["step", "F7"],
  ["finish", "F4"],
];

export class DebuggerView {
  private run?: Run;
  /** What the user has opened or closed, by its path, so that it stays so after a step. */
  private readonly openness = new Map<string, boolean>();
  /** Each variable's value at the stop before, and at this one. */
  private formerValues = new Map<string, string>();
  private values = new Map<string, string>();
  /** Counts the requests for a frame's variables, as only the last one's answer may be shown. */
  private showings = 0;

  constructor(private readonly showLine: (line: number | undefined) => void) {
    for (const [motion, key] of MOTIONS) {
      byId(motion, HTMLElement).addEventListener("click", () => this.run?.go(motion, false));
      byId(`${motion}-back`, HTMLElement).addEventListener("click", () =>
        this.run?.go(motion, true),
      );
      addEventListener("keydown", (event) => {
        if (event.key !== key || event.altKey || event.ctrlKey || !this.run) return;
        event.preventDefault();
        this.run.go(motion, event.shiftKey);
      });
    }
    byId("pause", HTMLElement).addEventListener("click", () => this.run?.pause());
  }

  async show(run: Run): Promise<void> {
    this.run = run.debugs && run.isAlive ? run : undefined;
    byId("debugger", HTMLElement).dataset.state = !this.run
      ? "idle"
      : run.status.kind === "running"
        ? "moving"
        : "paused";
    for (const control of byId("motions", HTMLElement).querySelectorAll("button")) {
      setEnabled(control, !!this.run && run.isMoving === (control.id === "pause"));
    }
    if (!this.run) this.values.clear();
    if (!this.run || run.status.kind === "running") return;

    const status = run.status;
    const { time, line, depth, calls } = await run.worker.call("whereabouts");
    if (status !== run.status) return;
    [this.formerValues, this.values] = [this.values, new Map<string, string>()];
    this.showLine(line);
    await this.showFrame(run, calls, depth, 0);
    byId("whereabouts", HTMLElement).textContent =
      `${describe(status)}, after ${counted(time, "step")}`;
  }

  private async showFrame(run: Run, calls: Call[], depth: number, frame: number): Promise<void> {
    const showing = ++this.showings;
    const scopes = await run.worker.call("scopes", frame);
    const rows = await Promise.all(scopes.map((scope) => this.rowOf(run, scope, "", true)));
    if (showing !== this.showings) return;
    byId("variables", HTMLElement).replaceChildren(...rows);

    const list = byId("calls", HTMLElement);
    const hadFocus = list.contains(document.activeElement);
    const buttons = calls.map(({ name, line }, index) => {
      const select = (): void => {
        this.showLine(line);
        this.showFrame(run, calls, depth, index).catch(ignoreEnd);
      };
      const made = button("call", select, name, element("span", "remark", `line ${String(line)}`));
      made.ariaCurrent = String(index === frame);
      return made;
    });
    list.replaceChildren(...buttons);
    if (depth > calls.length && calls.length > 0)
      list.append(element("p", "remark", `and ${counted(depth - calls.length, "more call")}`));
    if (hadFocus) buttons[frame]?.focus();
  }

  private async rowOf(
    run: Run,
    variable: Variable,
    parent: string,
    isScope: boolean,
  ): Promise<HTMLElement> {
    const { name, value, note, colour, children } = variable;
    const path = `${parent}/${name}`;
    const hasChanged = (this.formerValues.get(path) ?? value) !== value;
    this.values.set(path, value);
    const shown = element("span", hasChanged ? "value changed" : "value", value);
    if (colour)
      shown.prepend(Object.assign(element("span", "swatch"), { style: `background: ${colour}` }));
    const parts = [
      element("span", isScope ? "scope" : "name", name),
      shown,
      element("span", "remark", note ?? ""),
    ];
    if (!children || children.count === 0) return element("div", "variable", ...parts);

    const details = element("details", "", element("summary", "variable", ...parts));
    const fill = async (): Promise<void> => {
      if (details.open && details.childElementCount === 1)
        await this.addChildren(
          run,
          details.appendChild(element("div", "children")),
          children,
          path,
          0,
        );
    };
    const isOpenAtFirst = isScope && children.count <= MAX_OPENED_AT_FIRST;
    const wasOpen = (details.open = this.openness.get(path) ?? isOpenAtFirst);
    await fill();
    details.addEventListener("toggle", () => {
      if (details.open !== wasOpen || this.openness.has(path))
        this.openness.set(path, details.open);
      fill().catch(ignoreEnd);
    });
    return details;
  }

  private async addChildren(
    run: Run,
    list: HTMLElement,
    group: Group,
    path: string,
    from: number,
  ): Promise<void> {
    const to = from + PAGE_SIZE;
    const children = await run.worker.call(
      "children",
      group.handle,
      from,
      Math.min(to, group.count),
    );
    list.append(
      ...(await Promise.all(children.map((child) => this.rowOf(run, child, path, false)))),
    );
    if (to >= group.count) return;
    const showMore = (): void => {
      more.remove();
      this.addChildren(run, list, group, path, to).catch(ignoreEnd);
    };
    const more = list.appendChild(
      button("link", showMore, `Show more of the other ${(group.count - to).toLocaleString("en")}`),
    );
  }
}

/** A worker refuses these questions only once its run has ended, which the page shows anyway. */
export function ignoreEnd(): void {
  return;
}
