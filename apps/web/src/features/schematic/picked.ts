import { at, type Netlist } from "@lateen/netlist";
import { useMemo } from "react";
import { create } from "zustand";
import { useDesign } from "../../stores/design";
import { revealSource } from "../../stores/editor";
import { readFile } from "../../stores/project";
import { select, useSelection, type Selection } from "../../stores/selection";

export interface Picked extends Selection {
  /** `schematic` for a click in the drawing, which therefore need not move. */
  readonly origin: string;
}

/** The shared selection holds ids of the design, so another netlist has one of its own. */
const useGuestSelection = create<{ netlist?: Netlist; picked?: Picked }>(() => ({}));

export function pick(netlist: Netlist, selection: Selection, origin = "schematic"): void {
  if (netlist === useDesign.getState().netlist) return select(selection, origin);
  useGuestSelection.setState({ netlist, picked: { ...selection, origin } });
  const { source = selection.net === undefined ? undefined : at(netlist.nets, selection.net).src } =
    selection;
  if (source && readFile(source.file) !== undefined) revealSource(source, { focus: false });
}

const NOTHING: Picked = { origin: "" };

/** What is selected in `netlist`. */
export function usePicked(netlist: Netlist | undefined): Picked {
  const isDesign = useDesign((state) => state.netlist === netlist);
  const guest = useGuestSelection();
  const net = useSelection((state) => state.net);
  const cell = useSelection((state) => state.cell);
  const memory = useSelection((state) => state.memory);
  const scope = useSelection((state) => state.scope);
  const origin = useSelection((state) => state.origin);
  const shared = useMemo(
    () => ({ net, cell, memory, scope, origin }),
    [net, cell, memory, scope, origin],
  );
  return isDesign ? shared : (guest.netlist === netlist && guest.picked) || NOTHING;
}
