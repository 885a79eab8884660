import { at, type MemoryId, type NetId, type Netlist, type ScopeId } from "@lateen/netlist";
import type { Circuit, Part } from "../circuit/types";
import { cellType } from "../select/cell-model";

/** What stands in for a module too large to draw: things to count, and places to start from. */
export interface Summary {
  readonly parts: number;
  /** By the type that `t:` matches, the most frequent first. */
  readonly types: readonly { readonly type: string; readonly count: number }[];
  readonly inputs: readonly NetId[];
  readonly outputs: readonly NetId[];
  readonly registers: readonly NetId[];
  readonly memories: readonly MemoryId[];
  readonly instances: readonly ScopeId[];
}

export function summarise(netlist: Netlist, circuit: Circuit, parts: readonly Part[]): Summary {
  const counts = new Map<string, number>();
  for (const id of parts.flatMap((part) => part.cells)) {
    const type = cellType(at(netlist.cells, id));
    if (type !== undefined) counts.set(type, (counts.get(type) ?? 0) + 1);
  }
  const ports = (symbol: Part["symbol"]): NetId[] =>
    parts.flatMap((part) => (part.symbol === symbol ? (part.port ?? []) : []));
  const registers = parts
    .filter((part) => part.stateful && (part.symbol === "register" || part.symbol === "box"))
    .flatMap((part) =>
      part.outputs.map(({ source }) => circuit.signals.get(source)?.net ?? source),
    );
  return {
    parts: parts.length,
    types: Array.from(counts, ([type, count]) => ({ type, count })).sort(
      (a, b) => b.count - a.count,
    ),
    inputs: ports("input"),
    outputs: ports("output"),
    registers,
    memories: parts.flatMap((part) => part.memory ?? []),
    instances: parts.flatMap((part) => part.child ?? []),
  };
}
