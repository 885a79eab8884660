import { numberOf, positionIn, rangeLength } from "@lateen/verilog";
import type { Expression, IntegralType, VariableReference } from "@lateen/verilog";
import type { Hierarchy, LiveInstance } from "./hierarchy";
import { lanesIn, type BitRange, type Signal } from "./signal";

/** The bits of a variable that a chain of selects may reach. */
export interface Reach extends BitRange {
  readonly reference: VariableReference;
  /** All indices are constants, so it is just these bits. */
  readonly exact: boolean;
  /** Where bit 0 of the select would lie. Below `from` if the select hangs over the end. */
  readonly origin: number;
}

export interface Span extends Omit<Reach, "reference"> {
  readonly signal: Signal;
}

/** NaN if it has an x. */
function constantIndex(index: Expression): number | undefined {
  if (index.kind !== "constant") return undefined;
  if (typeof index.value !== "bigint") return NaN;
  return Number(numberOf(index.value, index.type as IntegralType));
}

const bitsIn = ({ type }: Expression): number =>
  type.kind === "integral" ? type.width : 32 * lanesIn(type);

/** Nothing if the expression is not a select of a variable. */
export function reachOf(node: Expression): Reach | undefined {
  if (node.kind === "variable") {
    return { reference: node, from: 0, to: bitsIn(node), origin: 0, exact: true };
  }
  const outer = "base" in node ? reachOf(node.base) : undefined;
  if (!outer?.exact) return outer;
  const offset = offsetOf(node);
  const { reference } = outer;
  if (offset === undefined)
    return { reference, from: outer.from, to: outer.to, origin: outer.origin, exact: false };
  const origin = outer.origin + offset;
  const from = Math.max(origin, outer.from);
  const to = Math.min(origin + bitsIn(node), outer.to);
  return from < to
    ? { reference, from, to, origin, exact: true }
    : { reference, from: 0, to: 0, origin: 0, exact: true };
}

function offsetOf(node: Expression): number | undefined {
  if (node.kind !== "slice" && node.kind !== "element" && node.kind !== "subarray")
    return undefined;
  const index = node.index ? constantIndex(node.index) : 0;
  const { type } = node.base;
  if (index === undefined) return undefined;
  if (node.kind === "slice") return node.offset + node.scale * index;
  if (type.kind !== "array") return undefined;
  const position =
    node.kind === "element" ? positionIn(type.range, index) : node.offset + node.scale * index;
  return (position * bitsIn(node.base)) / rangeLength(type.range);
}

export function spanOf(hierarchy: Hierarchy, at: LiveInstance, node: Expression): Span | undefined {
  const reach = reachOf(node);
  if (!reach || reach.reference.variable.automatic) return undefined;
  const signal = hierarchy.signal(at, reach.reference);
  const { from, to, origin, exact } = reach;
  if (!signal.vector) return { signal, from: 0, to: Infinity, origin: 0, exact: false };
  return { signal, from, to, origin, exact };
}

/** The parts of a target that are not concatenations, each with its lowest bit in the whole. */
export function partsOf(target: Expression, offset = 0): { part: Expression; offset: number }[] {
  if (target.kind === "aggregate") return target.elements.flatMap((part) => partsOf(part));
  if (target.kind !== "concat") return [{ part: target, offset }];
  let low = offset + bitsIn(target);
  return target.parts.flatMap((part) => partsOf(part, (low -= bitsIn(part))));
}

/** The variable that an expression is, bit for bit. */
export function plainVariable(node: Expression): VariableReference | undefined {
  if (node.kind === "variable") return node;
  const { type } = node;
  const inner = node.kind === "convert" ? node.operand : node.kind === "slice" && node.base;
  if (!inner || type.kind !== "integral" || inner.type.kind !== "integral") return undefined;
  if (node.kind === "slice" && (node.index || node.offset !== 0)) return undefined;
  const same = type.width === inner.type.width && (type.fourState || !inner.type.fourState);
  return same ? plainVariable(inner) : undefined;
}
