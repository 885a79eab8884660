import { at } from "@lateen/netlist";
import { storageBytes } from "../abi";
import { writeBits, type Arena } from "../arena";
import type { Graph } from "./graph";
import { arg, container, type Cases, type Node } from "./node";
import { rewriteLogic, type Logic } from "./walk";

const MIN_VALUES = 3;
const MAX_ROWS_PER_VALUE = 32;

/** Replaces each `switch` whose arms are all constants with a table, which needs no branch. */
export function makeLookupTables(g: Graph, logic: Logic, arena: Arena): Logic {
  const isTable = ({ op, args }: Node): boolean =>
    op === "switch" && args.every((arm, i) => i === 0 || arm.op === "const");
  if (!logic.nodes.some(isTable)) return logic;
  return rewriteLogic(g, logic, (node, renamed) =>
    node.cases && isTable(node)
      ? lookUp(g, arena, node, node.cases, renamed(arg(node, 0)))
      : undefined,
  );
}

function lookUp(g: Graph, arena: Arena, node: Node, cases: Cases, subject: Node): Node | undefined {
  const values = cases.flat();
  const highest = values.reduce((a, b) => Math.max(a, b));
  const isSmall = 2 ** subject.width <= Math.max(64, 2 * highest);
  // One more row, for the fallback, stands for all the values past the last case.
  const length = isSmall ? 2 ** subject.width : highest + 2;
  const fitsWord = isSmall && length * node.width <= 64;
  if (!fitsWord && (values.length < MIN_VALUES || length > values.length * MAX_ROWS_PER_VALUE)) {
    return undefined;
  }
  const rows = Array.from({ length }, () => arg(node, 1).value);
  cases.forEach((chosen, arm) => {
    for (const value of chosen) if (value < length) rows[value] = arg(node, arm + 2).value;
  });
  const last = g.constant(length - 1);
  const index = isSmall ? subject : g.mux(g.lt(subject, last), subject, last);
  if (fitsWord) {
    const packed = rows.reduceRight((bits, row) => (bits << BigInt(node.width)) | row, 0n);
    const offset = g.make("mul", 6, [index, g.constant(node.width)]);
    return g.make("shr", node.width, [g.constant(packed), offset], container(length * node.width));
  }
  const stride = storageBytes(node.width);
  const bytes = new Uint8Array(length * stride);
  for (let row = 0; row < length; row++) writeBits(bytes, row * stride, at(rows, row));
  const offset = g.make("mul", 32, [index, g.constant(stride)]);
  return g.make("loadAt", node.width, [offset], arena.table(bytes));
}
