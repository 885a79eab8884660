import { SKY130 } from "@lateen/layout";
import { ChevronDown, CloudDownload, FileArchive, FolderOpen, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { Button, Menu, type MenuItem } from "../../../ui";
import { changeChoices } from "../choices";
import { useLayoutView } from "../state";
import { technologyTitle, useChosenTechnology } from "./chosen";
import { BUILT_IN_SUMMARY, pickTechnology, removeTechnology, useTechnologies } from "./store";

export const askToDownload = (): void => useLayoutView.setState({ dialog: "download" });

export function TechnologyMenu(): ReactNode {
  const stored = useTechnologies((state) => state.technologies) ?? [];
  const { technology, lacking } = useChosenTechnology();
  const download = { label: "Download sky130…", icon: CloudDownload, onSelect: askToDownload };
  const removals = stored.map((one) => ({
    label: one.name,
    onSelect: () => void removeTechnology(one),
  }));
  const items: MenuItem[] = [
    { heading: "Technology" },
    {
      label: "Built-in (cannot be manufactured)",
      checked: technology === BUILT_IN_SUMMARY && !lacking,
      onSelect: () => changeChoices({ technology: undefined }),
    },
    ...stored.map((one) => ({
      label: one.name,
      checked: one === technology,
      onSelect: () => changeChoices({ technology: one.name }),
    })),
    "separator",
    ...(stored.some(({ name }) => name === SKY130.name) ? [] : [download]),
    { label: "Add a PDK folder…", icon: FolderOpen, onSelect: () => void pickTechnology("folder") },
    { label: "Add a PDK zip…", icon: FileArchive, onSelect: () => void pickTechnology("zip") },
    ...(stored.length > 0
      ? [{ label: "Remove from this browser", icon: Trash2, items: removals }]
      : []),
  ];
  const title = lacking ?? technologyTitle(technology);
  return (
    <Menu items={items}>
      <Button className="ui-select layout-choice" aria-label={`Technology: ${title}`}>
        <span className="truncate">{title}</span>
        <ChevronDown aria-hidden />
      </Button>
    </Menu>
  );
}
