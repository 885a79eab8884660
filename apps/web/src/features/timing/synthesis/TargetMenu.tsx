import type { SynthesisTarget } from "@lateen/yosys";
import { ChevronDown, Plus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { Button, Menu, type MenuItem } from "../../../ui";
import {
  chooseLibrary,
  chosenLibrary,
  extendLibrary,
  pickLibraries,
  removeLibrary,
  useLibraries,
} from "../libraries";
import { changeSettings, settings } from "../settings";

const ILLUSTRATIVE = "Illustrative library";
const FPGAS: readonly (readonly [SynthesisTarget, string])[] = [
  ["ice40", "Lattice iCE40"],
  ["ecp5", "Lattice ECP5"],
];

export function TargetMenu(): ReactNode {
  const { target } = settings.use();
  const libraries = useLibraries((state) => state.libraries);
  const chosen = useLibraries(chosenLibrary);
  const removals = libraries.map((library) => ({
    label: library.name,
    danger: true,
    onSelect: () => void removeLibrary(library),
  }));
  const items: MenuItem[] = [
    { heading: "Standard cells" },
    ...[undefined, ...libraries].map((library) => ({
      label: library?.name ?? `${ILLUSTRATIVE} (not a real process)`,
      checked: target === "liberty" && library === chosen,
      onSelect: () => chooseLibrary(library?.name),
    })),
    { heading: "FPGA" },
    ...FPGAS.map(([family, label]) => ({
      label,
      checked: target === family,
      onSelect: () => changeSettings({ target: family }),
    })),
    "separator",
    { label: "Add a Liberty library…", icon: Plus, onSelect: () => void pickLibraries() },
    ...(chosen
      ? [
          {
            label: "Add more cells to this library…",
            icon: Plus,
            onSelect: () => void extendLibrary(chosen),
          },
        ]
      : []),
    ...(removals.length > 0 ? [{ label: "Remove a library", icon: Trash2, items: removals }] : []),
  ];
  const name = FPGAS.find(([family]) => family === target)?.[1] ?? chosen?.name ?? ILLUSTRATIVE;
  return (
    <Menu items={items}>
      <Button className="ui-select synthesis-target" aria-label={`Target: ${name}`} title={name}>
        <span className="truncate">{name}</span>
        <ChevronDown aria-hidden />
      </Button>
    </Menu>
  );
}
