import { memoryPath, netPath, scopePath, type Netlist } from "@lateen/netlist";

/** Something with a name. `id` is a net, a memory, a scope or a cell. */
export interface Named {
  readonly kind: "net" | "memory" | "scope" | "cell";
  readonly id: number;
  readonly path: string;
}

const indexes = new WeakMap<Netlist, (Named & { readonly folded: string })[]>();

function namesOf(netlist: Netlist): Named[] {
  return [
    ...netlist.scopes.flatMap((_, id): Named[] =>
      id > 0 ? [{ kind: "scope", id, path: scopePath(netlist, id).join(".") }] : [],
    ),
    ...netlist.memories.map((_, id): Named => ({
      kind: "memory",
      id,
      path: memoryPath(netlist, id),
    })),
    ...netlist.nets.flatMap(({ name }, id): Named[] =>
      name === undefined ? [] : [{ kind: "net", id, path: netPath(netlist, id) }],
    ),
    ...netlist.cells.flatMap((cell, id): Named[] =>
      cell.kind === "instance"
        ? [{ kind: "cell", id, path: [...scopePath(netlist, cell.scope), cell.name].join(".") }]
        : [],
    ),
  ];
}

/** The names that hold every word of `query`: exact ones first, then prefixes, then the short. */
export function searchNames(netlist: Netlist, query: string, limit: number): Named[] {
  const index =
    indexes.get(netlist) ??
    namesOf(netlist).map((named) => ({ ...named, folded: named.path.toLowerCase() }));
  indexes.set(netlist, index);
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const last = words.at(-1);
  if (last === undefined) return [];
  const rank = (folded: string): number => {
    const leaf = folded.slice(folded.lastIndexOf(".") + 1);
    return (
      (leaf === last || folded === last ? 0 : leaf.startsWith(last) ? 1000 : 2000) + folded.length
    );
  };
  return index
    .filter(({ folded }) => words.every((word) => folded.includes(word)))
    .map((named) => ({ named, rank: rank(named.folded) }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, limit)
    .map(({ named: { kind, id, path } }) => ({ kind, id, path }));
}
