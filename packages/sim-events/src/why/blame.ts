// Which part of an expression makes one of its bits unknown.
import {
  operandsOf,
  truth,
  unknownOf,
  type Expression,
  type Place,
  type Vector,
} from "@lateen/verilog";
import { isSelect } from "../compile/reads";
import { partsOf } from "../model/spans";
import { isUnknown, type Located, type Moment } from "./moment";

/** An unknown bit that was read, or a place where an x is made. */
export type Suspect =
  | {
      readonly kind: "read";
      readonly node: Expression;
      readonly holder: Located;
      readonly bit: number;
      readonly moment: Moment;
    }
  | {
      readonly kind: "written" | "floating" | "range" | "division" | "call";
      readonly place: Place;
    };

export function lowestUnknown(value: Vector): number {
  const unknown = unknownOf(value);
  return (unknown & -unknown).toString(2).length - 1;
}

const BITWISE = ["&", "|", "^", "~^", "~"];

/** The likeliest first. With no `bit`, or if that one is known, any unknown bit will do. */
export function suspects(moment: Moment, node: Expression, wanted = -1): Suspect[] {
  const value = moment.value(node);
  if (value !== undefined && !isUnknown(value)) return [];
  const isWanted =
    value === undefined || (wanted >= 0 && (unknownOf(value as Vector) >> BigInt(wanted)) & 1n);
  const bit = isWanted ? wanted : lowestUnknown(value as Vector);
  const { place } = node;
  const among = (nodes: readonly Expression[], at = -1): Suspect[] =>
    nodes.flatMap((one) => suspects(moment, one, at));
  const orElse = (found: Suspect[], kind: Exclude<Suspect["kind"], "read">): Suspect[] =>
    found.length > 0 ? found : [{ kind, place }];
  const holder = moment.locate(node);
  if (holder) {
    const inside =
      holder.offset + bit >= 0 && holder.offset + bit < (holder.signal.vector?.width ?? 0);
    return [
      inside
        ? { kind: "read", node, holder, bit: holder.offset + bit, moment }
        : { kind: "range", place },
    ];
  }
  if (isSelect(node)) {
    const indices = among(operandsOf(node).slice(1));
    const isInner = isSelect(node.base) || node.base.kind !== "variable";
    return orElse(indices.length === 0 && isInner ? among([node.base]) : indices, "range");
  }
  switch (node.kind) {
    case "constant":
      return [
        {
          kind:
            ((value as Exclude<Vector, bigint>).bits >> BigInt(bit)) & 1n ? "written" : "floating",
          place,
        },
      ];
    case "conditional": {
      const holds = truth((moment.value(node.condition) ?? 0n) as Vector);
      return typeof holds === "object"
        ? among([node.condition])
        : among([holds ? node.whenTrue : node.whenFalse], bit);
    }
    case "concat": {
      const { part, offset } = partsOf(node).find((one) => one.offset <= bit) ?? {};
      return part ? among([part], bit - (offset ?? 0)) : among(node.parts);
    }
    case "convert":
      return among([node.operand], bit);
    case "unary":
    case "binary": {
      const found = among(operandsOf(node), BITWISE.includes(node.operator) ? bit : -1);
      return value !== undefined && ["/", "%", "**"].includes(node.operator)
        ? orElse(found, "division")
        : found;
    }
    default:
      return node.kind === "call"
        ? orElse(among(operandsOf(node)), "call")
        : among(operandsOf(node));
  }
}
