import { findNet, netPath, type NetId, type Netlist } from "@lateen/netlist";

/** A signal by its `witnessPath`, and its bits as `"0x..."`. */
export type Setting = readonly [path: string, bits: string];

/**
 * A trace that a proof found: the stimulus that makes one check fail, or a cover hold, in its last
 * step. It is plain JSON and goes by names, so it can be stored, and replayed after an edit.
 */
export interface Witness {
  readonly version: 1;
  /** The `id` of the check, from `listChecks`. */
  readonly check: string;
  /** The clock inputs that rise in the middle of every step and fall at its end. */
  readonly running: readonly string[];
  /** Registers, latches and `anyConstant` values that power up otherwise than in simulation. */
  readonly start: readonly Setting[];
  readonly rows: readonly (readonly [memory: string, row: number, bits: string])[];
  readonly steps: readonly WitnessStep[];
}

/** What happens in one step, in this order. What is not mentioned stays as it is. */
export interface WitnessStep {
  readonly clocks?: readonly Setting[] | undefined;
  readonly inputs: readonly Setting[];
  /** Clock inputs that rise in the middle of this step and fall at its end. */
  readonly pulses?: readonly string[] | undefined;
}

/** A net's path, or `$12` if it has no name or shares its path with another net. */
export function witnessPath(netlist: Netlist, net: NetId): string {
  const path = netPath(netlist, net);
  return findNet(netlist, path) === net ? path : `$${net}`;
}

export function witnessNet(netlist: Netlist, path: string): NetId | undefined {
  const numbered = /^\$\d+$/.test(path) ? Number(path.slice(1)) : Infinity;
  return findNet(netlist, path) ?? (numbered < netlist.nets.length ? numbered : undefined);
}
