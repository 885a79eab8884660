import {
  at,
  cellInputs,
  driverOf,
  stronglyConnected,
  type Cell,
  type CheckCell,
  type MemoryId,
  type MemoryWriteCell,
  type NetId,
  type Netlist,
} from "@lateen/netlist";

/** The part of a design that can influence some checks. */
export interface Cone {
  readonly netlist: Netlist;
  readonly nets: ReadonlySet<NetId>;
  readonly memories: ReadonlySet<MemoryId>;
  /** In the netlist's order, which is the priority of memory writes. */
  readonly cells: readonly Cell[];
  readonly checks: readonly CheckCell[];
  /** For a net on a combinational loop, all the nets of that loop. */
  readonly loops: ReadonlyMap<NetId, readonly NetId[]>;
}

const STORED = new Set<Cell["kind"]>(["register", "anyValue", "anyConstant"]);

/** The cell that computes a net from present values; none for an input or a register. */
export function logicOf(netlist: Netlist, net: NetId): Cell | undefined {
  const cell = driverOf(netlist, net);
  return cell && !STORED.has(cell.kind) ? cell : undefined;
}

/** What a cell's behaviour depends on, which a check's message is no part of. */
export function causesOf(cell: Cell): readonly NetId[] {
  return cellInputs(cell.kind === "check" ? { ...cell, message: [] } : cell);
}

export function coneOf(netlist: Netlist, checks: readonly CheckCell[]): Cone {
  const writes = netlist.memories.map((): MemoryWriteCell[] => []);
  for (const cell of netlist.cells)
    if (cell.kind === "memoryWrite") writes[cell.memory]?.push(cell);
  const nets = new Set(checks.flatMap(causesOf));
  const memories = new Set<MemoryId>();
  for (const net of nets) {
    const cell = driverOf(netlist, net);
    for (const cause of cell ? causesOf(cell) : []) nets.add(cause);
    if (cell?.kind !== "memoryRead" || memories.has(cell.memory)) continue;
    memories.add(cell.memory);
    for (const cause of at(writes, cell.memory).flatMap(causesOf)) nets.add(cause);
  }
  const cells = netlist.cells.filter((cell) =>
    cell.kind === "memoryWrite" ? memories.has(cell.memory) : "out" in cell && nets.has(cell.out),
  );

  const operands = (net: NetId): readonly NetId[] => {
    const cell = nets.has(net) ? logicOf(netlist, net) : undefined;
    return cell ? cellInputs(cell) : [];
  };
  const loops = new Map<NetId, readonly NetId[]>();
  for (const group of stronglyConnected(netlist.nets.length, operands)) {
    const one = at(group, 0);
    if (group.length === 1 && !operands(one).includes(one)) continue;
    // The walk lists a net before its operands; the reverse settles in fewer sweeps.
    const loop = group.toReversed();
    for (const net of loop) loops.set(net, loop);
  }
  return { netlist, nets, memories, cells, checks, loops };
}
