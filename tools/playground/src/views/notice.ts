/** A short message at the bottom of the page. */

import { byId } from "../dom";

const SHOWN_MILLISECONDS = 4_000;
let timer: number | undefined;

/** Bad news stays until it is dismissed. */
export function notify(text: string, tone: "news" | "trouble" = "news"): void {
  const notice = byId("notice", HTMLElement);
  const dismiss = (): void => {
    notice.hidden = true;
  };
  Object.assign(notice, { hidden: false, className: tone });
  byId("notice-text", HTMLElement).textContent = text;
  byId("dismiss", HTMLElement).onclick = dismiss;
  clearTimeout(timer);
  if (tone === "news") timer = window.setTimeout(dismiss, SHOWN_MILLISECONDS);
}
