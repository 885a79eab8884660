import {
  findNet,
  netPath,
  scopePath,
  type CellId,
  type MemoryId,
  type NetId,
  type Netlist,
  type ScopeId,
  type SourceLocation,
} from "@lateen/netlist";
import { create } from "zustand";
import { useDesign } from "./design";

/** What is selected, by ids of `useDesign().netlist`. */
export interface Selection {
  readonly net?: NetId | undefined;
  readonly cell?: CellId | undefined;
  readonly memory?: MemoryId | undefined;
  readonly scope?: ScopeId | undefined;
  /** The editor shows this place. `select` works it out from the rest unless it is given. */
  readonly source?: SourceLocation | undefined;
}

interface SelectionState extends Selection {
  /** The feature that made the selection, which need not react to it. */
  readonly origin: string;
  /** The time cursor in the simulation, in femtoseconds. Without one, panels show the present. */
  readonly cursor: bigint | undefined;
}

const NOTHING = {
  net: undefined,
  cell: undefined,
  memory: undefined,
  scope: undefined,
  source: undefined,
};

export const useSelection = create<SelectionState>(() => ({ origin: "", cursor: undefined }));

function placeOf(selection: Selection): SourceLocation | undefined {
  const { netlist } = useDesign.getState();
  const { net = -1, cell = -1, memory = -1, scope = -1 } = selection;
  const item =
    netlist?.cells[cell] ??
    netlist?.nets[net] ??
    netlist?.memories[memory] ??
    netlist?.scopes[scope];
  return item?.src;
}

/** Replaces the selection; `{}` clears it. */
export function select(selection: Selection, origin: string): void {
  useSelection.setState({ ...NOTHING, source: placeOf(selection), ...selection, origin });
}

export function setCursor(time: bigint | undefined): void {
  useSelection.setState({ cursor: time });
}

/** Ids do not survive an edit, but the paths of named nets and of scopes do. */
function carryOver({ net, scope }: Selection, from: Netlist, to: Netlist): Selection {
  const path = scope === undefined ? undefined : scopePath(from, scope).join(".");
  const found = to.scopes.findIndex((_, id) => scopePath(to, id).join(".") === path);
  return {
    net: net === undefined ? undefined : findNet(to, netPath(from, net)),
    scope: found < 0 ? undefined : found,
  };
}

useDesign.subscribe(({ netlist }, before) => {
  if (netlist === before.netlist) return;
  const kept =
    netlist && before.netlist && carryOver(useSelection.getState(), before.netlist, netlist);
  useSelection.setState({ ...NOTHING, ...kept, origin: "build" });
});
