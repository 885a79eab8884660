// Operators on words. They make no cell for what constants decide.
import { at, bitLength, type BinaryOp, type NetId, type Pattern } from "@lateen/netlist";
import { mask, truth } from "../values";
import type { Circuit } from "./circuit";
import {
  CONSTANT,
  FALSE,
  TRUE,
  allOnes,
  constantIn,
  constantWord,
  isOnes,
  isZero,
  join,
  part,
  repeated,
  sameWord,
  zeros,
  type Word,
} from "./word";

const known = (word: Word): bigint | undefined => {
  const value = constantIn(word);
  return typeof value === "bigint" ? value : undefined;
};

export function not(circuit: Circuit, given: Word): Word {
  const word = circuit.defined(given);
  const [value, maker] = [known(word), circuit.makerOf(word)];
  if (value !== undefined) return constantWord(value ^ mask(word.width), word.width);
  if (maker?.kind === "not" && at(circuit.nets, maker.a).width === word.width)
    return circuit.wordOf(maker.a);
  if (word.pieces.length === 1 && word.pieces[0]?.repeats)
    return repeated(not(circuit, part(word, 0, 1)), word.width);
  return circuit.make(word.width, false, { kind: "not", a: circuit.operand(word) });
}

/** A cell whose result is as wide as its operands. */
export function wrapping(circuit: Circuit, kind: BinaryOp, a: Word, b: Word, signed = false): Word {
  return circuit.make(a.width, signed, {
    kind,
    a: circuit.operand(a, signed),
    b: circuit.operand(b, signed),
  });
}

/** How many of a word's bits may be other than 0. */
export function significantWidth(word: Word): number {
  const top = word.pieces.at(-1);
  return top?.net === CONSTANT && typeof top.value === "bigint"
    ? word.width - top.width + bitLength(top.value)
    : word.width;
}

export function bitwise(
  circuit: Circuit,
  kind: "and" | "or" | "xor",
  left: Word,
  right: Word,
): Word {
  const [a, b] = [circuit.defined(left), circuit.defined(right)];
  const [p, q] = [known(a), known(b)];
  if (p !== undefined && q !== undefined)
    return constantWord(kind === "and" ? p & q : kind === "or" ? p | q : p ^ q, a.width);
  if (p !== undefined || q !== undefined) {
    const [fixed, other] = p === undefined ? [b, a] : [a, b];
    if (isZero(fixed)) return kind === "and" ? fixed : other;
    if (isOnes(fixed)) return kind === "and" ? other : kind === "or" ? fixed : not(circuit, other);
  }
  if (sameWord(a, b)) return kind === "xor" ? zeros(a.width) : a;
  const widths = [significantWidth(a), significantWidth(b)];
  const width = kind === "and" ? Math.min(...widths) : Math.max(...widths);
  if (width < a.width)
    return join([
      bitwise(circuit, kind, part(a, 0, width), part(b, 0, width)),
      zeros(a.width - width),
    ]);
  return wrapping(circuit, kind, a, b);
}

export const and = (circuit: Circuit, a: Word, b: Word): Word => bitwise(circuit, "and", a, b);
export const or = (circuit: Circuit, a: Word, b: Word): Word => bitwise(circuit, "or", a, b);

/** `data` where `enables` has a 1, and `old` elsewhere. */
export function overlay(circuit: Circuit, old: Word, data: Word, enables: Word): Word {
  if (isZero(enables) || isOnes(enables)) return isZero(enables) ? old : data;
  if (enables.width === 1 || (enables.pieces.length === 1 && enables.pieces[0]?.repeats))
    return mux(circuit, part(enables, 0, 1), data, old);
  return or(circuit, and(circuit, old, not(circuit, enables)), and(circuit, data, enables));
}

/** Whether any bit is 1. A constant that is x counts as false, as it does for an `if`. */
export function any(circuit: Circuit, given: Word): Word {
  const value = constantIn(given);
  if (value !== undefined && (!circuit.settings.forProof || typeof truth(value) === "bigint"))
    return truth(value) === 1n ? TRUE : FALSE;
  const word = circuit.defined(given);
  if (word.pieces.some((piece) => piece.net === CONSTANT && piece.value !== 0n)) return TRUE;
  const rest = join(
    word.pieces.flatMap((piece) =>
      piece.net === CONSTANT
        ? []
        : part(
            { ...word, width: piece.width, pieces: [piece] },
            0,
            piece.repeats ? 1 : piece.width,
          ),
    ),
  );
  return rest.width === 1
    ? { ...rest, assignedAt: undefined }
    : circuit.make(1, false, { kind: "any", a: circuit.net(rest) });
}

export function mux(
  circuit: Circuit,
  select: Word,
  whenTrue: Word,
  whenFalse: Word,
  signed = false,
): Word {
  if (sameWord(whenTrue, whenFalse) || isOnes(select)) return whenTrue;
  if (constantIn(select) !== undefined) return whenFalse;
  const arms = {
    whenTrue: circuit.arm(whenTrue, signed),
    whenFalse: circuit.arm(whenFalse, signed),
  };
  return circuit.make(whenTrue.width, signed, {
    kind: "mux",
    select: circuit.net(select),
    ...arms,
  });
}

/** A mux of single bits that only steers other logic, and so need not stay a mux. */
export function pick(circuit: Circuit, select: Word, whenTrue: Word, whenFalse: Word): Word {
  if (sameWord(whenTrue, whenFalse)) return whenTrue;
  if (isOnes(whenTrue)) return or(circuit, select, whenFalse);
  if (isZero(whenFalse)) return and(circuit, select, whenTrue);
  if (isZero(whenTrue)) return and(circuit, not(circuit, select), whenFalse);
  return isOnes(whenFalse)
    ? or(circuit, not(circuit, select), whenTrue)
    : mux(circuit, select, whenTrue, whenFalse);
}

export interface Arm {
  readonly patterns: readonly Pattern[];
  readonly value: Word;
}

export const matchesPattern = (bits: bigint, { mask: cared, value }: Pattern): boolean =>
  (bits & cared) === value;

/** The value of the first arm that matches. */
export function select(
  circuit: Circuit,
  subject: Word,
  arms: readonly Arm[],
  fallback: Word,
  signed = false,
): Word {
  const bits = known(circuit.settings.forProof ? subject : circuit.defined(subject));
  if (bits !== undefined)
    return (
      arms.find(({ patterns }) => patterns.some((one) => matchesPattern(bits, one)))?.value ??
      fallback
    );
  const needed = arms
    .slice(0, arms.findLastIndex((arm) => !sameWord(arm.value, fallback)) + 1)
    .filter((arm) => arm.patterns.length > 0);
  if (needed.length === 0) return fallback;
  const cases = needed.map(({ patterns, value }) => ({
    patterns,
    value: circuit.arm(value, signed),
  }));
  return circuit.make(fallback.width, signed, {
    kind: "switch",
    subject: circuit.net(subject),
    cases,
    fallback: circuit.arm(fallback, signed),
  });
}

export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";
export type Bounds = readonly [least: bigint, most: bigint];

export function boundsOfNet(circuit: Circuit, net: NetId): Bounds {
  const { width, signed } = at(circuit.nets, net);
  const cell = circuit.driverOf(net);
  if (cell?.kind !== "const")
    return signed ? [-mask(width - 1) - 1n, mask(width - 1)] : [0n, mask(width)];
  const number = signed ? BigInt.asIntN(width, cell.value) : cell.value;
  return [number, number];
}

/** What a comparison gives for all numbers within the bounds, if that is one answer. */
export function decide(kind: Comparison, a: Bounds, b: Bounds): boolean | undefined {
  if (kind === "gt" || kind === "ge") return decide(kind === "gt" ? "lt" : "le", b, a);
  if (kind === "lt") return a[1] < b[0] ? true : a[0] >= b[1] ? false : undefined;
  if (kind === "le") return a[1] <= b[0] ? true : a[0] > b[1] ? false : undefined;
  if (a[1] < b[0] || b[1] < a[0]) return kind === "ne";
  return a[0] === a[1] && b[0] === b[1] ? kind === "eq" : undefined;
}

export function compare(
  circuit: Circuit,
  kind: Comparison,
  left: Word,
  right: Word,
  signed: boolean,
): Word {
  const [fixed, other] = known(left) === undefined ? [known(right), left] : [known(left), right];
  // `x == 1'b1` is x itself.
  if (
    (kind === "eq" || kind === "ne") &&
    fixed !== undefined &&
    fixed <= 1n &&
    significantWidth(other) <= 1
  ) {
    const bit = { ...circuit.defined(part(other, 0, 1)), assignedAt: undefined };
    return (fixed === 1n) === (kind === "eq") ? bit : not(circuit, bit);
  }
  const [a, b] = [circuit.number(left, signed), circuit.number(right, signed)];
  const decided = decide(kind, boundsOfNet(circuit, a), boundsOfNet(circuit, b));
  return decided === undefined ? circuit.make(1, false, { kind, a, b }) : decided ? TRUE : FALSE;
}

/** Whether a word matches any of the patterns. */
export function matches(circuit: Circuit, subject: Word, patterns: readonly Pattern[]): Word {
  const [only] = patterns;
  if (only && patterns.length === 1 && only.mask === mask(subject.width))
    return compare(circuit, "eq", subject, constantWord(only.value, subject.width), false);
  return select(circuit, subject, [{ patterns, value: TRUE }], FALSE);
}

export function all(circuit: Circuit, word: Word): Word {
  if (word.width === 1) return circuit.defined(word);
  return constantIn(word) !== undefined || significantWidth(word) < word.width
    ? compare(circuit, "eq", word, allOnes(word.width), false)
    : circuit.make(1, false, { kind: "all", a: circuit.net(word) });
}

/** `value` where `valid` is 1, and unknown elsewhere. `value` is 0 there, as simulation needs. */
export function orUnknown(circuit: Circuit, value: Word, valid: () => Word): Word {
  if (!circuit.settings.forProof) return value;
  const enables = valid();
  return isOnes(enables)
    ? value
    : overlay(
        circuit,
        circuit.unknown(value.width),
        value,
        repeated(enables, value.width / enables.width),
      );
}
