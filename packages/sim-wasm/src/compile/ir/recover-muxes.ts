import type { Graph } from "./graph";
import { arg, isGate, negated, type Node } from "./node";
import { NodeMap } from "./node-map";
import { rewriteLogic, type Logic } from "./walk";

/** A bit or its inverse. */
interface Literal {
  readonly bit: Node;
  readonly inverted: boolean;
}

interface Mux {
  readonly select: Node;
  readonly whenTrue: Literal;
  readonly whenFalse: Literal;
}

/** A select with fewer muxes than this is most likely data, as in an adder's carry. */
const MIN_MUXES = 8;

/**
 * Finds the muxes that synthesis has turned into gates, `s & a | ~s & b` in any of its forms. As
 * muxes again, the bits of a word share one branch, and only the chosen side is computed.
 */
export function recoverMuxes(g: Graph, logic: Logic): Logic {
  const muxes = new NodeMap<Mux>();
  const counts = new NodeMap<number>();
  let found = false;
  for (const node of logic.nodes) {
    const mux = asMux(node);
    if (!mux) continue;
    const count = (counts.get(mux.select) ?? 0) + 1;
    muxes.set(node, mux);
    counts.set(mux.select, count);
    found ||= count >= MIN_MUXES;
  }
  if (!found) return logic;
  return rewriteLogic(g, logic, (node, renamed) => {
    const mux = muxes.get(node);
    if (!mux || (counts.get(mux.select) ?? 0) < MIN_MUXES) return undefined;
    const value = ({ bit, inverted }: Literal): Node =>
      inverted ? g.not(renamed(bit)) : renamed(bit);
    return g.mux(renamed(mux.select), value(mux.whenTrue), value(mux.whenFalse));
  });
}

function literal(node: Node, inverted: boolean): Literal {
  const opposite = negated(node);
  return opposite ? { bit: opposite, inverted: !inverted } : { bit: node, inverted };
}

/** The two factors of a literal that is a product, by De Morgan's law if need be. */
function factors({ bit, inverted }: Literal): readonly [Literal, Literal] | undefined {
  if (bit.op !== (inverted ? "or" : "and") || !isGate(bit)) return undefined;
  return [literal(arg(bit, 0), inverted), literal(arg(bit, 1), inverted)];
}

function asMux(node: Node): Mux | undefined {
  if ((node.op !== "and" && node.op !== "or") || !isGate(node)) return undefined;
  // An `or` is a sum of two products, or else no mux. So is the inverse of an `and`.
  const isInverse = node.op === "and";
  const first = factors(literal(arg(node, 0), isInverse));
  const second = first && factors(literal(arg(node, 1), isInverse));
  if (!second) return undefined;
  const arm = ({ bit, inverted }: Literal): Literal => ({ bit, inverted: inverted !== isInverse });
  for (const [s, a] of [first, [first[1], first[0]] as const]) {
    for (const [t, b] of [second, [second[1], second[0]] as const]) {
      if (s.bit !== t.bit || s.inverted === t.inverted) continue;
      const [whenTrue, whenFalse] = s.inverted ? [b, a] : [a, b];
      return { select: s.bit, whenTrue: arm(whenTrue), whenFalse: arm(whenFalse) };
    }
  }
  return undefined;
}
