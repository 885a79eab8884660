import { SG13G2, SKY130, TILES } from "@lateen/layout";
import { ChevronDown, FolderOpen } from "lucide-react";
import type { ReactNode } from "react";
import { useProject } from "../../stores/project";
import { Button, CommitInput, Menu, pickFiles, toastError, type MenuItem } from "../../ui";
import { choices, chooseDie, parseDie } from "./choices";
import { takeAsTemplate } from "./open";
import { useLayoutView } from "./state";
import { useChosenTechnology } from "./technology/chosen";

const HAVE_TILES = [SKY130.name, SG13G2.name];
const FIRST_SIZE = { width: 100, height: 100 };

async function pickTemplate(): Promise<void> {
  const [file] = await pickFiles({ accept: ".def,.gz" });
  if (file)
    await takeAsTemplate(file).catch((error: unknown) =>
      toastError(`Could not read ${file.name}`, error),
    );
}

function fixSize(): void {
  const [width, height] = useLayoutView.getState().result?.summary.dieUm.map(Math.ceil) ?? [];
  chooseDie({ dieUm: width && height ? { width, height } : FIRST_SIZE });
}

function commitSize(text: string): string | undefined {
  const dieUm = parseDie(text);
  if (!dieUm) return "Write it as 160 x 110, in µm";
  chooseDie({ dieUm });
  return undefined;
}

export function DieMenu(): ReactNode {
  const { dieUm, template, tile } = choices.use();
  const { technology } = useChosenTechnology();
  const items = (): MenuItem[] => [
    { heading: "Die" },
    {
      label: "As large as the design needs",
      checked: !dieUm && !template && !tile,
      onSelect: () => chooseDie({}),
    },
    { label: "A fixed size", checked: !!dieUm, onSelect: () => dieUm ?? fixSize() },
    {
      label: "A Tiny Tapeout tile",
      disabled: !HAVE_TILES.includes(technology.name),
      items: TILES.map((size) => ({
        label: size,
        checked: size === tile,
        onSelect: () => chooseDie({ tile: size }),
      })),
    },
    ...Object.keys(useProject.getState().project.files)
      .filter((path) => /\.def$/i.test(path))
      .map((path) => ({
        label: `As in ${path}`,
        checked: path === template,
        onSelect: () => chooseDie({ template: path }),
      })),
    "separator",
    { label: "Add a DEF template…", icon: FolderOpen, onSelect: () => void pickTemplate() },
  ];
  const title = (tile && `Tile ${tile}`) ?? template ?? (dieUm ? "Fixed die" : "Die to fit");
  return (
    <>
      <Menu items={items}>
        <Button className="ui-select layout-choice" aria-label={`Die: ${title}`}>
          <span className="truncate">{title}</span>
          <ChevronDown aria-hidden />
        </Button>
      </Menu>
      {dieUm && (
        <CommitInput
          className="layout-die"
          aria-label="The die’s width and height"
          value={`${dieUm.width} × ${dieUm.height} µm`}
          onCommit={commitSize}
        />
      )}
    </>
  );
}
