/** The list of errors and warnings under the editor. */

import type { Checked, Problem } from "../../wasm/pkg/quern";
import { button, byId, counted, element, message } from "../dom";

export function describeProblem(problem: Problem): (Node | string)[] {
  const remarks = [problem.label, problem.hint ? `Hint: ${problem.hint}` : ""].filter(Boolean);
  return [
    ...message(problem.message),
    ...remarks.map((remark) => element("span", "remark", ...message(remark))),
  ];
}

export class Problems {
  private readonly summary = byId("problem-count", HTMLElement);
  private readonly list = byId("problems", HTMLUListElement);

  constructor(private readonly goTo: (offset: number) => void) {}

  show({ problems, leftOut, hasErrors }: Checked): void {
    const row = (problem: Problem): HTMLLIElement => {
      const place = element(
        "span",
        `place ${problem.severity}`,
        `${problem.severity}, line ${String(problem.line)}`,
      );
      const onClick = this.goTo.bind(this, problem.span.from);
      return element(
        "li",
        "",
        button("problem", onClick, place, element("span", "", ...describeProblem(problem))),
      );
    };
    this.list.replaceChildren(...problems.map(row));
    if (leftOut > 0)
      this.list.append(element("li", "remark", `${counted(leftOut, "more problem")} not shown`));
    const count = problems.length + leftOut;
    this.summarise(
      count === 0 ? "No problems" : counted(count, "problem"),
      hasErrors ? "error" : count > 0 ? "warning" : "fine",
    );
  }

  showFailure(reason: string): void {
    this.list.replaceChildren(
      element(
        "li",
        "failure",
        `${reason} Your text is safe, and Quern tries again after the next edit.`,
      ),
    );
    this.summarise("Not checked", "error");
  }

  private summarise(text: string, className: string): void {
    if (this.summary.textContent !== text) this.summary.textContent = text;
    this.summary.className = className;
  }
}
