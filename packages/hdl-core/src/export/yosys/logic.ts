import {
  ones,
  type BinaryCell,
  type Pattern,
  type SwitchCell,
  type UnaryCell,
} from "@lateen/netlist";
import { constant, extract, widthOf, type Chunk, type Signal } from "./model";
import type { ModuleBuilder } from "./module-builder";

const REDUCTIONS = { any: "$reduce_or", all: "$reduce_and", parity: "$reduce_xor" };
const DIVISIONS = {
  divFloor: "$divfloor",
  modFloor: "$modfloor",
  divTrunc: "$div",
  modTrunc: "$mod",
};

export function lowerUnary(builder: ModuleBuilder, { kind, a, out }: UnaryCell): void {
  const { width } = builder.net(out);
  if (kind === "buf") builder.drive(out, builder.read(a, width));
  else if (kind === "not" || kind === "neg")
    builder.unary(`$${kind}`, builder.read(a, width), width, out);
  else builder.unary(REDUCTIONS[kind], builder.read(a), 1, out);
}

export function lowerBinary(builder: ModuleBuilder, { kind, a, b, out }: BinaryCell): void {
  const [left, right, { width }] = [builder.net(a), builder.net(b), builder.net(out)];
  if (kind === "shl" || kind === "shr") {
    const type = kind === "shr" && left.signed ? "$sshr" : `$${kind}`;
    const size = kind === "shr" ? Math.max(width, left.width) : width;
    builder.binary(type, builder.read(a), builder.read(b), left.signed, size, out);
    return;
  }
  // Yosys wants operands of one signedness, so an unsigned one beside a signed one gains a bit.
  const signed = left.signed || right.signed;
  const A = builder.read(a, left.width + Number(signed && !left.signed));
  const B = builder.read(b, right.width + Number(signed && !right.signed));
  switch (kind) {
    case "divFloor":
    case "modFloor":
    case "divTrunc":
    case "modTrunc": {
      // A spare bit holds the most negative number divided by -1, and keeps Icarus 11 from dividing
      // a wide word wrongly. Yosys trims what is not needed, and leaves x/0 undefined.
      const size = Math.max(width, widthOf(A) + 1, widthOf(B));
      const result = builder.binary(
        DIVISIONS[kind],
        builder.read(a, size),
        builder.read(b, size),
        signed,
        size,
      );
      const isDefined = builder.unary("$reduce_bool", builder.read(b), 1);
      builder.mux(isDefined, extract(result, 0, width), constant(0n, width), out);
      return;
    }
    case "eq":
    case "ne":
    case "lt":
    case "le":
    case "gt":
    case "ge":
      builder.binary(`$${kind}`, A, B, signed, 1, out);
      return;
    default:
      builder.binary(`$${kind}`, A, B, signed, width, out);
  }
}

function matches(builder: ModuleBuilder, subject: Signal, patterns: readonly Pattern[]): Signal {
  const width = widthOf(subject);
  const hits = patterns.flatMap(({ mask, value }) => {
    const cared =
      mask === ones(width)
        ? subject
        : builder.binary("$and", subject, constant(mask, width), false, width);
    return builder.binary("$eq", cared, constant(value, width), false, 1);
  });
  return hits.length === 1 ? hits : builder.unary("$reduce_or", hits, 1);
}

/** One `$pmux` if no two cases can match at once, and otherwise a chain of muxes by priority. */
export function lowerSwitch(builder: ModuleBuilder, cell: SwitchCell): void {
  const { width } = builder.net(cell.out);
  const subject = builder.read(cell.subject);
  const cases = cell.cases.filter((arm) => arm.patterns.length > 0);
  const patterns = cases.flatMap((arm) => arm.patterns);
  const isParallel =
    new Set(patterns.map(({ mask }) => mask)).size === 1 &&
    new Set(patterns.map(({ value }) => value)).size === patterns.length;
  let result = builder.read(cell.fallback, width);
  if (cases.length === 0) {
    builder.drive(cell.out, result);
  } else if (isParallel) {
    const S: Chunk[] = cases.flatMap((arm) => matches(builder, subject, arm.patterns));
    const B = cases.flatMap((arm) => builder.read(arm.value, width));
    builder.compute(
      "$pmux",
      { WIDTH: width, S_WIDTH: cases.length },
      { A: result, B, S },
      width,
      cell.out,
    );
  } else {
    for (const arm of cases.toReversed()) {
      const hit = matches(builder, subject, arm.patterns);
      result = builder.mux(
        hit,
        builder.read(arm.value, width),
        result,
        arm === cases[0] ? cell.out : undefined,
      );
    }
  }
}
