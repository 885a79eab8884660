import * as v from "valibot";
import { isCancellation } from "../../rpc";
import type { Feature } from "../../shell/feature";
import { availableCommands, runCommand } from "../../shell/registry";
import { ALL_PRESETS, setPreset, useLayout, type Preset } from "../../stores/layout";
import { useProject, viewState } from "../../stores/project";
import { matchesShortcut, toastError } from "../../ui";
import { Jobs, MainMenu, ViewControls } from "./bars";
import { frameCommands, PALETTE_COMMAND } from "./commands";
import "./frame.css";
import { Palette, usePalette } from "./Palette";

const layoutView = viewState<{ version: 1; preset: Preset }>(
  "layout",
  v.object({ version: v.literal(1), preset: v.picklist(ALL_PRESETS) }),
  { version: 1, preset: "design" },
);

/** What other editors use for their palettes. */
const PALETTE_SHORTCUTS = ["Mod+K", "Mod+P", "Mod+Shift+P", "F1"];

function onKeyDown(event: KeyboardEvent): void {
  if (!event.ctrlKey && !event.metaKey && !event.altKey && !/^F\d/.test(event.key)) return;
  const matches = (shortcut?: string): boolean => !!shortcut && matchesShortcut(event, shortcut);
  const inDialog = document.querySelector(".ui-dialog") !== null;
  const command = PALETTE_SHORTCUTS.some(matches)
    ? (!inDialog || usePalette.getState().open) && PALETTE_COMMAND
    : !inDialog && availableCommands().find(({ shortcut }) => matches(shortcut));
  if (!command) return;
  event.preventDefault();
  event.stopPropagation();
  void runCommand(command);
}

/** The menu, the palette, shortcuts, layout presets and the jobs in the status bar. */
export const frame: Feature = {
  id: "frame",
  commands: frameCommands,
  slots: { topStart: MainMenu, topEnd: ViewControls, statusEnd: Jobs, overlay: Palette },
  start() {
    addEventListener("keydown", onKeyDown, { capture: true });
    addEventListener("unhandledrejection", (event) => {
      // Monaco ends superseded work with an error named Canceled.
      if (isCancellation(event.reason) || event.reason?.name === "Canceled") event.preventDefault();
      else toastError("Something went wrong in Lateen. Your files are not affected.", event.reason);
    });
    useProject.subscribe(({ id, project }, before) => {
      if (id !== before.id) setPreset(layoutView.get().preset);
      document.documentElement.dataset.project = id;
      document.title = `${project.name} · Lateen`;
    });
    useLayout.subscribe(({ preset }) => {
      if (preset !== layoutView.get().preset) layoutView.set({ version: 1, preset });
    });
  },
};
