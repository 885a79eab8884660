import { findNet, netName, topPorts, type NetId, type Netlist } from "@lateen/netlist";
import type { BenchPlan } from "@lateen/sim-wasm";
import type { Miter } from "./miter";
import type { PropertyResult } from "./types";

type Plan = Omit<BenchPlan, "design">;

function outputsOf(netlist: Netlist): [string, NetId][] {
  const ports = topPorts(netlist).filter(({ direction }) => direction === "output");
  return ports.map(({ net }) => [netName(netlist, net), net]);
}

/** A counterexample's bench fails by its assertion. A cover's expects the outputs that it ends with. */
export function propertyBench(netlist: Netlist, { flavor, label, src }: PropertyResult): Plan {
  const name = label || `the ${flavor} in line ${src?.line ?? 0}`;
  const isCover = flavor === "cover";
  const title = `${isCover ? "reaches" : "counterexample"}: ${name}`;
  return { title, formal: true, expectations: isCover ? outputsOf(netlist) : [] };
}

/** The bench reads the Verilog anew, so the nets that a script left without names are not there. */
export function scriptedBench(netlist: Netlist, property: PropertyResult): Plan {
  return { ...propertyBench(netlist, property), has: (path) => !path.startsWith("$") };
}

/** A bench for the second design that expects what the first one shows. */
export function differenceBench({ netlist, sides }: Miter, second: Netlist, output: string): Plan {
  const expectations = outputsOf(second).flatMap(([name]): [string, NetId][] => {
    const net = findNet(netlist, `${sides[0]}.${name}`);
    return net === undefined ? [] : [[name, net]];
  });
  const has = (path: string): boolean => findNet(second, path) !== undefined;
  return { title: `${output} is as in the first design`, formal: false, expectations, has };
}
