import { at } from "./lookup";
import type { Cell, CellId, FormatPart, NetId, Netlist, Trigger } from "./types";

function formatNets(parts: readonly FormatPart[]): NetId[] {
  return parts.flatMap((part) => (typeof part === "object" && "net" in part ? [part.net] : []));
}

function present(nets: readonly (NetId | undefined)[]): NetId[] {
  return nets.filter((net) => net !== undefined);
}

/** Every net that a cell reads, clocks and resets included. A net may appear more than once. */
export function cellInputs(cell: Cell): readonly NetId[] {
  switch (cell.kind) {
    case "const":
    case "anyValue":
    case "anyConstant":
      return [];
    case "concat":
      return cell.parts;
    case "mux":
      return [cell.select, cell.whenTrue, cell.whenFalse];
    case "switch":
      return [cell.subject, ...cell.cases.map((arm) => arm.value), cell.fallback];
    case "register": {
      const { data, clock, enable, reset, load } = cell;
      return present([data, clock, enable, reset?.signal, load?.signal, load?.value]);
    }
    case "latch":
      return [cell.data, cell.enable];
    case "memoryRead":
      return [cell.address];
    case "memoryWrite":
      return [cell.address, cell.data, cell.enable, cell.clock];
    case "tristate":
      return [cell.data, cell.enable, cell.pad];
    case "check":
      return present([
        cell.condition,
        cell.enable,
        cell.trigger?.clock,
        ...formatNets(cell.message),
      ]);
    case "print":
      return present([cell.enable, cell.trigger?.clock, ...formatNets(cell.format)]);
    case "instance":
      return cell.ports.filter((port) => port.direction !== "output").map((port) => port.net);
    default:
      return "b" in cell ? [cell.a, cell.b] : [cell.a];
  }
}

/** Every net that a cell drives. */
export function cellOutputs(cell: Cell): readonly NetId[] {
  if (cell.kind === "instance") {
    return cell.ports.filter((port) => port.direction === "output").map((port) => port.net);
  }
  return "out" in cell ? [cell.out] : [];
}

/** The clock edge on which a cell acts, if it has one. */
export function cellTrigger(cell: Cell): Trigger | undefined {
  if (cell.kind === "register" || cell.kind === "memoryWrite") return cell;
  return cell.kind === "check" || cell.kind === "print" ? cell.trigger : undefined;
}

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

/** Follows plain wires, across ports too, back to the net where the bits of `net` are made. */
export function sourceNet(netlist: Netlist, net: NetId): NetId {
  let current = net;
  // Bounded, because wires can form a ring.
  for (let steps = 0; steps < netlist.nets.length; steps++) {
    const cell = driverOf(netlist, current);
    if (cell?.kind !== "buf") break;
    if (at(netlist.nets, cell.a).width !== at(netlist.nets, current).width) break;
    current = cell.a;
  }
  return current;
}
