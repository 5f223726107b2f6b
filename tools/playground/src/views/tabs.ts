/** A row of tabs that the arrow keys move through. */

import { button } from "../dom";

export class Tabs<Name extends string> {
  private readonly buttons = new Map<Name, HTMLButtonElement>();
  /** The user's choice is kept while a language lacks it. */
  private wanted: Name;

  constructor(
    private readonly list: HTMLElement,
    public selected: Name,
    private readonly onSelect: () => void,
  ) {
    this.wanted = selected;
    list.addEventListener("keydown", this.onKey.bind(this));
  }

  offer(tabs: [Name, string][]): void {
    this.buttons.clear();
    for (const [name, title] of tabs) {
      const tab = button("tab", this.select.bind(this, name), title);
      tab.role = "tab";
      this.buttons.set(name, tab);
    }
    this.list.replaceChildren(...this.buttons.values());
    this.show(this.buttons.has(this.wanted) ? this.wanted : (tabs[0]?.[0] ?? this.wanted));
  }

  select(name: Name): void {
    this.wanted = name;
    this.show(name);
  }

  private show(selected: Name): void {
    this.selected = selected;
    for (const [name, tab] of this.buttons) {
      tab.ariaSelected = String(name === selected);
      tab.tabIndex = name === selected ? 0 : -1;
    }
    this.onSelect();
  }

  private onKey({ key }: KeyboardEvent): void {
    const names = [...this.buttons.keys()];
    const here = names.indexOf(this.selected);
    const index = { ArrowLeft: here - 1, ArrowRight: (here + 1) % names.length, Home: 0, End: -1 }[
      key
    ];
    const next = index === undefined ? undefined : names.at(index);
    if (next === undefined) return;
    this.select(next);
    this.buttons.get(next)?.focus();
  }
}
