import { sdcTemplate } from "@lateen/timing";
import { ChevronDown, FilePlus, FolderOpen, Pencil } from "lucide-react";
import type { ReactNode } from "react";
import { openFile } from "../../stores/editor";
import { readFile, useProject, writeFile } from "../../stores/project";
import { Button, Menu, pickFiles, type MenuItem } from "../../ui";
import { chooseSpef } from "./actions";
import { changeSettings, goalOf, isSdc, settings } from "./settings";
import { useTiming } from "./state";

function addConstraints(): void {
  let path = "constraints.sdc";
  for (let count = 2; readFile(path) !== undefined; count++) path = `constraints-${count}.sdc`;
  const { synthesised } = useTiming.getState();
  writeFile(
    path,
    sdcTemplate(
      synthesised?.clockPorts ?? ["clk"],
      settings.get().periodNs,
      synthesised?.timeUnit ?? 1,
    ),
  );
  changeSettings({ sdc: path });
  openFile(path);
}

async function pickSpef(): Promise<void> {
  const [file] = await pickFiles({ accept: ".spef,.gz" });
  if (file) await chooseSpef(file);
}

/** With `isForTiming`, it has the Timing panel's own choices too. */
export function ConstraintsMenu({ isForTiming }: { isForTiming?: boolean }): ReactNode {
  const project = useProject((state) => state.project);
  const spef = useTiming((state) => state.spef);
  const { sdc, allowUntimed = false } = goalOf(project, settings.use());
  const used = sdc?.file;
  const wires: MenuItem[] = [
    { heading: "Wires of a mapped netlist" },
    { label: "Guessed from fan-out", checked: !spef, onSelect: () => void chooseSpef(undefined) },
    ...(spef ? [{ label: spef.name, checked: true, onSelect: () => {} }] : []),
    { label: "Open a SPEF file…", icon: FolderOpen, onSelect: () => void pickSpef() },
  ];
  const items: MenuItem[] = [
    {
      label: "Period only: register to register",
      checked: used === undefined,
      onSelect: () => changeSettings({ sdc: "" }),
    },
    ...Object.keys(project.files)
      .filter(isSdc)
      .map((path) => ({
        label: path,
        checked: path === used,
        onSelect: () => changeSettings({ sdc: path }),
      })),
    "separator",
    ...(used === undefined
      ? []
      : [{ label: `Edit ${used}`, icon: Pencil, onSelect: () => openFile(used) }]),
    { label: "New SDC file", icon: FilePlus, onSelect: addConstraints },
    "separator",
    {
      label: "Pass despite untimed cells and loops",
      checked: allowUntimed,
      onSelect: () => changeSettings({ allowUntimed: !allowUntimed }),
    },
    ...(isForTiming ? wires : []),
  ];
  return (
    <Menu items={items}>
      <Button
        className="ui-select timing-constraints"
        aria-label={`Constraints: ${used ?? "Period only"}`}
      >
        <span className="truncate">{used ?? "Period only"}</span>
        <ChevronDown aria-hidden />
      </Button>
    </Menu>
  );
}
