import {
  at,
  bitLength,
  ones,
  toBits,
  type BinaryCell,
  type MemoryReadCell,
  type MemoryWriteCell,
  type NetId,
  type SwitchCell,
} from "@lateen/netlist";
import { addressWidth, mayOverrun } from "../memories";
import type { ModuleContext } from "./context";
import {
  BINDING,
  choice,
  concatenation,
  infix,
  literal,
  prefix,
  primary,
  select,
  withSign,
  type Expression,
} from "./syntax";

/** How an operator gets the bits of its operands' numbers. */
export interface Operands {
  readonly context: ModuleContext;
  /** For an operand that is written once, and so may be a whole expression. */
  once(net: NetId, width: number, offset?: number): Expression;
  /** For an operand that is written several times. */
  often(net: NetId, width: number, offset?: number): Expression;
}

/** A result that is only right when computed at this width. */
export interface Sized {
  readonly value: Expression;
  readonly width: number;
}

export const COMPARISONS = { eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" };

/** The width that holds an operand when it is read as signed or unsigned. */
function heldIn(context: ModuleContext, net: NetId, signed: boolean): number {
  const value = context.constant(net);
  if (value !== undefined)
    return Math.max(1, bitLength(value < 0n ? ~value : value) + Number(signed));
  const word = context.net(net);
  return word.width + Number(signed && !word.signed);
}

export function comparison(
  operands: Operands,
  kind: keyof typeof COMPARISONS,
  a: NetId,
  b: NetId,
): Expression {
  const { context } = operands;
  const signed = context.net(a).signed || context.net(b).signed;
  const width = Math.max(heldIn(context, a, signed), heldIn(context, b, signed));
  const side = (net: NetId, other: NetId): Expression => {
    const value = context.constant(net);
    const isComparable = value !== undefined && context.net(other).width === width;
    return isComparable ? context.valueFor(other, toBits(value, width)) : operands.once(net, width);
  };
  let [left, right] = [side(a, b), side(b, a)];
  if (kind !== "eq" && kind !== "ne") {
    context.file.prelude.waive("CMPCONST");
    context.file.prelude.waive("UNSIGNED");
    if (signed || (left.signed && right.signed))
      [left, right] = [withSign(left, signed), withSign(right, signed)];
  }
  return infix(left, COMPARISONS[kind], right, BINDING.comparison);
}

/** Some simulators keep only the low 32 bits of a shift amount. */
const WIDEST_AMOUNT = 31;

export function shiftAmount(operands: Operands, net: NetId): Expression {
  const { width } = operands.context.net(net);
  if (width <= WIDEST_AMOUNT) return withSign(operands.once(net, width), false);
  const low = WIDEST_AMOUNT - 1;
  return concatenation([
    prefix("|", operands.often(net, width - low, low)),
    operands.often(net, low),
  ]);
}

export function shiftRight(operands: Operands, { a, b }: BinaryCell, wanted: number): Sized {
  const word = operands.context.net(a);
  const width = Math.max(word.width, wanted);
  const [value, amount] = [operands.once(a, width), shiftAmount(operands, b)];
  if (!word.signed) return { value: infix(value, ">>", amount, BINDING.shift), width };
  return {
    value: { ...infix(withSign(value, true), ">>>", amount, BINDING.shift), needsSign: true },
    width,
  };
}

/**
 * Beyond this Icarus 11 divides wrongly if the dividend's top bit is set, and may hang in an `always`
 * block. So a wider division gets a spare bit and a wire of its own.
 */
const WIDEST_PLAIN_DIVISION = 64;

/** Verilog rounds toward zero and makes x/0 unknown, so both may need correcting. */
export function division(operands: Operands, { kind, a, b }: BinaryCell, wanted: number): Sized {
  const { context } = operands;
  const signed = context.net(a).signed || context.net(b).signed;
  const held = heldIn(context, a, signed);
  const least = Math.max(wanted, held, heldIn(context, b, signed));
  const isWide = least + Number(signed) > WIDEST_PLAIN_DIVISION;
  // A spare bit holds the most negative number divided by -1.
  const width = Math.max(least, held + Number(signed || isWide));
  const zero = literal(0n, width);
  const fixedDivisor = context.constant(b);
  if (fixedDivisor === 0n) return { value: zero, width };
  const dividend = withSign(operands.often(a, width), signed);
  const divisor = withSign(operands.often(b, width), signed);
  const word = { width, signed };
  const plain = (operator: string): Expression => ({
    ...infix(dividend, operator, divisor, BINDING.product),
    needsSign: signed,
  });
  const named = (operator: string): Expression =>
    primary(context.spill(plain(operator), word), signed);
  const divide = isWide ? named : plain;
  let value = divide(kind.startsWith("div") ? "/" : "%");
  if (signed && kind.endsWith("Floor")) {
    const rest = kind === "modFloor" && isWide ? value.text : named("%").text;
    const signsDiffer = infix(
      select(rest, word, width - 1, 1),
      "!=",
      operands.often(b, 1, width - 1),
      BINDING.comparison,
    );
    const roundedUp = infix(prefix("|", primary(rest)), "&&", signsDiffer, BINDING.logical);
    value =
      kind === "divFloor"
        ? infix(value, "-", choice(roundedUp, literal(1n, width), zero), BINDING.sum)
        : infix(primary(rest, true), "+", choice(roundedUp, divisor, zero), BINDING.sum);
  }
  if (fixedDivisor !== undefined) return { value, width };
  return {
    value: choice(prefix("|", operands.often(b, context.net(b).width)), value, zero),
    width,
  };
}

/** A memory's row, and the test that it exists if it might not. */
export function memoryRow(
  operands: Operands,
  { memory: id, address }: MemoryReadCell | MemoryWriteCell,
  isRepeated: boolean,
): { row: string; isFixed: boolean; inRange: Expression | undefined } {
  const { context } = operands;
  const memory = at(context.netlist.memories, id);
  const { width } = context.net(address);
  const needsTest = mayOverrun(memory, width);
  const size = addressWidth(memory);
  let index =
    needsTest || isRepeated ? operands.often(address, size) : operands.once(address, size);
  // Simulators differ on the width of an index, so arithmetic in one is wrapped in braces.
  if (index.signed || index.binding < BINDING.primary) index = primary(`{${index.text}}`);
  const row = `${context.memoryNames.get(id)}[${index.text}]`;
  const isFixed = index.isLiteral === true;
  if (!needsTest) return { row, isFixed, inRange: undefined };
  context.file.prelude.waive("CMPCONST");
  context.file.prelude.waive("SELRANGE");
  return {
    row,
    isFixed,
    inRange: infix(
      operands.often(address, width),
      "<",
      literal(BigInt(memory.depth), width),
      BINDING.comparison,
    ),
  };
}

/** A switch as a chain of `?:`, for a net that an `always` block may not drive. */
export function switchChain(
  operands: Operands,
  cell: SwitchCell,
  width: number,
  offset: number,
): Expression {
  const { context } = operands;
  const size = context.net(cell.subject).width;
  const subject = operands.often(cell.subject, size);
  let chain = operands.once(cell.fallback, width, offset);
  for (const { patterns, value } of cell.cases.toReversed()) {
    if (patterns.length === 0) continue;
    const tests = patterns.map(({ mask, value: bits }) =>
      mask === ones(size)
        ? infix(subject, "==", context.valueFor(cell.subject, bits), BINDING.comparison)
        : infix(
            infix(subject, "&", literal(mask, size), BINDING.bitwise),
            "==",
            literal(bits, size),
            BINDING.comparison,
          ),
    );
    const hit = tests.reduce((left, right) => infix(left, "||", right, BINDING.logical));
    chain = choice(hit, operands.once(value, width, offset), chain);
  }
  return chain;
}
