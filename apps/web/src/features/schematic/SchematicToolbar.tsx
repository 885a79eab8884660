import { at, type Netlist, type ScopeId } from "@lateen/netlist";
import { ancestry, homeScope, type Grouping, type Named } from "@lateen/netlist-viewer";
import { ChevronRight, Download, ListFilter, Orbit, SlidersHorizontal } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { Button, IconButton, Menu, Select, toastError, Toolbar, type MenuItem } from "../../ui";
import { enterScope, showGuest } from "./api";
import { exportPicture } from "./export";
import { pick } from "./picked";
import { SearchBox } from "./SearchBox";
import { changeSettings, settings, useSchematic } from "./state";
import { exploreFrom } from "./SummaryPage";
import type { Drawn } from "./use-picture";

const GROUPINGS: Readonly<Record<Grouping, string>> = {
  auto: "By size",
  flat: "None: wire up everything",
  blocks: "Blocks that open in place",
  cards: "Cards joined by name",
};

function viewItems(): MenuItem[] {
  const { grouping, values, clockWires, everyCell, open } = settings.get();
  const { guest, guestEveryCell } = useSchematic.getState();
  return [
    {
      label: "Live values",
      checked: values && !guest,
      disabled: !!guest,
      onSelect: () => changeSettings({ values: !values }),
    },
    {
      label: "Wires for clocks and resets",
      checked: clockWires,
      onSelect: () => changeSettings({ clockWires: !clockWires }),
    },
    {
      label: "A symbol for every cell",
      checked: guest ? guestEveryCell : everyCell,
      onSelect: () =>
        guest
          ? useSchematic.setState({ guestEveryCell: !guestEveryCell })
          : changeSettings({ everyCell: !everyCell }),
    },
    {
      label: "Close all open boxes",
      disabled: open.length === 0,
      onSelect: () => changeSettings({ open: [] }),
    },
    "separator",
    { heading: "Grouping" },
    ...Object.entries(GROUPINGS).map(([value, label]) => ({
      label,
      checked: value === grouping,
      onSelect: () => changeSettings({ grouping: value as Grouping }),
    })),
  ];
}

function Breadcrumbs({
  netlist,
  scope,
  last,
}: {
  netlist: Netlist;
  scope: ScopeId;
  last: string | undefined;
}): ReactNode {
  return (
    <nav className="schematic-crumbs" aria-label="Hierarchy">
      {ancestry(netlist, scope).map((id) => (
        <Fragment key={id}>
          {id > 0 && <ChevronRight aria-hidden />}
          <Button
            variant="ghost"
            aria-current={id === scope && !last ? "location" : undefined}
            onClick={() => enterScope(id)}
          >
            <span className="truncate">{at(netlist.scopes, id).name}</span>
          </Button>
        </Fragment>
      ))}
      {last && <ChevronRight aria-hidden />}
      {last && (
        <span className="truncate" aria-current="location">
          {last}
        </span>
      )}
    </nav>
  );
}

function SourceChoice(): ReactNode {
  const { guests, guest } = useSchematic();
  if (guests.length === 0) return null;
  const options = ["As written", ...guests.map(({ label }) => label)].map((label, index) => ({
    label,
    value: String(index),
  }));
  const value = String(guest ? guests.indexOf(guest) + 1 : 0);
  return (
    <Select
      label="Netlist"
      value={value}
      options={options}
      onChange={(chosen) => showGuest(guests[Number(chosen) - 1])}
    />
  );
}

interface ToolbarProps {
  readonly netlist: Netlist;
  /** The picture, if it is of this netlist. */
  readonly drawn: Drawn | undefined;
  readonly isFiltering: boolean;
  onFilter(): void;
}

export function SchematicToolbar({
  netlist,
  drawn,
  isFiltering,
  onFilter,
}: ToolbarProps): ReactNode {
  const picture = drawn?.picture;
  const machine = picture?.kind === "machine" ? picture.machine : undefined;
  const scope =
    picture?.kind === "machine"
      ? at(netlist.nets, picture.machine.state).scope
      : (picture?.scope ?? 0);
  const machineItems = (drawn?.machines ?? []).map(({ name }) => ({
    label: name,
    checked: name === machine?.name,
    onSelect: () => changeSettings({ machine: name === machine?.name ? undefined : name }),
  }));
  const exportItems = (["svg", "png"] as const).map((format) => ({
    label: `Export as ${format.toUpperCase()}`,
    disabled: !picture || picture.kind === "summary",
    onSelect() {
      if (!drawn || !picture || picture.kind === "summary") return;
      exportPicture(drawn, picture, format).catch((error: unknown) =>
        toastError("The schematic could not be exported", error),
      );
    },
  }));
  const onChoose = ({ kind, id }: Named): void => {
    const item = { [kind]: id };
    const isInCone = useSchematic.getState().cones.length > 0;
    if (
      kind === "net" &&
      (isInCone || (picture?.kind === "summary" && homeScope(netlist, item) === scope))
    )
      return exploreFrom(netlist, id);
    const cell = kind === "cell" && picture?.kind === "summary" ? netlist.cells[id] : undefined;
    const port =
      cell?.kind === "instance"
        ? cell.ports.find(({ direction }) => direction === "output")
        : undefined;
    if (port) return exploreFrom(netlist, port.net);
    pick(netlist, item, "search");
    if (picture?.kind === "summary")
      enterScope(kind === "scope" ? id : (homeScope(netlist, item) ?? 0));
  };
  return (
    <Toolbar label="Schematic tools">
      <SourceChoice />
      <Breadcrumbs
        netlist={netlist}
        scope={scope}
        last={machine && `${at(netlist.nets, machine.state).name} (states)`}
      />
      <SearchBox netlist={netlist} onChoose={onChoose} />
      <IconButton
        icon={ListFilter}
        label="Filter by a Yosys selection"
        pressed={isFiltering}
        onClick={onFilter}
      />
      {machineItems.length > 0 && (
        <Menu items={[{ heading: "State diagrams" }, ...machineItems]}>
          <IconButton icon={Orbit} label="State diagrams" />
        </Menu>
      )}
      <Menu items={viewItems}>
        <IconButton icon={SlidersHorizontal} label="View options" />
      </Menu>
      <Menu items={exportItems}>
        <IconButton icon={Download} label="Export the schematic" />
      </Menu>
    </Toolbar>
  );
}
