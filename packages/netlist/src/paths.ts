import { ALIAS_ATTRIBUTE } from "./attributes";
import { at } from "./lookup";
import type { CellId, MemoryId, NetId, Netlist, Port, ScopeId } from "./types";

/** The instance names from below the top down to `scope`; empty for the top. */
export function scopePath(netlist: Netlist, scope: ScopeId): string[] {
  const path: string[] = [];
  let current = at(netlist.scopes, scope);
  while (current.parent !== undefined) {
    path.push(current.name);
    current = at(netlist.scopes, current.parent);
  }
  return path.reverse();
}

/** The designer's name for a net, or `$12` for an intermediate. */
export function netName(netlist: Netlist, net: NetId): string {
  return at(netlist.nets, net).name ?? `$${net}`;
}

/** The source's name for a cell, or one such as `$add$12`. */
export function cellName(netlist: Netlist, id: CellId): string {
  const cell = at(netlist.cells, id);
  return cell.name ?? `$${cell.kind}$${id}`;
}

/** A path such as `cpu.alu.sum`, without the top's name. Unlike an id, it survives edits. */
export function netPath(netlist: Netlist, net: NetId): string {
  return [...scopePath(netlist, at(netlist.nets, net).scope), netName(netlist, net)].join(".");
}

export function memoryPath(netlist: Netlist, memory: MemoryId): string {
  const { scope, name } = at(netlist.memories, memory);
  return [...scopePath(netlist, scope), name].join(".");
}

const netsByPath = new WeakMap<Netlist, Map<string, NetId>>();

/** The named net with this `netPath`. */
export function findNet(netlist: Netlist, path: string): NetId | undefined {
  let index = netsByPath.get(netlist);
  if (!index) {
    index = new Map();
    for (const [id, net] of netlist.nets.entries()) {
      if (net.name === undefined) continue;
      const path = netPath(netlist, id);
      const alias = net.attributes?.[ALIAS_ATTRIBUTE];
      index.set(path, id);
      if (alias !== undefined) index.set(path.slice(0, -net.name.length) + String(alias), id);
    }
    netsByPath.set(netlist, index);
  }
  return index.get(path);
}

/** The memory with this `memoryPath`. */
export function findMemory(netlist: Netlist, path: string): MemoryId | undefined {
  const id = netlist.memories.findIndex((_, memory) => memoryPath(netlist, memory) === path);
  return id < 0 ? undefined : id;
}

export function topPorts(netlist: Netlist): readonly Port[] {
  return at(netlist.scopes, 0).ports;
}
