import { cellInputs, cellOutputs } from "./cell-table";
import { at } from "./lookup";
import type { Cell, CellId, NetId, Netlist, UnaryCell } from "./types";

/** Who drives and who reads each net. */
export interface Connectivity {
  /** The cell that drives `net`; none for a top-level input. */
  driver(net: NetId): CellId | undefined;
  /** The cells that read `net`, each once. */
  readers(net: NetId): readonly CellId[];
}

const NO_DRIVER = -1;
const connectivities = new WeakMap<Netlist, Connectivity>();

/** Built once for each netlist. */
export function connectivity(netlist: Netlist): Connectivity {
  const known = connectivities.get(netlist);
  if (known) return known;
  const drivers = new Int32Array(netlist.nets.length).fill(NO_DRIVER);
  netlist.cells.forEach((cell, id) => {
    for (const net of cellOutputs(cell)) drivers[net] = id;
  });
  let readers: CellId[][] | undefined;
  const built: Connectivity = {
    driver: (net) => (drivers[net] === NO_DRIVER ? undefined : drivers[net]),
    readers: (net) => at((readers ??= collectReaders(netlist)), net),
  };
  connectivities.set(netlist, built);
  return built;
}

function collectReaders(netlist: Netlist): CellId[][] {
  const readers = netlist.nets.map((): CellId[] => []);
  netlist.cells.forEach((cell, id) => {
    for (const net of cellInputs(cell)) {
      const list = at(readers, net);
      if (list.at(-1) !== id) list.push(id);
    }
  });
  return readers;
}

/** The cell that drives `net`; none for a top-level input. */
export function driverOf(netlist: Netlist, net: NetId): Cell | undefined {
  const id = connectivity(netlist).driver(net);
  return id === undefined ? undefined : netlist.cells[id];
}

/**
 * Walks back from `start`, across ports too, through each wire or inverter that `passes`, and
 * gives the net where that ends. `passes` is asked once for each cell, nearest first.
 */
export function followWires(
  netlist: Netlist,
  start: NetId,
  passes: (wire: UnaryCell, hops: number) => boolean,
): NetId {
  let net = start;
  // Bounded, because wires can form a ring.
  for (let hops = 0; hops < netlist.nets.length; hops++) {
    const cell = driverOf(netlist, net);
    if ((cell?.kind !== "buf" && cell?.kind !== "not") || !passes(cell, hops)) break;
    net = cell.a;
  }
  return net;
}

/** Whether a cell hands on its operand's bits unchanged. */
export function isPlainWire(netlist: Netlist, { kind, a, out }: UnaryCell): boolean {
  return kind === "buf" && at(netlist.nets, a).width === at(netlist.nets, out).width;
}

/** Follows plain wires back to the net where the bits of `net` are made. */
export function sourceNet(netlist: Netlist, net: NetId): NetId {
  return followWires(netlist, net, (wire) => isPlainWire(netlist, wire));
}
