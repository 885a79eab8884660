import {
  at,
  type CellId,
  type MemoryId,
  type NetId,
  type Netlist,
  type ScopeId,
} from "@lateen/netlist";

/** What one scope holds directly. */
export interface Members {
  readonly cells: CellId[];
  readonly namedNets: NetId[];
  readonly memories: MemoryId[];
  readonly children: ScopeId[];
}

const indexes = new WeakMap<Netlist, Members[]>();

export function membersOf(netlist: Netlist, scope: ScopeId): Members {
  let index = indexes.get(netlist);
  if (!index) {
    const all = netlist.scopes.map((): Members => ({
      cells: [],
      namedNets: [],
      memories: [],
      children: [],
    }));
    netlist.cells.forEach((cell, id) => at(all, cell.scope).cells.push(id));
    netlist.memories.forEach((memory, id) => at(all, memory.scope).memories.push(id));
    netlist.nets.forEach((net, id) => {
      if (net.name !== undefined) at(all, net.scope).namedNets.push(id);
    });
    netlist.scopes.forEach(({ parent }, id) => {
      if (parent !== undefined) at(all, parent).children.push(id);
    });
    indexes.set(netlist, (index = all));
  }
  return at(index, scope);
}

/** The scope with these instance names below the top, or as far down as they still lead. */
export function scopeAt(netlist: Netlist, path: readonly string[]): ScopeId {
  let scope = 0;
  for (const name of path) {
    const child = membersOf(netlist, scope).children.find(
      (id) => at(netlist.scopes, id).name === name,
    );
    if (child === undefined) break;
    scope = child;
  }
  return scope;
}

/** `scope` and the scopes around it, the top first. */
export function ancestry(netlist: Netlist, scope: ScopeId): ScopeId[] {
  const chain: ScopeId[] = [];
  for (let id: ScopeId | undefined = scope; id !== undefined; id = at(netlist.scopes, id).parent) {
    chain.push(id);
  }
  return chain.reverse();
}

const STORAGE = new Set(["register", "latch", "memoryWrite", "instance"]);

/** Whether there is any storage in a scope or below it. A black box may hide some. */
export function holdsState(netlist: Netlist, scope: ScopeId): boolean {
  const pending = [scope];
  for (const next of pending) {
    const { cells, children } = membersOf(netlist, next);
    if (cells.some((id) => STORAGE.has(at(netlist.cells, id).kind))) return true;
    for (const child of children) pending.push(child);
  }
  return false;
}
