import type { GateNetlist, Library } from "@lateen/gates";
import type { Netlist } from "@lateen/netlist";
import { proveEquivalent, type EquivalenceOptions, type EquivalenceResult } from "../equivalence";
import type { ProofListeners } from "../types";
import { designOfGates } from "./design";
import { withPowerUpOf } from "./power-up";

/** The second design of a comparison between a source and a netlist of cells. Use `fromReset`. */
export function gatesToCompare(source: Netlist, gates: GateNetlist, library: Library): Netlist {
  return designOfGates(withPowerUpOf(source, gates, library), library);
}

/** Whether a netlist of a library's cells, from any tool, does what its source does. */
export function proveGates(
  source: Netlist,
  gates: GateNetlist,
  library: Library,
  options: EquivalenceOptions = {},
  listeners: ProofListeners = {},
): Promise<EquivalenceResult> {
  const second = gatesToCompare(source, gates, library);
  return proveEquivalent(source, second, { fromReset: true, ...options }, listeners);
}
