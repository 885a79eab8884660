import {
  at,
  type CellId,
  type MemoryId,
  type NetId,
  type Netlist,
  type ScopeId,
} from "@lateen/netlist";

/** What one scope holds directly, each list in the order of its ids. */
export interface ScopeContents {
  readonly nets: NetId[];
  readonly cells: CellId[];
  readonly memories: MemoryId[];
  readonly children: ScopeId[];
}

export function scopeContents(netlist: Netlist): ScopeContents[] {
  const contents = netlist.scopes.map((): ScopeContents => ({
    nets: [],
    cells: [],
    memories: [],
    children: [],
  }));
  netlist.nets.forEach(({ scope }, id) => at(contents, scope).nets.push(id));
  netlist.cells.forEach(({ scope }, id) => at(contents, scope).cells.push(id));
  netlist.memories.forEach(({ scope }, id) => at(contents, scope).memories.push(id));
  netlist.scopes.forEach(({ parent }, id) => {
    if (parent !== undefined) at(contents, parent).children.push(id);
  });
  return contents;
}

/** Every scope after its children, and siblings in their own order. */
export function childrenFirst(contents: readonly ScopeContents[]): ScopeId[] {
  const order: ScopeId[] = [];
  const work = [0];
  for (let scope = work.pop(); scope !== undefined; scope = work.pop()) {
    order.push(scope);
    for (const child of at(contents, scope).children) work.push(child);
  }
  return order.reverse();
}

/** The modules that the design instantiates but does not define, whose names are therefore taken. */
export function blackBoxModules(netlist: Netlist): Set<string> {
  return new Set(netlist.cells.flatMap((cell) => (cell.kind === "instance" ? cell.module : [])));
}
