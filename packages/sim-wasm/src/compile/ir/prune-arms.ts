import type { Graph } from "./graph";
import { arg, isConstant, negated, type Node } from "./node";
import { NodeMap } from "./node-map";
import { commonAncestor, rewriteLogic, type Logic } from "./walk";

interface Fact {
  readonly bit: Node;
  readonly level: boolean;
}

/** A place under some mux arms, and what is known there. */
interface Context {
  readonly parent: Context | undefined;
  readonly depth: number;
  /** What its own arm adds. */
  readonly facts: readonly Fact[];
  children: Map<number, Context> | undefined;
}

/** These keep the pass linear. Knowing less is always safe. */
const MAX_DEPTH = 16;
const MAX_FACTS = 8;
const MAX_LOOKAHEAD = 2;

/**
 * Under a mux's arm its select is known, so a mux there on the same select needs only one arm.
 * Verilog brings many such, one for each enclosing `if`, wherever a block reads what it assigned.
 */
export function pruneArms(g: Graph, logic: Logic): Logic {
  const { nodes, writes } = logic;
  const top: Context = { parent: undefined, depth: 0, facts: [], children: undefined };
  const contexts = new NodeMap<Context>();
  const mentioned = new Uint8Array(g.size);
  let isPruned = false;

  const enter = (parent: Context, bit: Node, level: boolean): Context => {
    if (parent.depth === MAX_DEPTH) return parent;
    const key = 2 * bit.id + Number(level);
    let child = parent.children?.get(key);
    if (!child) {
      const facts = implications(bit, level);
      for (const fact of facts) mentioned[subjectOf(fact.bit).id] = 1;
      child = { parent, depth: parent.depth + 1, facts, children: undefined };
      (parent.children ??= new Map()).set(key, child);
    }
    return child;
  };
  const known = (bit: Node, context: Context, lookahead: number): boolean | undefined => {
    if (bit.op === "const") return bit === g.one;
    const level = mentioned[subjectOf(bit).id] ? lookUp(bit, context) : undefined;
    if (level !== undefined || lookahead === 0) return level;
    if (bit.op !== "and" && bit.op !== "or" && bit.op !== "xor") return undefined;
    const [a, b] = bit.args.map((x) =>
      x.width > 1 ? undefined : known(x, context, lookahead - 1),
    );
    if (bit.op === "xor") return a === undefined || b === undefined ? undefined : a !== b;
    const decisive = bit.op === "or";
    return a === decisive || b === decisive ? decisive : a === b ? a : undefined;
  };
  /** What an operand comes to in a context, where it is then in use. */
  const resolve = (operand: Node, context: Context): Node => {
    let node = operand;
    for (let steps = 0; context !== top && steps < MAX_DEPTH; steps++) {
      const level = node.width === 1 ? known(node, context, 0) : undefined;
      if (level !== undefined) node = level ? g.one : g.zero;
      const select = node.op === "mux" ? known(arg(node, 0), context, MAX_LOOKAHEAD) : undefined;
      if (select === undefined) break;
      node = arg(node, select ? 1 : 2);
    }
    isPruned ||= node !== operand;
    const earlier = contexts.get(node);
    contexts.set(node, earlier ? commonAncestor(earlier, context) : context);
    return node;
  };

  const pruned = writes.map(({ target, value, when }) => {
    let context = top;
    const guards = when.map((guard) => {
      const used = resolve(guard, context);
      context = enter(context, guard, true);
      return used;
    });
    return { target, value: resolve(value, context), when: guards };
  });
  const operands = new NodeMap<readonly Node[]>();
  for (const node of nodes.toReversed()) {
    const usedIn = contexts.get(node);
    if (!usedIn) continue;
    // An arm may be computed without being chosen, so what keeps a node from trapping must stay.
    const context = node.op === "div" || node.op === "rem" || node.op === "loadAt" ? top : usedIn;
    let { args } = node;
    for (let i = 0; i < args.length; i++) {
      const operand = arg(node, i);
      const isArm = node.op === "mux" && i > 0 && (operand.args.length > 0 || operand.width === 1);
      const used = resolve(operand, isArm ? enter(context, arg(node, 0), i === 1) : context);
      if (used !== operand) operands.set(node, (args = args.with(i, used)));
    }
  }
  if (!isPruned) return logic;
  const live = nodes.filter((node) => contexts.get(node));
  return rewriteLogic(g, { ...logic, writes: pruned, nodes: live }, (node, renamed) => {
    const args = operands.get(node);
    return args && g.remake(node, args.map(renamed));
  });
}

/** Comparisons of one subject with constants bear on each other. */
function subjectOf(bit: Node): Node {
  return bit.op === "eq" && arg(bit, 1).op === "const" ? arg(bit, 0) : bit;
}

function implications(bit: Node, level: boolean): Fact[] {
  const facts: Fact[] = [{ bit, level }];
  const add = (implied: Node, value: boolean): void => {
    if (implied.width === 1 && facts.length < MAX_FACTS) facts.push({ bit: implied, level: value });
  };
  for (const fact of facts) {
    const { op, args } = fact.bit;
    const opposite = negated(fact.bit);
    if (opposite) add(opposite, !fact.level);
    else if (op === (fact.level ? "and" : "or")) for (const x of args) add(x, fact.level);
    else if (op === "mux") {
      const ruledOut = args.findIndex((x, i) => i > 0 && isConstant(x, fact.level ? 0n : 1n));
      if (ruledOut < 0) continue;
      add(arg(fact.bit, 0), ruledOut === 2);
      add(arg(fact.bit, 3 - ruledOut), fact.level);
    }
  }
  return facts;
}

function lookUp(bit: Node, context: Context): boolean | undefined {
  const subject = subjectOf(bit);
  for (let place: Context | undefined = context; place; place = place.parent) {
    for (const fact of place.facts) {
      if (fact.bit === bit) return fact.level;
      const isRival = subject !== bit && fact.bit.op === "eq" && subjectOf(fact.bit) === subject;
      if (fact.level && isRival && fact.bit !== subject && arg(fact.bit, 1) !== arg(bit, 1))
        return false;
    }
  }
  return undefined;
}
