import { at, netName, type MemoryId, type Netlist, type Port } from "@lateen/netlist";
import type { SignalId, SignalTree, Timescale, TraceSignal } from "./types";

/** The timescale of a simulation. */
export const FEMTOSECONDS: Timescale = { magnitude: 1, unit: "fs" };

const trees = new WeakMap<Netlist, SignalTree>();

/**
 * A design's signals. Scopes keep their ids, a net's signal id is its net id, and the memories
 * follow the nets. Paths are the same as `netPath` gives.
 */
export function netlistTree(netlist: Netlist): SignalTree {
  const known = trees.get(netlist);
  if (known) return known;
  const directions = new Map<number, Port["direction"]>();
  for (const scope of netlist.scopes) {
    for (const port of scope.ports) directions.set(port.net, port.direction);
  }
  const nets = netlist.nets.map(({ name, scope, width, signed, type, src }, id): TraceSignal => {
    const word = { scope, width, signed, type, src };
    const hidden = name === undefined || undefined;
    return {
      name: netName(netlist, id),
      kind: "bits",
      direction: directions.get(id),
      hidden,
      ...word,
    };
  });
  const memories = netlist.memories.map(
    ({ name, scope, width, signed, type, depth, src }): TraceSignal => {
      return { name, kind: "bits", scope, width, signed, type, depth, src };
    },
  );
  const tree: SignalTree = {
    scopes: netlist.scopes.map(({ name, parent, module, src }) => ({
      name,
      parent,
      kind: module,
      src,
    })),
    signals: [...nets, ...memories],
  };
  trees.set(netlist, tree);
  return tree;
}

export function memorySignal(netlist: Netlist, memory: MemoryId): SignalId {
  return netlist.nets.length + memory;
}

/** The memory that a signal of `netlistTree` stands for, or undefined if it is a net. */
export function signalMemory(netlist: Netlist, signal: SignalId): MemoryId | undefined {
  return signal >= netlist.nets.length ? signal - netlist.nets.length : undefined;
}

/** The names from below the root down to `scope`. A scope with no name adds nothing. */
export function scopeNames(tree: SignalTree, scope: number): string[] {
  const names: string[] = [];
  let current = at(tree.scopes, scope);
  for (; current.parent !== undefined; current = at(tree.scopes, current.parent)) {
    if (current.name !== "") names.push(current.name);
  }
  return names.reverse();
}

/** A path such as `cpu.alu.sum`. */
export function signalPath(tree: SignalTree, signal: SignalId): string {
  const { scope, name } = at(tree.signals, signal);
  return [...scopeNames(tree, scope), name].join(".");
}
