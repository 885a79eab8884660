import { at } from "@lateen/netlist";

/**
 * Nodes in the order of flow. Only a wire from a stateful node may lead backwards (or one within a
 * combinational loop), so feedback is drawn from registers and logic reads left to right.
 */
export function flowOrder(
  drivers: readonly (readonly number[])[],
  stateful: readonly boolean[],
): number[] {
  const all = drivers.map((_, node) => node);
  const logicBefore = (node: number): number[] =>
    at(drivers, node).filter((driver) => !stateful[driver]);
  // For each node, the stateful nodes whose outputs reach its own through logic alone.
  const origins = all.map((node) => new Set(stateful[node] ? [node] : []));
  for (const node of postOrder(all, logicBefore).filter((one) => !stateful[one])) {
    for (const driver of at(drivers, node))
      for (const origin of at(origins, driver)) at(origins, node).add(origin);
  }
  const states = all.filter((node) => stateful[node]);
  const arcs = states.flatMap((to) =>
    at(drivers, to).flatMap((driver) =>
      [...at(origins, driver)].filter((from) => from !== to).map((from) => ({ from, to })),
    ),
  );
  return postOrder([...fewestBackwards(states, arcs), ...all], logicBefore);
}

/** An order in which few arcs lead backwards: the greedy method of Eades, Lin and Smyth (1993). */
function fewestBackwards(
  nodes: readonly number[],
  arcs: readonly { from: number; to: number }[],
): number[] {
  const open = new Map(
    nodes.map((node) => [node, { node, ins: 0, outs: 0, arcs: [] as (typeof arcs)[number][] }]),
  );
  const count = ({ from, to }: (typeof arcs)[number], change: number): void => {
    const [tail, head] = [open.get(from), open.get(to)];
    if (tail) tail.outs += change;
    if (head) head.ins += change;
  };
  for (const arc of arcs) {
    count(arc, 1);
    for (const end of [arc.from, arc.to]) open.get(end)?.arcs.push(arc);
  }
  const [front, back]: [number[], number[]] = [[], []];
  while (open.size > 0) {
    const left = [...open.values()];
    const source = left.find(({ ins }) => ins === 0);
    const sink = source ? undefined : left.findLast(({ outs }) => outs === 0);
    const next = source ?? sink ?? left.reduce((a, b) => (b.outs - b.ins > a.outs - a.ins ? b : a));
    (sink ? back : front).push(next.node);
    open.delete(next.node);
    for (const arc of next.arcs) count(arc, -1);
  }
  return [...front, ...back.reverse()];
}

function postOrder(
  roots: readonly number[],
  before: (node: number) => readonly number[],
): number[] {
  const order: number[] = [];
  const seen = new Set<number>();
  const stack: { node: number | undefined; rest: number[] }[] = [
    { node: undefined, rest: roots.toReversed() },
  ];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.rest.pop();
    if (next === undefined) {
      stack.pop();
      if (top.node !== undefined) order.push(top.node);
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push({ node: next, rest: before(next).toReversed() });
    }
  }
  return order;
}
