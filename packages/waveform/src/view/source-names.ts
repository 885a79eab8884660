import { at, itemAtPlace, scopePath, type Netlist, type SourceLocation } from "@lateen/netlist";
import { memorySignal, netlistTree } from "../trace/tree";
import { findPart, type Part } from "./parts";

/**
 * What a dotted name in the source stands for: a signal or field, in each instance of its
 * component. Where it names nothing, as in a test bench, `dut.count` is the top's `count`.
 */
export function partsNamed(
  netlist: Netlist,
  place: SourceLocation & { readonly path: string },
): Part[] {
  const tree = netlistTree(netlist);
  const words = place.path.split(".");
  const { net, memory } = itemAtPlace(netlist, place) ?? {};
  const id = memory === undefined ? net : memorySignal(netlist, memory);
  if (id === undefined) {
    const part = words[0] === "dut" ? findPart(tree, words.slice(1).join(".")) : undefined;
    return part ? [part] : [];
  }
  const { name, scope, src } = at(tree.signals, id);
  // The signal's name may take up several words, as the port `bus_ack` does in `bus.ack`.
  const endsName = (_: string, index: number): boolean =>
    `_${words.slice(0, index + 1).join("_")}`.endsWith(`_${name.replaceAll(".", "_")}`);
  const fields = words.slice(words.findLastIndex(endsName) + 1);
  // Of a component's instances, `left.count` means one, and `count` within it means all.
  const { module } = at(netlist.scopes, scope);
  const isQualified = words.includes(at(netlist.scopes, scope).name) && scope !== 0;
  const scopes = isQualified
    ? [scope]
    : [...netlist.scopes.keys()].filter((other) => at(netlist.scopes, other).module === module);
  return scopes.flatMap((instance) => {
    const part = findPart(tree, [...scopePath(netlist, instance), name, ...fields].join("."));
    return part && part.signal.src?.line === src?.line ? [part] : [];
  });
}
