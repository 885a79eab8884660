import { searchScene, type NameMatch, type Scene } from "@lateen/layout";
import { Command } from "cmdk";
import { useDeferredValue, useMemo, useState, type ReactNode } from "react";
import { reveal } from "../state";
import { cellsOfModule, pick } from "./probe";

const MOST_RESULTS = 40;
const KINDS = { net: "wire", cell: "cell", type: "cell type", module: "module", label: "label" };

function choose(scene: Scene, { kind, index, name }: NameMatch): void {
  const { firstCell = 0, cellCount = 0 } = scene.types[index] ?? {};
  const label = scene.labels[index];
  const group = (cells: number[]): void =>
    pick({ kind: "group", title: name, cells, nets: [] }, { isRevealed: true });
  if (kind === "net") pick({ kind, net: index }, { isRevealed: true });
  else if (kind === "cell") pick({ kind, cell: index }, { isRevealed: true });
  else if (kind === "module") group(cellsOfModule(scene, name));
  else if (kind === "type") group(Array.from({ length: cellCount }, (_, cell) => firstCell + cell));
  else if (label) reveal({ x0: label.x, y0: label.y, x1: label.x, y1: label.y });
}

export function Search({ scene }: { scene: Scene }): ReactNode {
  const [text, setText] = useState("");
  const wanted = useDeferredValue(text);
  const found = useMemo(() => searchScene(scene, wanted, MOST_RESULTS), [scene, wanted]);
  return (
    <Command
      className="layout-search"
      label="Find in the layout"
      shouldFilter={false}
      loop
      vimBindings={false}
    >
      <Command.Input
        className="ui-input"
        placeholder="Find a cell or wire…"
        value={text}
        onValueChange={setText}
        onBlur={() => setText("")}
        onKeyDown={(event) => event.key === "Escape" && setText("")}
      />
      <Command.List
        className="ui-menu"
        label="Matches"
        hidden={!text.trim()}
        onMouseDown={(event) => event.preventDefault()}
      >
        <Command.Empty className="ui-menu-item muted">No such name.</Command.Empty>
        {found.map((match) => (
          <Command.Item
            key={`${match.kind} ${match.index}`}
            value={`${match.kind} ${match.index}`}
            className="ui-menu-item"
            onSelect={() => {
              setText("");
              choose(scene, match);
            }}
          >
            <span className="mono truncate">{match.name}</span>
            <span className="muted">{KINDS[match.kind]}</span>
          </Command.Item>
        ))}
      </Command.List>
    </Command>
  );
}
