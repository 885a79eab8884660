import { at } from "@lateen/netlist";
import type { Graph } from "../ir/graph";
import { arg, type Node } from "../ir/node";
import { concat, pieceNode, wordOf, type Piece, type Word } from "./word";

/** How many levels of gates are compared. */
const MAX_DEPTH = 8;
const MAX_STEPS = 64;
const MIN_RUN = 3;

/**
 * Finds runs of a word's bits that the same gates make from neighbouring bits of other words, or
 * from one and the same bit, and computes each run with word operations.
 */
export function repack(g: Graph, word: Word): Word {
  const { pieces } = word;
  if (pieces.length < MIN_RUN) return word;
  const parts: Word[] = [];
  for (let start = 0; start < pieces.length;) {
    const piece = at(pieces, start);
    const run = piece.width === 1 ? longestRun(g, pieces, start) : undefined;
    if (run && run.length >= MIN_RUN) {
      parts.push(wordOf(build(g, run.shape, run.length), run.length));
      start += run.length;
    } else {
      parts.push({ width: piece.width, pieces: [piece] });
      start++;
    }
  }
  return concat(parts);
}

/** How each bit of a run is made. */
type Shape =
  | { readonly kind: "same"; readonly bit: Node }
  | { readonly kind: "field"; readonly source: Node; readonly offset: number }
  | { readonly kind: "gate"; readonly op: "and" | "or" | "xor" | "mux"; readonly inputs: Shape[] };

function longestRun(
  g: Graph,
  pieces: readonly Piece[],
  start: number,
): { shape: Shape; length: number } | undefined {
  const bit = (index: number): Node | undefined => {
    const piece = pieces[start + index];
    return piece?.width === 1 ? pieceNode(g, piece) : undefined;
  };
  const first = bit(0);
  const second = bit(1);
  const shape = first && second && commonShape(first, second, 0, { steps: MAX_STEPS });
  if (!shape) return undefined;
  let length = 2;
  for (let next = bit(length); next && length < 64 && fits(shape, next, length);) {
    next = bit(++length);
  }
  return { shape, length };
}

function bitSource(bit: Node): { source: Node; offset: number } {
  return bit.op === "extract"
    ? { source: arg(bit, 0), offset: bit.imm }
    : { source: bit, offset: 0 };
}

function commonShape(
  a: Node,
  b: Node,
  depth: number,
  budget: { steps: number },
): Shape | undefined {
  if (a === b) return { kind: "same", bit: a };
  const field: Shape = { kind: "field", ...bitSource(a) };
  if (fits(field, b, 1)) return field;
  const { op } = a;
  if (op !== b.op || depth === MAX_DEPTH || budget.steps-- <= 0) return undefined;
  if (op !== "and" && op !== "or" && op !== "xor" && op !== "mux") return undefined;
  for (const operands of operandOrders(b)) {
    const inputs = a.args.map((x, i) =>
      x.width > 1 ? undefined : commonShape(x, at(operands, i), depth + 1, budget),
    );
    if (inputs.every((input) => input !== undefined)) return { kind: "gate", op, inputs };
  }
  return undefined;
}

function operandOrders(gate: Node): (readonly Node[])[] {
  return gate.op === "mux" ? [gate.args] : [gate.args, gate.args.toReversed()];
}

function fits(shape: Shape, bit: Node, index: number): boolean {
  if (bit.width > 1) return false;
  if (shape.kind === "same") return bit === shape.bit;
  if (shape.kind === "field") {
    const { source, offset } = bitSource(bit);
    return source === shape.source && offset === shape.offset + index;
  }
  return (
    bit.op === shape.op &&
    operandOrders(bit).some((operands) =>
      shape.inputs.every((input, i) => fits(input, at(operands, i), index)),
    )
  );
}

function build(g: Graph, shape: Shape, width: number): Node {
  if (shape.kind === "same") return g.signExtend(shape.bit, 1, width);
  if (shape.kind === "field") return g.extract(shape.source, shape.offset, width);
  const input = (index: number): Node => build(g, at(shape.inputs, index), width);
  if (shape.op !== "mux") return g.make(shape.op, width, [input(0), input(1)]);
  const select = at(shape.inputs, 0);
  if (select.kind === "same") return g.mux(select.bit, input(1), input(2));
  const whenFalse = input(2);
  return g.xor(whenFalse, g.and(input(0), g.xor(input(1), whenFalse)));
}
