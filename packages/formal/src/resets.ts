/** The two ways in which a comparison can begin with a reset. */
import {
  at,
  designError,
  memoryPath,
  netName,
  sourceNet,
  toBits,
  topPorts,
  writtenMemories,
  type NetId,
  type Netlist,
  type NetlistBuilder,
} from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";

const BIT = { scope: 0, width: 1, signed: false };

/** Long enough for a reset to pass through a synchroniser and a short pipeline. */
export const RESET_CYCLES = 8;

/** By name, the inputs that reset either design, and whether each is active low. */
export function resetInputs(designs: readonly Netlist[]): Map<string, boolean> {
  const resets = new Map<string, boolean>();
  for (const design of designs) {
    for (const { reset } of design.domains) {
      const source = reset && sourceNet(design, reset.signal);
      if (reset && source !== undefined && topPorts(design).some(({ net }) => net === source))
        resets.set(netName(design, source), reset.activeLow);
    }
  }
  return resets;
}

/** Assumes every reset in the first step, and gives a net that is high after it. */
export function assumeResetFirst(
  builder: NetlistBuilder,
  resets: ReadonlyMap<NetId, boolean>,
): NetId {
  if (resets.size === 0) {
    throw designError({
      code: "no-reset",
      message: "neither design has a reset input to start with",
    });
  }
  const clock = builder.drive(BIT, { kind: "anyValue", globalClock: true });
  const data = builder.constant(BIT, 1n);
  const later = builder.drive(BIT, { kind: "register", clock, edge: "rising", data, init: 0n });
  const enable = builder.drive(BIT, { kind: "not", a: later });
  for (const [a, activeLow] of resets) {
    const condition = builder.drive(BIT, { kind: activeLow ? "not" : "buf", a });
    const message = [`${at(builder.nets, a).name} starts active`];
    builder.cell({ kind: "check", flavor: "assume", scope: 0, condition, enable, message });
  }
  return later;
}

/** The design powering up in the state that a reset leaves it in, with its other inputs low. */
export function startingFromReset(netlist: Netlist, resets: ReadonlyMap<NetId, boolean>): Netlist {
  const simulator = new Simulator({
    ...netlist,
    nets: netlist.nets.map((net, id) =>
      resets.has(id) ? { ...net, init: BigInt(!resets.get(id)) } : net,
    ),
    cells: netlist.cells.filter(({ kind }) => kind !== "check"),
    memories: netlist.memories.map((memory) => ({ ...memory, type: undefined })),
  });
  if (simulator.clocks.length > 0) simulator.step(RESET_CYCLES);
  const cells = netlist.cells.map((cell) =>
    "init" in cell ? { ...cell, init: simulator.getBits({ net: cell.out }) } : cell,
  );
  const written = writtenMemories(netlist);
  const memories = netlist.memories.map((memory, id) => {
    if (!written.has(id)) return memory;
    const path = memoryPath(netlist, id);
    const rowAt = (row: number): bigint =>
      toBits(simulator.peek(path, row) as bigint, memory.width);
    return { ...memory, init: Array.from({ length: memory.depth }, (_, row) => rowAt(row)) };
  });
  return { ...netlist, cells, memories };
}
