import { at } from "./lookup";
import type { CellId, MemoryId, NetId, Netlist, ScopeId, SourceLocation } from "./types";

/** What a place in the source stands for: one of these. */
export interface ItemAtPlace {
  readonly net?: NetId;
  readonly memory?: MemoryId;
  readonly cell?: CellId;
  readonly scope?: ScopeId;
}

type Member = Omit<ItemAtPlace, "cell">;

interface PlaceIndex {
  /** By file: the line and column of everything in it, and whose text that is. */
  readonly marks: Map<string, { src: SourceLocation; scope: ScopeId; cell?: CellId }[]>;
  /** By scope and name. */
  readonly members: Map<string, Member>[];
}

const indexes = new WeakMap<Netlist, PlaceIndex>();

function buildIndex(netlist: Netlist): PlaceIndex {
  const index: PlaceIndex = { marks: new Map(), members: netlist.scopes.map(() => new Map()) };
  const mark = (src: SourceLocation | undefined, scope: ScopeId, cell?: CellId): void => {
    if (!src) return;
    if (!index.marks.has(src.file)) index.marks.set(src.file, []);
    index.marks.get(src.file)?.push({ src, scope, cell });
  };
  netlist.scopes.forEach(({ name, parent, src, definition }, scope) => {
    mark(definition, scope);
    if (parent === undefined) return;
    mark(src, parent);
    at(index.members, parent).set(name, { scope });
  });
  netlist.memories.forEach(({ name, scope }, memory) =>
    at(index.members, scope).set(name, { memory }),
  );
  netlist.nets.forEach(({ name, scope, src }, net) => {
    if (name === undefined) return;
    mark(src, scope);
    at(index.members, scope).set(name, { net });
  });
  netlist.cells.forEach(({ kind, scope, src }, cell) => kind !== "const" && mark(src, scope, cell));
  return index;
}

/** The member that the longest start of a dotted path names. `bus.ack` may be the port `bus_ack`. */
function memberAt(index: PlaceIndex, scope: ScopeId, words: readonly string[]): Member | undefined {
  for (let count = words.length; count > 0; count--) {
    const named = (joint: string): Member | undefined =>
      at(index.members, scope).get(words.slice(0, count).join(joint));
    const member = named("_") ?? named(".");
    if (!member) continue;
    return (
      (member.scope !== undefined && memberAt(index, member.scope, words.slice(count))) || member
    );
  }
  return undefined;
}

/**
 * Finds what the caret is on, given the dotted name there, such as `alu.sum`. Of several instances
 * of one component, `near` is preferred.
 */
export function itemAtPlace(
  netlist: Netlist,
  place: SourceLocation & { readonly path: string },
  near?: ScopeId,
): ItemAtPlace | undefined {
  const index = indexes.get(netlist) ?? buildIndex(netlist);
  indexes.set(netlist, index);
  const marks = index.marks.get(place.file) ?? [];
  const line = marks.reduce(
    (last, { src }) => (src.line <= place.line ? Math.max(last, src.line) : last),
    0,
  );
  const scopes = new Set(marks.filter(({ src }) => src.line === line).map((mark) => mark.scope));
  const ordered = near !== undefined && scopes.has(near) ? [near, ...scopes] : [...scopes];
  const words = place.path.split(".").filter(Boolean);
  for (const scope of ordered) {
    const member = memberAt(index, scope, words);
    if (member) return member;
  }
  const distance = ({ column }: SourceLocation): number =>
    Math.abs(place.column - column) + (column > place.column ? 1000 : 0);
  const [nearest] = marks
    .filter(
      ({ src, scope, cell }) =>
        src.line === place.line && scope === ordered[0] && cell !== undefined,
    )
    .sort((a, b) => distance(a.src) - distance(b.src));
  return nearest && { cell: nearest.cell };
}
