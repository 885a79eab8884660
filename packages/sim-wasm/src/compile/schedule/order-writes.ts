import type { Node, Write } from "../ir/node";

/**
 * Lists the write to a slot before the writes that read that slot, as far as feedback allows. The
 * scheduler works backwards, so the readers then run first and need no copy of the old value.
 */
export function orderWrites(writes: readonly Write[]): readonly Write[] {
  const writers = new Map(writes.map((write) => [write.target.address, write]));
  const order: Write[] = [];
  const entered = new Set<Node | Write>();
  const stack: (Node | Write | { readonly finished: Write })[] = writes.toReversed();
  for (let item = stack.pop(); item; item = stack.pop()) {
    if ("finished" in item) order.push(item.finished);
    else if (!entered.has(item)) {
      entered.add(item);
      if ("target" in item) stack.push({ finished: item }, item.value);
      else if (item.op !== "load") for (const operand of item.args) stack.push(operand);
      else {
        const writer = writers.get(item.imm);
        if (writer) stack.push(writer);
      }
    }
  }
  return order;
}
