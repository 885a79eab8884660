import type { Graph } from "../ir/graph";
import type { Node, Write } from "../ir/node";
import type { Logic } from "../ir/walk";

/**
 * Lists the write to a slot before the writes that read that slot, as far as feedback allows. The
 * scheduler works backwards, so the readers then run first and need no copy of the old value.
 */
export function orderWrites(g: Graph, logic: Logic): Logic {
  const writers = new Map(logic.writes.map((write) => [write.target.address, write]));
  const order: Write[] = [];
  const entered = new Set<Write>();
  const reached = new Uint8Array(g.size);
  /** The writes in hand, each with the nodes that are still to be searched for it. */
  const path: { write: Write; nodes: Node[] }[] = [];
  const enter = (write: Write | undefined): void => {
    if (!write || entered.has(write)) return;
    entered.add(write);
    path.push({ write, nodes: [write.value] });
  };
  for (const first of logic.writes) {
    enter(first);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const node = top.nodes.pop();
      if (!node) {
        order.push(top.write);
        path.pop();
      } else if (!reached[node.id]) {
        reached[node.id] = 1;
        if (node.op === "load") enter(writers.get(node.imm));
        for (const operand of node.args) top.nodes.push(operand);
      }
    }
  }
  return { ...logic, writes: order };
}
