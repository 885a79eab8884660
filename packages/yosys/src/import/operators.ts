import { at, type BinaryOp, type Driver, type NetId, type UnaryOp } from "@lateen/netlist";
import type { Translator, Translators } from "./context";
import {
  constantValue,
  flag,
  isConstant,
  numberParameter,
  port,
  resize,
  type Bits,
  type JsonCell,
} from "./json";
import type { Wiring } from "./wiring";

type Operator = (cell: JsonCell, wiring: Wiring, width: number) => Driver;

/** A translator for a cell whose only output is Y. */
export function operator(build: Operator): Translator {
  return (cell, context) => context.drive("Y", build(cell, context.wiring, port(cell, "Y").length));
}

function bothSigned(cell: JsonCell): boolean {
  return flag(cell, "A_SIGNED") && flag(cell, "B_SIGNED");
}

function unary(kind: UnaryOp): Operator {
  return (cell, wiring, width) => ({
    kind,
    a: wiring.operand(port(cell, "A"), flag(cell, "A_SIGNED"), width),
  });
}

function reduction(kind: UnaryOp): Operator {
  return (cell, wiring) => {
    const bits = port(cell, "A");
    if (bits.length === 0) return { kind: "const", value: kind === "all" ? 1n : 0n };
    return { kind, a: wiring.exact(bits) };
  };
}

/** An operation whose low bits depend only on its operands' low bits. */
function wrapping(kind: BinaryOp): Operator {
  return (cell, wiring, width) => ({
    kind,
    a: wiring.operand(port(cell, "A"), bothSigned(cell), width),
    b: wiring.operand(port(cell, "B"), bothSigned(cell), width),
  });
}

function numeric(kind: BinaryOp): Operator {
  return (cell, wiring) => ({
    kind,
    a: wiring.number(port(cell, "A"), bothSigned(cell)),
    b: wiring.number(port(cell, "B"), bothSigned(cell)),
  });
}

/** With two states, a signal is never identical to x or z. */
function identity(kind: "eq" | "ne"): Operator {
  return (cell, wiring, width) => {
    const size = Math.max(port(cell, "A").length, port(cell, "B").length);
    const a = resize(port(cell, "A"), size, bothSigned(cell));
    const b = resize(port(cell, "B"), size, bothSigned(cell));
    const differs = a.some((bit, index) => bit !== b[index] && /[xz]/.test(`${bit}${b[index]}`));
    if (differs) return { kind: "const", value: kind === "ne" ? 1n : 0n };
    return numeric(kind)(cell, wiring, width);
  };
}

/** A one-bit result in a word of any width. */
function oneBit(wiring: Wiring, width: number, driver: Driver): Driver {
  return width === 1 ? driver : { kind: "buf", a: wiring.make(1, driver) };
}

function truth(wiring: Wiring, bits: Bits): NetId {
  const a = wiring.exact(bits);
  return bits.length <= 1 ? a : wiring.make(1, { kind: "any", a });
}

function logical(kind: "and" | "or"): Operator {
  return (cell, wiring, width) =>
    oneBit(wiring, width, {
      kind,
      a: truth(wiring, port(cell, "A")),
      b: truth(wiring, port(cell, "B")),
    });
}

const shiftLeft: Operator = (cell, wiring, width) => ({
  kind: "shl",
  a: wiring.operand(port(cell, "A"), flag(cell, "A_SIGNED"), width),
  b: wiring.number(port(cell, "B")),
});

/** Verilog's `>>` extends a signed operand to the result's width and then shifts in zeros. */
function logicalOperand(cell: JsonCell, wiring: Wiring, width: number): NetId {
  const bits = port(cell, "A");
  const signed = flag(cell, "A_SIGNED") && cell.type !== "$shiftx";
  return wiring.number(resize(bits, Math.max(width, bits.length), signed));
}

/** Shifts right, or left by a negative amount. */
const shiftEitherWay: Operator = (cell, wiring, width) => {
  const a = logicalOperand(cell, wiring, width);
  const amount = port(cell, "B");
  const right: Driver = { kind: "shr", a, b: wiring.number(amount) };
  if (!flag(cell, "B_SIGNED") || (amount.at(-1) ?? "0") === "0") return right;
  const distance = wiring.make(amount.length, { kind: "neg", a: wiring.exact(amount) });
  return {
    kind: "mux",
    select: wiring.exact(amount.slice(-1)),
    whenTrue: wiring.make(width, { kind: "shl", a, b: distance }),
    whenFalse: wiring.make(width, right),
  };
};

/** Square and multiply, over the bits of the exponent. */
const power: Operator = (cell, wiring, width) => {
  const exponent = port(cell, "B");
  const signedBase = flag(cell, "A_SIGNED");
  const base = wiring.number(port(cell, "A"), signedBase);
  const one = wiring.constant(1n, width);
  const choose = (select: NetId, whenTrue: NetId, whenFalse: NetId): NetId =>
    wiring.make(width, { kind: "mux", select, whenTrue, whenFalse });
  let result = one;
  let square = base;
  for (const bit of exponent) {
    if (bit === "1" || typeof bit === "number") {
      const product = result === one ? square : wiring.make(width, mul(result, square));
      result = bit === "1" ? product : choose(wiring.exact([bit]), product, result);
    }
    square = wiring.make(width, mul(square, square));
  }
  const sign = exponent.slice(-1);
  if (!flag(cell, "B_SIGNED") || (isConstant(sign) && constantValue(sign) === 0n)) {
    return { kind: "buf", a: result };
  }
  // A negative power is a fraction, so 0, unless the base is 1 or -1.
  const is = (value: bigint): NetId =>
    wiring.make(1, { kind: "eq", a: base, b: wiring.constant(value, 2, true) });
  const isUnit = wiring.make(1, { kind: "or", a: is(1n), b: is(-1n) });
  const reciprocal = choose(isUnit, result, wiring.constant(0n, width));
  return { kind: "mux", select: wiring.exact(sign), whenTrue: reciprocal, whenFalse: result };
};

function mul(a: NetId, b: NetId): Driver {
  return { kind: "mul", a, b };
}

const OPERATORS: Readonly<Record<string, Operator>> = {
  $pos: unary("buf"),
  $buf: unary("buf"),
  $not: unary("not"),
  $neg: unary("neg"),
  $reduce_and: reduction("all"),
  $reduce_or: reduction("any"),
  $reduce_bool: reduction("any"),
  $reduce_xor: reduction("parity"),
  $reduce_xnor: (cell, wiring, width) =>
    oneBit(wiring, width, { kind: "not", a: wiring.make(1, reduction("parity")(cell, wiring, 1)) }),
  $logic_not: (cell, wiring, width) => {
    const a = wiring.exact(port(cell, "A"));
    if (wiring.widthOf(a) === 1) return oneBit(wiring, width, { kind: "not", a });
    return { kind: "eq", a, b: wiring.constant(0n, wiring.widthOf(a)) };
  },
  $logic_and: logical("and"),
  $logic_or: logical("or"),
  $and: wrapping("and"),
  $or: wrapping("or"),
  $xor: wrapping("xor"),
  $xnor: (cell, wiring, width) => ({
    kind: "not",
    a: wiring.make(width, wrapping("xor")(cell, wiring, width)),
  }),
  $bweqx: (cell, wiring, width) => ({
    kind: "not",
    a: wiring.make(width, wrapping("xor")(cell, wiring, width)),
  }),
  $add: wrapping("add"),
  $sub: wrapping("sub"),
  $mul: (cell, wiring, width) => numeric("mul")(cell, wiring, width),
  $div: numeric("divTrunc"),
  $mod: numeric("modTrunc"),
  $divfloor: numeric("divFloor"),
  $modfloor: numeric("modFloor"),
  $pow: power,
  $eq: numeric("eq"),
  $ne: numeric("ne"),
  $eqx: identity("eq"),
  $nex: identity("ne"),
  $lt: numeric("lt"),
  $le: numeric("le"),
  $gt: numeric("gt"),
  $ge: numeric("ge"),
  $shl: shiftLeft,
  $sshl: shiftLeft,
  $shr: (cell, wiring, width) => ({
    kind: "shr",
    a: logicalOperand(cell, wiring, width),
    b: wiring.number(port(cell, "B")),
  }),
  $sshr: (cell, wiring) => ({
    kind: "shr",
    a: wiring.number(port(cell, "A"), flag(cell, "A_SIGNED")),
    b: wiring.number(port(cell, "B")),
  }),
  $shift: shiftEitherWay,
  $shiftx: shiftEitherWay,
  $slice: (cell, wiring, width) =>
    wiring.driverOf(resize(port(cell, "A").slice(numberParameter(cell, "OFFSET")), width)),
  $concat: (cell, wiring) => wiring.driverOf([...port(cell, "A"), ...port(cell, "B")]),
  $equiv: (cell, wiring) => wiring.driverOf([at(port(cell, "A"), 0)]),
};

/** Verilog's operators. */
export const operatorTranslators: Translators = Object.fromEntries(
  Object.entries(OPERATORS).map(([type, build]) => [type, operator(build)]),
);
