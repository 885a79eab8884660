// Verilog's operators on four-state values, for operands that elaboration has already converted.
import type { BinaryOperator, Case, UnaryOperator } from "../tree";
import type { IntegralType, Type } from "../tree/types";
import type { Value, Vector } from "../tree/values";
import {
  X,
  allX,
  bitsOf,
  countOnes,
  knownOnes,
  mask,
  numberOf,
  sameVector,
  truth,
  unknownOf,
  vector,
} from "./vector";

const bit = (holds: boolean): bigint => (holds ? 1n : 0n);
const invert = (value: Vector): Vector => (typeof value === "bigint" ? value ^ 1n : X);
const knownZeros = (value: Vector, width: number): bigint =>
  mask(width) ^ (bitsOf(value) | unknownOf(value));

/** `type` is the operand's. */
export function applyUnary(operator: UnaryOperator, operand: Value, type: Type): Value {
  if (typeof operand === "number") return operator === "-" ? -operand : bit(operand === 0);
  const value = operand as Vector;
  const { width } = type as IntegralType;
  const known = typeof value === "bigint";
  switch (operator) {
    case "-":
      return known ? -value & mask(width) : allX(width);
    case "~":
      if (known) return value ^ mask(width);
      return { bits: (value.bits ^ mask(width)) | value.unknown, unknown: value.unknown };
    case "|":
      return truth(value);
    case "!":
    case "~|":
      return invert(truth(value));
    case "&":
      return knownZeros(value, width) !== 0n ? 0n : known ? 1n : X;
    case "~&":
      return knownZeros(value, width) !== 0n ? 1n : known ? 0n : X;
    case "^":
    case "~^":
      return known ? bit(countOnes(value) % 2 === (operator === "^" ? 1 : 0)) : X;
  }
}

/** `type` is the left operand's. `rightType` matters only to `**`. */
export function applyBinary(
  operator: BinaryOperator,
  left: Value,
  right: Value,
  type: Type,
  rightType: Type,
): Value {
  if (type.kind === "integral") {
    if (typeof left === "bigint" && typeof right === "bigint") {
      return onKnown(operator, left, right, type, rightType as IntegralType);
    }
    return onUnknown(operator, left as Vector, right as Vector, type);
  }
  if (typeof left === "number") return onReals(operator, left, right as number);
  if (typeof left === "string") return compare(operator, left, right as string);
  const equal = equalValues(left, right, operator.length === 3);
  return operator.startsWith("!") ? invert(equal) : equal;
}

function compare<T extends bigint | number | string>(operator: BinaryOperator, a: T, b: T): bigint {
  switch (operator) {
    case "<":
      return bit(a < b);
    case "<=":
      return bit(a <= b);
    case ">":
      return bit(a > b);
    case ">=":
      return bit(a >= b);
    default:
      return bit((a === b) !== operator.startsWith("!"));
  }
}

function onReals(operator: BinaryOperator, a: number, b: number): Value {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return a / b;
    case "%":
      return a % b;
    case "**":
      return a ** b;
    default:
      return compare(operator, a, b);
  }
}

function onKnown(
  operator: BinaryOperator,
  a: bigint,
  b: bigint,
  type: IntegralType,
  rightType: IntegralType,
): Vector {
  const { width } = type;
  switch (operator) {
    case "+":
      return (a + b) & mask(width);
    case "-":
      return (a - b) & mask(width);
    case "*":
      return (a * b) & mask(width);
    case "/":
      return b === 0n ? allX(width) : (numberOf(a, type) / numberOf(b, type)) & mask(width);
    case "%":
      return b === 0n ? allX(width) : (numberOf(a, type) % numberOf(b, type)) & mask(width);
    case "&":
      return a & b;
    case "|":
      return a | b;
    case "^":
      return a ^ b;
    case "~^":
      return a ^ b ^ mask(width);
    case "<<":
      return b >= width ? 0n : (a << b) & mask(width);
    case ">>":
      return a >> b;
    case ">>>":
      return (numberOf(a, type) >> b) & mask(width);
    case "**":
      return power(numberOf(a, type), numberOf(b, rightType), width);
    case "&&":
      return bit(a !== 0n && b !== 0n);
    case "||":
      return bit(a !== 0n || b !== 0n);
    case "==":
      return bit(a === b);
    default:
      return compare(operator, numberOf(a, type), numberOf(b, type));
  }
}

function power(base: bigint, exponent: bigint, width: number): Vector {
  if (exponent < 0n) {
    if (base === 0n) return allX(width);
    if (base === -1n) return exponent & 1n ? mask(width) : 1n;
    return bit(base === 1n);
  }
  let result = 1n;
  let square = base & mask(width);
  for (let rest = exponent; rest > 0n && result !== 0n; rest >>= 1n) {
    if (rest & 1n) result = (result * square) & mask(width);
    square = (square * square) & mask(width);
  }
  return result;
}

function onUnknown(operator: BinaryOperator, a: Vector, b: Vector, type: IntegralType): Vector {
  const { width } = type;
  const either = unknownOf(a) | unknownOf(b);
  const withX = (ones: bigint, unknown: bigint): Vector => vector(ones | unknown, unknown);
  switch (operator) {
    case "&":
      return withX(
        knownOnes(a) & knownOnes(b),
        either & ~knownZeros(a, width) & ~knownZeros(b, width),
      );
    case "|":
      return withX(knownOnes(a) | knownOnes(b), either & ~knownOnes(a) & ~knownOnes(b));
    case "^":
      return withX(bitsOf(a) ^ bitsOf(b), either);
    case "~^":
      return withX(bitsOf(a) ^ bitsOf(b) ^ mask(width), either);
    case "<<":
    case ">>":
    case ">>>": {
      if (typeof b !== "bigint") return allX(width);
      const shift = (bits: bigint): bigint => onKnown(operator, bits, b, type, type) as bigint;
      return vector(shift(bitsOf(a)), shift(unknownOf(a)));
    }
    case "&&":
      return truth(a) === 0n || truth(b) === 0n ? 0n : truth(a) === 1n && truth(b) === 1n ? 1n : X;
    case "||":
      return truth(a) === 1n || truth(b) === 1n ? 1n : truth(a) === 0n && truth(b) === 0n ? 0n : X;
    case "==":
      return equalVectors(a, b, 0n);
    case "!=":
      return invert(equalVectors(a, b, 0n));
    case "==?":
      return equalVectors(a, b, unknownOf(b));
    case "!=?":
      return invert(equalVectors(a, b, unknownOf(b)));
    case "===":
    case "!==":
      return bit(sameVector(a, b) === (operator === "==="));
    case "<":
    case "<=":
    case ">":
    case ">=":
      return X;
    default:
      return allX(width);
  }
}

function equalVectors(a: Vector, b: Vector, ignored: bigint): Vector {
  const unknown = (unknownOf(a) | unknownOf(b)) & ~ignored;
  if (((bitsOf(a) ^ bitsOf(b)) & ~unknown & ~ignored) !== 0n) return 0n;
  return unknown === 0n ? 1n : X;
}

/** `==` on values of one type, or if `exact`, `===`. */
export function equalValues(a: Value, b: Value, exact: boolean): Vector {
  if (typeof a === "number" || typeof a === "string") return bit(a === b);
  if (Array.isArray(a)) {
    const other = b as Value[];
    if (a.length !== other.length) return 0n;
    const each = a.map((item, index) => equalValues(item, other[index] as Value, exact));
    return each.includes(0n) ? 0n : each.every((equal) => equal === 1n) ? 1n : X;
  }
  if (typeof a === "object" && "entries" in a) {
    const { entries } = b as typeof a;
    const keys = [...a.entries.keys()];
    if (keys.length !== entries.size || !keys.every((key) => entries.has(key))) return 0n;
    return equalValues(
      [...a.entries.values()],
      keys.map((key) => entries.get(key) as Value),
      exact,
    );
  }
  return exact ? bit(sameVector(a, b as Vector)) : equalVectors(a, b as Vector, 0n);
}

/** The bits of a case's label or subject that match anything. */
export function wildcardBits(value: Vector, match: Case["match"]): bigint {
  if (typeof value === "bigint" || match === "case") return 0n;
  return match === "casez" ? value.unknown & ~value.bits : value.unknown;
}

export function matchesLabel(subject: Value, label: Value, match: Case["match"]): boolean {
  if (typeof subject !== "object" && typeof label !== "object") return subject === label;
  if (match === "case") return equalValues(subject, label, true) === 1n;
  const [a, b] = [subject as Vector, label as Vector];
  if (match === "inside") return equalVectors(a, b, unknownOf(b)) === 1n;
  const differing = (bitsOf(a) ^ bitsOf(b)) | (unknownOf(a) ^ unknownOf(b));
  return (differing & ~wildcardBits(a, match) & ~wildcardBits(b, match)) === 0n;
}

/** The result of `?:` when its condition is x or z: what both arms agree on. */
export function mergeArms(a: Value, b: Value, type: Type): Value {
  if (Array.isArray(a) && "element" in type) {
    return a.map((item, index) => mergeArms(item, (b as Value[])[index] ?? item, type.element));
  }
  if (type.kind === "real") return a === b ? a : 0;
  if (type.kind !== "integral") return a;
  const [p, q] = [a as Vector, b as Vector];
  const unknown = unknownOf(p) | unknownOf(q) | (bitsOf(p) ^ bitsOf(q));
  return vector(bitsOf(p) | unknown, unknown);
}
