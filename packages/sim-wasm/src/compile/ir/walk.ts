import type { Graph } from "./graph";
import { NodeMap } from "./node-map";
import type { Node, Write } from "./node";

/** Simultaneous writes, with the nodes that they need, operands first. Passes take and give it. */
export interface Logic {
  readonly writes: readonly Write[];
  readonly roots: readonly Node[];
  readonly nodes: readonly Node[];
}

export function logicOf(writes: readonly Write[]): Logic {
  const roots = rootsOf(writes);
  return { writes, roots, nodes: cone(roots) };
}

/** By id, how many writes and nodes read each node. */
export function countUses(g: Graph, { roots, nodes }: Logic): Int32Array {
  const uses = new Int32Array(g.size);
  for (const { id } of roots) uses[id] = (uses[id] ?? 0) + 1;
  for (const node of nodes) for (const { id } of node.args) uses[id] = (uses[id] ?? 0) + 1;
  return uses;
}

let visits = 0;

/** The roots and everything that they are computed from, operands first. */
export function cone(roots: readonly Node[]): Node[] {
  const order: Node[] = [];
  const visit = ++visits;
  const path: Node[] = [];
  const nextOperand: number[] = [];
  for (const root of roots) {
    if (root.visit === visit) continue;
    root.visit = visit;
    let node: Node | undefined = root;
    let index = 0;
    while (node) {
      const operand: Node | undefined = index < node.args.length ? node.args[index++] : undefined;
      if (!operand) {
        order.push(node);
        node = path.pop();
        index = nextOperand.pop() ?? 0;
      } else if (operand.visit !== visit) {
        operand.visit = visit;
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
type Replace = (node: Node, renamed: Renaming) => Node | undefined;

/**
 * Rebuilds `nodes`, a cone in order. `replace` may give a node's new form, from the new forms of
 * those before it; the others are remade if an operand changed.
 */
export function rewrite(g: Graph, nodes: readonly Node[], replace: Replace): Renaming {
  const changed = new NodeMap<Node>();
  const renamed: Renaming = (node) => changed.get(node) ?? node;
  const isChanged = (node: Node): boolean => changed.get(node) !== undefined;
  for (const node of nodes) {
    let result = replace(node, renamed);
    if (!result && node.args.some(isChanged)) result = g.remake(node, node.args.map(renamed));
    if (result) changed.set(node, result);
  }
  return renamed;
}

export function rewriteLogic(g: Graph, { nodes, writes }: Logic, replace: Replace): Logic {
  return logicOf(renameWrites(writes, rewrite(g, nodes, replace)));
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
