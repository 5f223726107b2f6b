/** Starts the page, and connects its buttons and keys with what they do. */

import "./style/theme.css";
import "./style/page.css";
import "./style/editor.css";
import "./style/views.css";

import { downloadTargetCode, followLink, format, listPrograms, openFile, share } from "./commands";
import { byId } from "./dom";
import { Playground } from "./playground";
import { FIRST_EXAMPLE } from "./program/examples";
import { loadDraft } from "./program/storage";
import { setUpTheme } from "./views/theme";

setUpTheme();
const playground = new Playground(loadDraft() ?? FIRST_EXAMPLE.program);
void followLink(playground);

function run(): void {
  playground.runs.start(playground.program, false);
  // Where the panes are stacked, the output is out of sight.
  byId("run-pane", HTMLElement).scrollIntoView({ block: "nearest" });
}

function debug(): void {
  playground.stages.select("debugger");
  playground.runs.start(playground.program, true);
  scrollTo(0, 0);
}

const chooser = byId("file", HTMLInputElement);
const clicks: Record<string, () => unknown> = {
  run,
  debug,
  "start-debugging": debug,
  stop: playground.runs.stop.bind(playground.runs),
  open: chooser.click.bind(chooser),
  format: () => format(playground),
  share: () => share(playground),
  download: () => downloadTargetCode(playground),
  reuse: playground.stages.select.bind(playground.stages, "queries"),
};
for (const [id, action] of Object.entries(clicks))
  byId(id, HTMLElement).addEventListener("click", action);

byId("programs", HTMLElement).addEventListener("beforetoggle", listPrograms.bind(null, playground));
chooser.addEventListener("change", () => {
  const file = chooser.files?.[0];
  if (file) void openFile(playground, file).then(() => (chooser.value = ""));
});

addEventListener("keydown", (event) => {
  const action = { Enter: event.shiftKey ? debug : run, ".": clicks.stop }[event.key];
  if (!action || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  action();
});
addEventListener("keydown", (event) => {
  if (!(event.code === "KeyF" && event.shiftKey && event.altKey)) return;
  event.preventDefault();
  void format(playground);
});
addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
addEventListener(
  "drop",
  (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void openFile(playground, file);
  },
  // The editor would otherwise insert the file's text.
  { capture: true },
);
addEventListener("hashchange", () => void followLink(playground));
addEventListener("pagehide", () => playground.save());
addEventListener("beforeunload", (event) => {
  if (!playground.save()) event.preventDefault();
});
