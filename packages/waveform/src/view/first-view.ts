import { signalPath } from "../trace/tree";
import type { SignalTree, TraceSignal } from "../trace/types";
import type { SignalRow, ViewRow } from "./saved";

const MOST_ROWS = 40;
const MOST_PER_GROUP = 12;

export function looksLikeClock({ name, width }: Pick<TraceSignal, "name" | "width">): boolean {
  return width === 1 && /(^|[^a-z])a?(clk|clock)(_?i|_?in|\d*)$/i.test(name);
}

export function looksLikeReset({ name, width }: Pick<TraceSignal, "name" | "width">): boolean {
  return width === 1 && /(^|[^a-z])[an]?(rst|reset)(_?[nbi]+)?$/i.test(name);
}

function rank(signal: TraceSignal): number {
  if (signal.constant) return 7;
  if (looksLikeClock(signal)) return 0;
  if (looksLikeReset(signal)) return 1;
  if (signal.direction) return signal.direction === "input" ? 2 : 3;
  if (signal.depth !== undefined) return 6;
  return signal.type?.kind === "enum" ? 4 : 5;
}

/**
 * What to show before the user has chosen: the top's clocks, resets, ports, states and other
 * signals, and then, while there is room, a group for each scope below it, nearest first.
 */
export function firstRows(tree: SignalTree): ViewRow[] {
  const isCrowded =
    tree.signals.length > MOST_ROWS && tree.signals.some(({ constant }) => !constant);
  const byScope = tree.scopes.map((): { signal: TraceSignal; id: number }[] => []);
  for (const [id, signal] of tree.signals.entries()) {
    if (!signal.hidden && !(signal.constant && isCrowded))
      byScope[signal.scope]?.push({ signal, id });
  }
  const depths: number[] = [];
  for (const { parent } of tree.scopes) {
    depths.push(parent === undefined ? 0 : (depths[parent] ?? 0) + 1);
  }
  const nearestFirst = [...tree.scopes.keys()].sort((a, b) => (depths[a] ?? 0) - (depths[b] ?? 0));
  const rows: ViewRow[] = [];
  let room = MOST_ROWS;
  for (const scope of nearestFirst) {
    if (room <= 0) break;
    const isTop = rows.length === 0;
    const chosen = (byScope[scope] ?? [])
      .filter(({ signal }) => isTop || rank(signal) > 1)
      .sort((a, b) => rank(a.signal) - rank(b.signal))
      .slice(0, isTop ? room : Math.min(room, MOST_PER_GROUP))
      .map(({ id }): SignalRow => ({ path: signalPath(tree, id) }));
    room -= chosen.length;
    if (isTop) rows.push(...chosen);
    else if (chosen.length > 0) rows.push({ group: tree.scopes[scope]?.name ?? "", rows: chosen });
  }
  return rows;
}
