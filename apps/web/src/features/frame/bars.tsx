import { Search, X } from "lucide-react";
import type { ReactNode } from "react";
import type { Command } from "../../shell/feature";
import { allPanels, availableCommands, runCommand } from "../../shell/registry";
import { useJobs } from "../../stores/jobs";
import {
  ALL_PRESETS,
  PRESETS,
  resetLayout,
  setPreset,
  showPanel,
  useLayout,
} from "../../stores/layout";
import { setTheme, useTheme } from "../../theme";
import { Button, IconButton, Menu, ProgressBar, Segmented, type MenuItem } from "../../ui";
import { PALETTE_COMMAND, THEMES } from "./commands";

function commandItem(command: Command): MenuItem {
  const { title: label, icon, shortcut } = command;
  return { label, icon, shortcut, onSelect: () => void runCommand(command) };
}

function mainMenu(): MenuItem[] {
  const inGroup = (name: string): MenuItem[] =>
    availableCommands()
      .filter(({ group }) => group === name)
      .map(commandItem);
  const panels = allPanels().map(({ id, title, icon, shortcut }) => ({
    label: title,
    icon,
    shortcut,
    onSelect: () => showPanel(id, { focus: true }),
  }));
  const layouts = ALL_PRESETS.map((preset) => ({
    label: PRESETS[preset],
    checked: useLayout.getState().preset === preset,
    onSelect: () => setPreset(preset),
  }));
  const themes = THEMES.map(({ choice, label }) => ({
    label,
    checked: useTheme.getState().choice === choice,
    onSelect: () => setTheme(choice),
  }));
  return [
    ...inGroup("Project"),
    "separator",
    { label: "Run", items: inGroup("Run"), disabled: inGroup("Run").length === 0 },
    { label: "Panels", items: panels },
    {
      label: "Layout",
      items: [...layouts, "separator", { label: "Reset the layout", onSelect: resetLayout }],
    },
    { label: "Theme", items: themes },
    "separator",
    commandItem(PALETTE_COMMAND),
    ...inGroup("Help"),
  ];
}

export function MainMenu(): ReactNode {
  return (
    <Menu items={mainMenu}>
      <Button variant="ghost" className="brand" aria-label="Lateen menu">
        <img src="icon.svg" alt="" width={18} height={18} />
        <span className="wide-only">Lateen</span>
      </Button>
    </Menu>
  );
}

export function ViewControls(): ReactNode {
  const preset = useLayout((state) => state.preset);
  const options = ALL_PRESETS.map((value) => ({ value, label: PRESETS[value] }));
  return (
    <div className="view-controls wide-only">
      <Segmented label="Layout" value={preset} options={options} onChange={setPreset} />
      <IconButton
        icon={Search}
        label={PALETTE_COMMAND.title}
        shortcut={PALETTE_COMMAND.shortcut}
        onClick={PALETTE_COMMAND.run}
      />
    </div>
  );
}

export function Jobs(): ReactNode {
  const jobs = useJobs((state) => state.jobs);
  return jobs.map(({ id, title, progress, cancel }) => (
    <div key={id} className="status-item">
      <span className="truncate">{progress.message ? `${title}: ${progress.message}` : title}</span>
      <ProgressBar label={title} fraction={progress.fraction} />
      <IconButton icon={X} label={`Cancel: ${title}`} onClick={cancel} />
    </div>
  ));
}
