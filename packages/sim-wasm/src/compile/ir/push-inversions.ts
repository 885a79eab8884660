import { at } from "@lateen/netlist";
import type { Graph } from "./graph";
import { arg, isGate, negated, type Node } from "./node";
import { countUses, logicOf, renameWrites, type Logic } from "./walk";

/** With fewer inverters than this, there is nothing to gain. */
const MIN_INVERTERS = 16;

/**
 * Synthesis likes inverting gates, but a processor has none. This chooses for each gate whether to
 * compute it or its inverse, by De Morgan's laws, so that few inversions are left. The choice is
 * the best for a tree; a gate with several readers takes the form that suits its own operands.
 */
export function pushInversions(g: Graph, logic: Logic): Logic {
  const { nodes, writes } = logic;
  const isInverter = (node: Node): boolean => negated(node) !== undefined;
  if (nodes.filter(isInverter).length < MIN_INVERTERS) return logic;

  // A form is a node as it is, at twice its id, or its inverse, at the index after.
  const form = (node: Node, inverted: boolean): number => {
    let index = 2 * node.id + Number(inverted);
    for (let inner = negated(node); inner; inner = negated(inner))
      index = 2 * inner.id + 1 - (index & 1);
    return index;
  };
  const uses = countUses(g, logic);
  for (const node of nodes) {
    const opposite = negated(node);
    if (opposite) uses[opposite.id] = (uses[opposite.id] ?? 0) + (uses[node.id] ?? 0) - 1;
  }
  /** How many inversions it takes to have each form. */
  const costs = new Float32Array(2 * g.size);
  const cost = (node: Node, inverted: boolean): number => costs[form(node, inverted)] ?? 0;
  /** The cost if the gate itself makes that form. */
  const directCost = (gate: Node, inverted: boolean): number => {
    const [first, second] = operandForms(gate, inverted);
    return cost(operand(gate, 0), first) + cost(operand(gate, 1), second);
  };
  const operandForms = (gate: Node, inverted: boolean): readonly [boolean, boolean] => {
    if (gate.op !== "xor") return [inverted, inverted];
    const [a, b] = [arg(gate, 0), arg(gate, 1)];
    const flipsFirst = cost(a, true) + cost(b, !inverted) < cost(a, false) + cost(b, inverted);
    return flipsFirst ? [true, !inverted] : [false, inverted];
  };

  const madeInverted = new Uint8Array(g.size);
  for (const node of nodes) {
    if (isInverter(node) || node.width > 1) continue;
    const index = 2 * node.id;
    const isShared = (uses[node.id] ?? 0) > 1;
    if (!isGate(node)) {
      const isFree = node.op === "const" || node.op === "eq" || node.op === "lt";
      costs[index + 1] = isFree ? 0 : 1;
      continue;
    }
    const [plain, inverse] = [directCost(node, false), directCost(node, true)];
    madeInverted[node.id] = Number(inverse < plain);
    costs[index] = isShared ? Number(inverse < plain) / 2 : Math.min(plain, inverse + 1);
    costs[index + 1] = isShared ? Number(inverse >= plain) / 2 : Math.min(inverse, plain + 1);
  }

  // From the readers down: a gate whose inverse is all that is wanted may as well make that.
  const wanted = new Uint8Array(2 * g.size);
  for (const root of logic.roots) wanted[form(root, false)] = 1;
  for (const node of nodes.toReversed()) {
    if (isInverter(node)) continue;
    let firstFree = node.args.length;
    if (isGate(node)) {
      const inverted = wanted[2 * node.id + 1] === 1;
      if (inverted !== (wanted[2 * node.id] === 1)) {
        const isCheap = directCost(node, inverted) <= directCost(node, !inverted) + 1;
        madeInverted[node.id] = Number(isCheap === inverted);
      }
      operandForms(node, madeInverted[node.id] === 1).forEach((each, i) => {
        wanted[form(operand(node, i), each)] = 1;
      });
      firstFree -= 2;
    }
    // A select is as good either way, since the arms can change places.
    if (node.op !== "mux")
      for (let i = 0; i < firstFree; i++) wanted[form(arg(node, i), false)] = 1;
    else if (firstFree > 1) for (const i of [1, 2]) wanted[form(arg(node, i), false)] = 1;
  }

  const made = new Array<Node>(2 * g.size);
  const get = (node: Node, inverted = false): Node => {
    const index = form(node, inverted);
    return (made[index] ??= g.not(at(made, index ^ 1)));
  };
  for (const node of nodes) {
    if (isInverter(node)) continue;
    if (!isGate(node)) {
      made[2 * node.id] =
        node.args.length === 0
          ? node
          : g.remake(
              node,
              node.args.map((a) => get(a)),
            );
      continue;
    }
    const inverted = madeInverted[node.id] === 1;
    const [first, second] = operandForms(node, inverted);
    const [a, b] = [get(operand(node, 0), first), get(operand(node, 1), second)];
    const op = inverted && node.op !== "xor" ? (node.op === "and" ? "or" : "and") : node.op;
    made[2 * node.id + Number(inverted)] =
      node.op === "mux" ? g.mux(get(arg(node, 0)), a, b) : g.make(op, 1, [a, b]);
  }
  return logicOf(renameWrites(writes, (node) => get(node)));
}

/** A gate's data operands: for a mux, its arms. */
function operand(gate: Node, index: number): Node {
  return arg(gate, gate.op === "mux" ? index + 1 : index);
}
