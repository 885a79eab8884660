import { same, type Graph } from "./graph";
import type { Node, Write } from "./node";

/** The roots and everything that they are computed from, operands first. */
export function cone(roots: readonly Node[]): Node[] {
  const order: Node[] = [];
  const seen = new Set<Node>();
  const path: Node[] = [];
  const nextOperand: number[] = [];
  for (const root of roots) {
    if (seen.has(root)) continue;
    seen.add(root);
    let node: Node | undefined = root;
    let index = 0;
    while (node) {
      const operand: Node | undefined = node.args[index++];
      if (!operand) {
        order.push(node);
        node = path.pop();
        index = nextOperand.pop() ?? 0;
      } else if (!seen.has(operand)) {
        seen.add(operand);
        path.push(node);
        nextOperand.push(index);
        node = operand;
        index = 0;
      }
    }
  }
  return order;
}

export function rootsOf(writes: readonly Write[]): Node[] {
  const roots: Node[] = [];
  for (const write of writes) roots.push(write.value, ...write.when);
  return roots;
}

/** The addresses of the slots and memories that the roots read. */
export function addressesRead(roots: readonly Node[]): Set<number> {
  const addresses = new Set<number>();
  for (const node of cone(roots)) {
    if (node.op === "load" || node.op === "loadAt") addresses.add(node.imm);
  }
  return addresses;
}

export type Renaming = (node: Node) => Node;

/**
 * Rebuilds `nodes`, a cone in order. `replace` may give a node's new form, from the new forms of
 * those before it; the others are remade if an operand changed.
 */
export function rewrite(
  g: Graph,
  nodes: readonly Node[],
  replace: (node: Node, renamed: Renaming) => Node | undefined,
): Renaming {
  const changed = new Map<Node, Node>();
  const renamed: Renaming = (node) => changed.get(node) ?? node;
  for (const node of nodes) {
    let result = replace(node, renamed);
    if (!result && changed.size > 0) {
      const args = node.args.map(renamed);
      if (!same(args, node.args)) result = g.remake(node, args);
    }
    if (result) changed.set(node, result);
  }
  return renamed;
}

export function renameWrites(writes: readonly Write[], renamed: Renaming): Write[] {
  return writes.map(({ target, value, when }) => ({
    target,
    value: renamed(value),
    when: when.map(renamed),
  }));
}

/** In a tree of nested places, the innermost one around both. */
export function commonAncestor<
  T extends { readonly parent: T | undefined; readonly depth: number },
>(a: T, b: T): T {
  let x = a;
  let y = b;
  while (x !== y) {
    if (x.depth >= y.depth) x = x.parent ?? y;
    else y = y.parent ?? x;
  }
  return x;
}
