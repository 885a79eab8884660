import type { GateNetlist, Library } from "@lateen/gates";
import { toRtlil } from "@lateen/hdl-core";
import type { Netlist } from "@lateen/netlist";
import { designOnGates } from "./simulate";
import { synthesise, type SynthesisListeners } from "./synthesise";

/** The `substitute` of a test host that runs benches on gates. Each design is synthesised once. */
export function gateSubstitute(
  library: Library,
  flatten = false,
): (design: Netlist, listeners?: SynthesisListeners) => Promise<Netlist> {
  const known = new Map<string, GateNetlist>();
  return async (design, listeners) => {
    const key = toRtlil(design, { checks: false, sourceLocations: false });
    const gates =
      known.get(key) ??
      (await synthesise(design, { target: "liberty", library, flatten }, listeners)).gates;
    known.set(key, gates);
    return designOnGates(design, gates, library);
  };
}
