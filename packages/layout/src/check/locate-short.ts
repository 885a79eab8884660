import type { CellNode } from "./cell-nodes";
import type { Metal } from "./metal";

const MOST_VISITS = 200_000;

/**
 * A box on the shortest way between two nets' pins: where floods from both first meet. That is at
 * or near the fault, which a pin alone seldom is.
 */
export function locateShort(
  { layers }: Metal,
  sides: readonly (readonly CellNode[])[],
): CellNode | undefined {
  const keyOf = ({ level, box }: CellNode): number => box * layers.length + level;
  const reachedFrom = new Map<number, number>();
  const queue = sides.flatMap((nodes, side) => nodes.map((node) => ({ node, side })));
  for (const { node, side } of queue) reachedFrom.set(keyOf(node), side);
  // The queue grows as it is walked.
  for (const { node, side } of queue) {
    const rect = layers[node.level]?.boxes.rect(node.box);
    if (!rect || reachedFrom.size > MOST_VISITS) break;
    for (const level of [node.level, node.level - 1, node.level + 1]) {
      const near = layers[level]?.index.touchingRect(rect);
      for (let at = 0; near && at < near.length; at++) {
        const next = { level, box: near.get(at) };
        const from = reachedFrom.get(keyOf(next));
        if (from === undefined) {
          reachedFrom.set(keyOf(next), side);
          queue.push({ node: next, side });
        } else if (from !== side) return next;
      }
    }
  }
  return undefined;
}
