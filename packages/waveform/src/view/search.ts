import { at } from "@lateen/netlist";
import type { SignalId, SignalTree } from "../trace/types";
import { pathIndex } from "./parts";

/** Whether `text` holds the pieces in order. */
function holdsInOrder(text: string, pieces: readonly string[]): boolean {
  let from = 0;
  return pieces.every((piece) => {
    const found = text.indexOf(piece, from);
    from = found + piece.length;
    return found >= 0;
  });
}

/**
 * The signals whose paths hold every word of a query, in any case; `*` stands for any text. Those
 * whose own name matches come first, then those nearer the top.
 */
export function searchSignals(tree: SignalTree, query: string): SignalId[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const patterns = words.map((word) => word.split("*"));
  const last = words.at(-1)?.split(/[.*]/).at(-1) ?? "";
  const found: { id: SignalId; rank: number }[] = [];
  for (const [path, id] of pathIndex(tree)) {
    const signal = at(tree.signals, id);
    const lowerPath = path.toLowerCase();
    if (signal.hidden || !patterns.every((pieces) => holdsInOrder(lowerPath, pieces))) continue;
    const name = signal.name.toLowerCase();
    const closeness = name === last ? 0 : name.startsWith(last) ? 1 : name.includes(last) ? 2 : 3;
    found.push({ id, rank: closeness * 1e6 + path.length - name.length });
  }
  return found.sort((a, b) => a.rank - b.rank).map(({ id }) => id);
}

/** A scope's listed signals and the scopes below it. */
export interface ScopeContents {
  readonly scopes: number[];
  readonly signals: SignalId[];
}

/** By scope. A scope with no name is seen through: what it holds belongs to its parent. */
export function scopeContents(tree: SignalTree): ScopeContents[] {
  const contents: ScopeContents[] = [];
  for (const [id, { name, parent }] of tree.scopes.entries()) {
    const above = parent === undefined ? undefined : at(contents, parent);
    contents.push(above && name === "" ? above : { scopes: [], signals: [] });
    if (name !== "") above?.scopes.push(id);
  }
  for (const [id, { scope, hidden }] of tree.signals.entries()) {
    if (!hidden) at(contents, scope).signals.push(id);
  }
  return contents;
}
