import { LayoutDashboard, Monitor, Moon, RotateCcw, Search, Sun } from "lucide-react";
import type { Command } from "../../shell/feature";
import { allPanels } from "../../shell/registry";
import { ALL_PRESETS, PRESETS, resetLayout, setPreset, showPanel } from "../../stores/layout";
import { setTheme } from "../../theme";
import { usePalette } from "./Palette";

export const THEMES = [
  { choice: "light", label: "Light", icon: Sun },
  { choice: "dark", label: "Dark", icon: Moon },
  { choice: "system", label: "As the system", icon: Monitor },
] as const;

function focusNextPanel(step: 1 | -1): void {
  const regions = [...document.querySelectorAll<HTMLElement>("[data-panel]")];
  const current = regions.findIndex((region) => region.contains(document.activeElement));
  const next = regions.at((current + step) % regions.length)?.dataset.panel;
  if (next) showPanel(next, { focus: true });
}

export const PALETTE_COMMAND: Command = {
  id: "frame.palette",
  title: "Search commands and files",
  group: "View",
  icon: Search,
  shortcut: "Mod+K",
  run: () => usePalette.setState(({ open }) => ({ open: !open })),
};

export function frameCommands(): Command[] {
  const group = "View";
  return [
    ...allPanels().map(({ id, title, icon, shortcut }) => ({
      id: `frame.show.${id}`,
      title: `Show ${title}`,
      group,
      icon,
      shortcut,
      run: () => showPanel(id, { focus: true }),
    })),
    ...ALL_PRESETS.map((preset, index) => ({
      id: `frame.preset.${preset}`,
      title: preset === "layout" ? "Layout workspace" : `${PRESETS[preset]} layout`,
      group,
      icon: LayoutDashboard,
      shortcut: `Alt+Shift+${index + 1}`,
      run: () => setPreset(preset),
    })),
    { id: "frame.reset", title: "Reset the layout", group, icon: RotateCcw, run: resetLayout },
    { id: "frame.next", title: "Next panel", group, shortcut: "F6", run: () => focusNextPanel(1) },
    {
      id: "frame.previous",
      title: "Previous panel",
      group,
      shortcut: "Shift+F6",
      run: () => focusNextPanel(-1),
    },
    ...THEMES.map(({ choice, label, icon }) => ({
      id: `frame.theme.${choice}`,
      title: `Theme: ${label}`,
      group,
      icon,
      run: () => setTheme(choice),
    })),
    PALETTE_COMMAND,
  ];
}
