import { boundsOf, type Rect } from "../geometry";
import type { CellNode } from "./cell-nodes";
import type { Metal } from "./metal";

const MOST_VISITS = 200_000;

interface Visit {
  readonly node: CellNode;
  readonly side: number;
  readonly before: Visit | undefined;
}

/** The bounds of the shortest way between two nets' pins. The fault is on it. */
export function locateShort(
  { layers }: Metal,
  sides: readonly (readonly CellNode[])[],
): Rect | undefined {
  const keyOf = ({ level, box }: CellNode): number => box * layers.length + level;
  const rectOf = ({ level, box }: CellNode): Rect | undefined => layers[level]?.boxes.rect(box);
  const wayTo = (end: Visit): Rect[] => {
    const nodes: CellNode[] = [];
    for (let visit: Visit | undefined = end; visit; visit = visit.before) nodes.push(visit.node);
    return nodes.flatMap((node) => rectOf(node) ?? []);
  };
  const visits = new Map<number, Visit>();
  sides.forEach((nodes, side) => {
    for (const node of nodes) visits.set(keyOf(node), { node, side, before: undefined });
  });
  // The map grows as it is walked, so this floods from both sides at once.
  for (const visit of visits.values()) {
    const rect = rectOf(visit.node);
    if (!rect || visits.size > MOST_VISITS) break;
    for (const level of [0, -1, 1].map((step) => visit.node.level + step)) {
      const near = layers[level]?.index.touchingRect(rect);
      for (let at = 0; near && at < near.length; at++) {
        const node = { level, box: near.get(at) };
        const met = visits.get(keyOf(node));
        if (!met) visits.set(keyOf(node), { node, side: visit.side, before: visit });
        else if (met.side !== visit.side) return boundsOf(wayTo(visit).concat(wayTo(met)));
      }
    }
  }
  return undefined;
}
