import { at, type NetId } from "@lateen/hdl-core";
import { allProbes, FEMTOSECONDS, netlistTree, vcdHeader } from "@lateen/waveform";
import type { Machine } from "../kernel/machine";
import { Tracer } from "../kernel/tracer";

export interface VcdOptions {
  /** Includes every row of the memories that have at most this many. Default 0. */
  readonly memoryRows?: number | undefined;
  /** Faster, for a sink that is done with each piece when it returns: the next overwrites it. */
  readonly reuseBuffer?: boolean | undefined;
}

/** Takes each piece of a file, and may keep it unless `reuseBuffer` is set. */
export type ByteSink = (bytes: Uint8Array<ArrayBuffer>) => void;

/** Writes every named signal of a machine as VCD, from now until the tracer is stopped. */
export function startVcd(
  machine: Machine,
  clocks: readonly NetId[],
  write: ByteSink,
  { memoryRows, reuseBuffer }: VcdOptions,
): Tracer {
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
  const distinct = [...firstAt.values()];
  const tracer = new Tracer(
    machine,
    distinct.map((index) => at(places, index)),
    clocks,
  );
  tracer.startVcd(
    distinct.map((index) => at(codes, index)),
    reuseBuffer ? write : (text) => write(text.slice()),
  );
  return tracer;
}
