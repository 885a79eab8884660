import { sdcTemplate } from "@lateen/timing";
import { ChevronDown, FilePlus, Pencil } from "lucide-react";
import type { ReactNode } from "react";
import { openFile } from "../../stores/editor";
import { readFile, useProject, writeFile } from "../../stores/project";
import { Button, Menu, type MenuItem } from "../../ui";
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

export function ConstraintsMenu(): ReactNode {
  const project = useProject((state) => state.project);
  const used = goalOf(project, settings.use()).sdc?.file;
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
