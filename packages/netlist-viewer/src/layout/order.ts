import { at } from "@lateen/hdl-core";

/**
 * Nodes in the order of flow. Only a wire from a stateful node may lead backwards (or one within a
 * combinational loop), so feedback is drawn from registers and logic reads left to right.
 */
export function flowOrder(
  drivers: readonly (readonly number[])[],
  stateful: readonly boolean[],
): number[] {
  const all = drivers.map((_, node) => node);
  const isRead = new Set(drivers.flat());
  const sinksFirst = [
    ...all.filter((node) => !isRead.has(node)),
    ...all.filter((node) => stateful[node]),
    ...all,
  ];
  const rough = postOrder(sinksFirst, (node) => at(drivers, node));
  const anchors = rough.filter((node) => stateful[node] || !isRead.has(node));
  return postOrder([...anchors, ...rough], (node) =>
    at(drivers, node).filter((driver) => !stateful[driver]),
  );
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
