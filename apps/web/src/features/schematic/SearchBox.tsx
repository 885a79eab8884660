import type { Netlist } from "@lateen/netlist";
import { searchNames, type Named } from "@lateen/netlist-viewer";
import { Command } from "cmdk";
import { useMemo, useState, type ReactNode } from "react";

const MAX_RESULTS = 40;

function detail(netlist: Netlist, { kind, id }: Named): string {
  const cell = netlist.cells[id];
  if (kind === "cell") return cell?.kind === "instance" ? cell.module : "";
  if (kind === "net")
    return netlist.nets[id]?.width === 1 ? "1 bit" : `${netlist.nets[id]?.width} bits`;
  return kind === "scope" ? (netlist.scopes[id]?.module ?? "") : "memory";
}

/** Finds signals, instances and memories anywhere in the hierarchy. */
export function SearchBox({
  netlist,
  onChoose,
}: {
  netlist: Netlist;
  onChoose(named: Named): void;
}): ReactNode {
  const [text, setText] = useState("");
  const found = useMemo(
    () => (text ? searchNames(netlist, text, MAX_RESULTS) : []),
    [netlist, text],
  );
  return (
    <Command
      className="schematic-search"
      label="Find in the schematic"
      shouldFilter={false}
      loop
      vimBindings={false}
    >
      <Command.Input
        className="ui-input"
        placeholder="Find…"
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
        {found.map((named) => (
          <Command.Item
            key={`${named.kind} ${named.id}`}
            value={`${named.kind} ${named.id}`}
            className="ui-menu-item"
            onSelect={() => {
              setText("");
              onChoose(named);
            }}
          >
            <span className="mono truncate">{named.path}</span>
            <span className="muted">{detail(netlist, named)}</span>
          </Command.Item>
        ))}
      </Command.List>
    </Command>
  );
}
