import {
  HISTORY_ATTRIBUTE,
  at,
  designError,
  memoryPath,
  type NetId,
  type Netlist,
} from "@lateen/netlist";
import { storageBytes, type MemoryLayout, type Slot } from "../abi";
import { writeBits, type Arena } from "../arena";
import type { Circuit, Latch } from "./circuit";

/** Where the design's own state is kept. */
export interface Layout {
  /** By net of the circuit. */
  readonly slots: readonly (Slot | undefined)[];
  readonly memories: readonly MemoryLayout[];
}

/** Addresses are 32 bits wide, and checkpoints need room too. */
const MAX_MEMORY_BYTES = 2 ** 29;

export function layOut(netlist: Netlist, circuit: Circuit, arena: Arena): Layout {
  let total = 0;
  const memories = netlist.memories.map(({ width, depth, src }, id) => {
    const bytes = storageBytes(width) * (depth + 1);
    total += storageBytes(width) * depth;
    if (total > MAX_MEMORY_BYTES) {
      throw designError({
        code: "memory-too-large",
        message: `with ${memoryPath(netlist, id)}, the memories need more than the ${MAX_MEMORY_BYTES / 2 ** 20} MiB that can be simulated`,
        src,
        fix: "simulate with a smaller depth",
      });
    }
    return { address: arena.allocate(bytes, 8), width, depth };
  });
  const slots = circuit.nets.map(({ width }, net) =>
    circuit.drivers[net] ? undefined : arena.slot(width),
  );
  return { slots, memories };
}

export function storedAt(layout: Layout, net: NetId): Slot {
  const slot = layout.slots[net];
  if (!slot) throw new RangeError(`net ${net} is not stored`);
  return slot;
}

export function allLatches(circuit: Circuit): Latch[] {
  return [...circuit.latches, ...circuit.loops.flatMap((loop) => loop.latches)];
}

/** Writes the power-up values into `state`, which is zeroed and starts at the address `base`. */
export function writeInitialState(
  { netlist, circuit, layout }: { netlist: Netlist; circuit: Circuit; layout: Layout },
  state: Uint8Array,
  base: number,
  randomBits?: (width: number) => bigint,
): void {
  const write = ({ address, width }: Slot, bits: bigint): void =>
    writeBits(state, address - base, BigInt.asUintN(width, bits));
  const powerUp = (net: NetId, init: bigint): void => {
    const slot = storedAt(layout, net);
    write(slot, randomBits?.(slot.width) ?? init);
  };
  for (const { direction, net } of at(netlist.scopes, 0).ports) {
    if (direction !== "output") write(storedAt(layout, net), at(netlist.nets, net).init ?? 0n);
  }
  for (const cell of netlist.cells) {
    if (cell.kind !== "register") continue;
    // What a property remembers is no part of the hardware, so it is never random.
    if (at(netlist.nets, cell.out).attributes?.[HISTORY_ATTRIBUTE])
      write(storedAt(layout, cell.out), cell.init);
    else powerUp(cell.out, cell.init);
  }
  for (const { stored, cell } of allLatches(circuit)) powerUp(stored, cell.init);
  layout.memories.forEach(({ address, width, depth }, id) => {
    const { init } = at(netlist.memories, id);
    for (let row = 0; row < depth; row++) {
      const bits = init[row] ?? randomBits?.(width);
      if (bits === undefined) break;
      write({ address: address + row * storageBytes(width), width }, bits);
    }
  });
}
