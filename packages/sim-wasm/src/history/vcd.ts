import { at, type NetId } from "@lateen/netlist";
import { FEMTOSECONDS, allProbes, netlistTree, vcdHeader } from "@lateen/waveform";
import { BLOCK_BYTES, WIDE_BYTES } from "../../assembly/layout";
import type { Machine } from "../kernel/machine";
import type { Place } from "../kernel/place";

export interface VcdOptions {
  /** Includes every row of the memories that have at most this many. Default 0. */
  readonly memoryRows?: number | undefined;
  /** Faster, for a sink that is done with each piece when it returns: the next overwrites it. */
  readonly reuseBuffer?: boolean | undefined;
}

/** Takes each piece of a file, and may keep it unless `reuseBuffer` is set. */
export type ByteSink = (bytes: Uint8Array<ArrayBuffer>) => void;

/** Writes every named signal of a machine as VCD, from now until its trace is stopped. */
export function startVcd(
  machine: Machine,
  clocks: readonly NetId[],
  write: ByteSink,
  { memoryRows, reuseBuffer }: VcdOptions,
): void {
  const tree = netlistTree(machine.program.netlist);
  const probes = allProbes(tree, memoryRows);
  const places = machine.places(probes);
  // Signals that are wired together lie in one place, and share one identifier.
  const firstAt = new Map<string, number>();
  const originals = places.map(({ address, width }, index) => {
    const key = `${address}/${width}`;
    if (!firstAt.has(key)) firstAt.set(key, index);
    return firstAt.get(key);
  });
  const aliasOf = (index: number): number | undefined =>
    originals[index] === index ? undefined : originals[index];
  const { bytes, codes } = vcdHeader({ tree, probes, aliasOf, timescale: FEMTOSECONDS });
  write(bytes);
  const signals = [...firstAt.values()].map((index) => ({
    ...at(places, index),
    code: at(codes, index),
  }));
  fillTables(machine, signals, clocks);
  machine.startTrace("vcd", places, (address, length) => {
    const text = machine.bytes.subarray(address, address + length);
    write(reuseBuffer ? text : text.slice());
  });
}

/** The tables of assembly/vcd.ts. */
function fillTables(
  machine: Machine,
  signals: readonly (Place & { readonly code: string })[],
  clocks: readonly NetId[],
): void {
  const { kernel, program } = machine;
  const blockOf = (address: number): number => address >>> 6;
  const narrow = signals.filter(({ width }) => width <= 32);
  const clockSlots = [...clocks, ...program.design.clocks].flatMap(
    (net) => program.slotOf(net) ?? [],
  );
  const order = new Set(clockSlots.map(({ address }) => blockOf(address)));
  const clockBlocks = order.size;
  for (const { address } of narrow) order.add(blockOf(address));
  const numbers = new Map(Array.from(order, (block, number) => [block, number]));
  const blocks = machine.allocate(order.size * BLOCK_BYTES);
  const entry = (address: number): number =>
    blocks + (numbers.get(blockOf(address)) ?? 0) * BLOCK_BYTES;
  for (const { address } of clockSlots) kernel.setVcdClock(entry(address), address);
  for (const { address, width, code } of narrow) {
    kernel.setVcdSignal(
      entry(address),
      address,
      width,
      ...packed(width === 1 ? `${code}\n` : ` ${code}\n`),
    );
  }

  const wide = signals.filter(({ width }) => width > 32);
  const wides = machine.allocate(wide.length * WIDE_BYTES);
  for (const [index, { address, width, code }] of wide.entries()) {
    const limbs = Math.ceil(width / 64);
    const shadow = machine.allocate(8 * limbs);
    kernel.setWideVcdSignal(
      wides + index * WIDE_BYTES,
      address,
      limbs,
      shadow,
      ...packed(` ${code}\n`),
    );
  }
  kernel.setVcdTables(blocks, clockBlocks, order.size, wides, wide.length);
}

/** Up to eight characters as one number, and how many they are. */
function packed(text: string): [bigint, number] {
  const bits = text
    .split("")
    .reduceRight((all, char) => (all << 8n) | BigInt(char.charCodeAt(0)), 0n);
  return [bits, text.length];
}
