import { scopeAt, type Focus } from "@lateen/netlist-viewer";
import { CircuitBoard, SearchX } from "lucide-react";
import { useMemo, useState, type KeyboardEvent, type ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { Banner, Button, EmptyState, Spinner } from "../../ui";
import { Canvas } from "./canvas/Canvas";
import { FilterBar } from "./FilterBar";
import { FocusBar } from "./FocusBar";
import "./schematic.css";
import { SchematicToolbar } from "./SchematicToolbar";
import { changeSettings, settings, useSchematic } from "./state";
import { SummaryPage } from "./SummaryPage";
import { usePicture, type Drawn, type Order } from "./use-picture";

function useOrder(): Order | undefined {
  const design = useDesign((state) => state.netlist);
  const { guest, guestEveryCell, cones, lit, litAlone } = useSchematic();
  const {
    path,
    open,
    grouping,
    clockWires,
    filter,
    saved,
    machine,
    everyCell: ownEveryCell,
  } = settings.use();
  const everyCell = guest ? guestEveryCell : ownEveryCell;
  const netlist = guest?.netlist ?? design;
  const isGuest = guest !== undefined;
  return useMemo(() => {
    if (!netlist) return undefined;
    let focus: Focus | undefined = filter
      ? { kind: "select", expression: filter, saved }
      : undefined;
    if (cones.length > 0) focus = { kind: "cones", cones };
    else if (lit && litAlone) focus = { kind: "cells", cells: lit.cells, nets: lit.nets };
    const view = { scope: scopeAt(netlist, path), open, grouping, everyCell, clockWires, focus };
    const about = { cones: cones[0]?.net, cells: lit?.label, select: filter, module: "" }[
      focus?.kind ?? "module"
    ];
    const subject = JSON.stringify([isGuest, machine, path, grouping, focus?.kind, about]);
    return { netlist, view, machine, subject };
  }, [
    netlist,
    isGuest,
    path,
    open,
    grouping,
    everyCell,
    clockWires,
    filter,
    saved,
    machine,
    cones,
    lit,
    litAlone,
  ]);
}

function Content({ drawn, isCurrent }: { drawn: Drawn; isCurrent: boolean }): ReactNode {
  const { picture, netlist, view } = drawn;
  if (picture.kind === "summary") return <SummaryPage netlist={netlist} summary={picture} />;
  if (picture.kind === "drawing" && picture.nodes.length === 0) {
    return view.focus ? (
      <EmptyState icon={SearchX} title="Nothing is selected">
        A name is looked up in the module in view. Write <code>*/name</code> to look in all of them.
      </EmptyState>
    ) : (
      <EmptyState icon={CircuitBoard} title="This module is empty" />
    );
  }
  return <Canvas drawn={drawn} picture={picture} isCurrent={isCurrent} />;
}

export default function SchematicPanel(): ReactNode {
  const order = useOrder();
  const { drawn, busy, error, isFilterError, retry } = usePicture(order);
  const building = useDesign((state) => state.building);
  const { filter } = settings.use();
  const [wantsFilter, setWantsFilter] = useState(false);
  const waiting = (
    <div className="ui-empty">
      <Spinner label="Drawing the schematic" />
    </div>
  );
  if (!order) {
    return building ? (
      waiting
    ) : (
      <EmptyState icon={CircuitBoard} title="Nothing to draw yet">
        The schematic appears once the design builds.
      </EmptyState>
    );
  }

  const isFiltering = wantsFilter || filter !== "";
  const toggleFilter = (): void => {
    if (filter) changeSettings({ filter: "" });
    setWantsFilter(!isFiltering);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    if (event.key !== "/" || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    event.currentTarget.querySelector<HTMLElement>(".schematic-search input")?.focus();
  };
  const action = isFilterError ? undefined : (
    <Button variant="ghost" onClick={retry}>
      Draw again
    </Button>
  );
  return (
    <div className="schematic-panel" onKeyDown={onKeyDown}>
      <SchematicToolbar
        netlist={order.netlist}
        drawn={drawn?.netlist === order.netlist ? drawn : undefined}
        isFiltering={isFiltering}
        onFilter={toggleFilter}
      />
      {isFiltering && (
        <FilterBar error={isFilterError ? error : undefined} onClose={toggleFilter} />
      )}
      <FocusBar netlist={order.netlist} />
      {error && (
        <Banner tone={isFilterError ? "danger" : "warning"} action={action}>
          {error}
        </Banner>
      )}
      {drawn && (!error || drawn.netlist === order.netlist) ? (
        <Content drawn={drawn} isCurrent={!busy && !error} />
      ) : (
        !error && waiting
      )}
    </div>
  );
}
