// Reals in hardware, as in `count >= 50e6` or `x * 0.75`. Each is an integer times a power of two,
// and is rounded to 53 bits after every operation, so the result is a simulator's to the last bit.
import { bitLength } from "@lateen/netlist";
import { ruleFor } from "../evaluate/pure";
import { fault } from "../fault";
import { operandsOf } from "../tree";
import type { Expression, Value } from "../tree";
import { defaultValue, truth, unpackBits } from "../values";
import type { Circuit } from "./circuit";
import { and, any, bitwise, compare, mux, not, or, wrapping, type Comparison } from "./logic";
import type { Run } from "./run";
import { isHardware } from "./signals";
import {
  FALSE,
  constantIn,
  constantWord,
  join,
  part,
  repeated,
  resized,
  zeros,
  type Word,
} from "./word";

/** `word`, read as signed, times two to the `exponent`. */
interface Scaled {
  readonly word: Word;
  readonly exponent: number;
}

const PRECISION = 53;

/** The value of any expression, if it is a constant in this run. */
export function valueIn(run: Run, node: Expression): Value | undefined {
  if (node.kind === "constant") return node.value;
  if (isHardware(node.type)) {
    const word = run.word(node);
    const bits = constantIn(word);
    return bits === undefined || node.type.kind === "integral"
      ? bits
      : unpackBits(bits, word.width, node.type);
  }
  return softValue(run, node);
}

/** For a node that hardware cannot compute: what it is if its operands are constants. */
export function softValue(run: Run, node: Expression): Value | undefined {
  if (node.kind === "variable") {
    const { variable } = node;
    const isSetOnce =
      !variable.automatic &&
      variable.scope.kind !== "subroutine" &&
      !run.module.directionOf(variable);
    run.module.lowering.softlyRead.add(variable);
    return isSetOnce
      ? (run.module.lowering.initial.get(variable)?.value ?? defaultValue(node.type))
      : undefined;
  }
  const values: Value[] = [];
  for (const operand of operandsOf(node)) {
    const value = valueIn(run, operand);
    if (value === undefined) return undefined;
    values.push(value);
  }
  if (node.kind === "call") return run.module.lowering.callWith(node, values);
  if (node.kind === "conditional") return values[truth(values[0] as bigint) === 1n ? 1 : 2];
  return ruleFor(node)?.(values);
}

function ofNumber(value: number): Scaled {
  let [whole, exponent] = [value, 0];
  for (; !Number.isInteger(whole); exponent--) whole *= 2;
  for (; whole !== 0 && whole % 2 === 0; exponent++) whole /= 2;
  const width = bitLength(BigInt(Math.abs(whole))) + 1;
  return { word: constantWord(BigInt.asUintN(width, BigInt(whole)), width), exponent };
}

const signOf = (word: Word): Word => part(word, word.width - 1, 1);

/** `word` negated where `negative` is 1. */
function withSign(circuit: Circuit, word: Word, negative: Word): Word {
  if (constantIn(negative) === 0n) return word;
  return wrapping(
    circuit,
    "add",
    bitwise(circuit, "xor", word, repeated(negative, word.width)),
    resized(negative, word.width, false),
  );
}

/** To the nearest double, and between two to the even one. */
function rounded(circuit: Circuit, { word: exact, exponent }: Scaled): Scaled {
  if (exact.width <= PRECISION + 1) return { word: exact, exponent };
  const word = resized(exact, exact.width + 1, true);
  const { width } = word;
  const size = withSign(circuit, word, signOf(word));
  const down = (bits: Word, count: number): Word =>
    resized(part(bits, count, width - count), width, false);
  let dropped = down(size, PRECISION);
  for (let reach = 1; reach < width - PRECISION; reach *= 2)
    dropped = or(circuit, dropped, down(dropped, reach));
  const lastKept = and(circuit, part(join([FALSE, dropped]), 0, width), not(circuit, dropped));
  const isOdd = resized(any(circuit, and(circuit, size, lastKept)), width, false);
  const raised = wrapping(circuit, "add", wrapping(circuit, "add", size, down(dropped, 1)), isOdd);
  return {
    word: withSign(circuit, and(circuit, raised, not(circuit, dropped)), signOf(word)),
    exponent,
  };
}

/** Both with one exponent and one width, and a bit to spare. */
function aligned(a: Scaled, b: Scaled): [Word, Word, number] {
  const exponent = Math.min(a.exponent, b.exponent);
  const [p, q] = [a, b].map((one) => join([zeros(one.exponent - exponent), one.word])) as [
    Word,
    Word,
  ];
  const width = Math.max(p.width, q.width) + 1;
  return [resized(p, width, true), resized(q, width, true), exponent];
}

function quotient(circuit: Circuit, a: Scaled, b: Scaled): Scaled {
  const extra = PRECISION + 2 + b.word.width;
  const top = join([zeros(extra), resized(a.word, a.word.width + 1, true)]);
  const operands = { a: circuit.number(top, true), b: circuit.number(b.word, true) };
  const [whole, rest] = (["divTrunc", "modTrunc"] as const).map((kind) =>
    circuit.make(top.width, true, { kind, ...operands }),
  ) as [Word, Word];
  // Half a unit, away from zero, stands for any remainder.
  const half = withSign(
    circuit,
    resized(any(circuit, rest), top.width + 1, false),
    bitwise(circuit, "xor", signOf(a.word), signOf(b.word)),
  );
  return {
    word: wrapping(circuit, "add", join([FALSE, whole]), half),
    exponent: a.exponent - b.exponent - extra - 1,
  };
}

function scaledOf(run: Run, node: Expression): Scaled {
  const { circuit } = run;
  const value = valueIn(run, node);
  if (typeof value === "number" && Number.isFinite(value)) return ofNumber(value);
  if (
    node.kind === "convert" &&
    node.operand.type.kind === "integral" &&
    node.type.kind === "real" &&
    !node.type.short
  ) {
    const { word, signed } = circuit.trimmed(
      circuit.defined(run.word(node.operand)),
      node.signExtend,
    );
    return rounded(circuit, {
      word: (signed ?? node.signExtend) ? word : join([word, FALSE]),
      exponent: 0,
    });
  }
  const [first] = operandsOf(node);
  if (node.kind === "system" && node.name === "$itor" && first?.kind === "convert")
    return scaledOf(run, first);
  if (node.kind === "convert" && node.explicit && first?.type === node.type)
    return scaledOf(run, first);
  if (node.kind === "conditional") {
    const [a, b, exponent] = aligned(scaledOf(run, node.whenTrue), scaledOf(run, node.whenFalse));
    return { word: mux(circuit, run.condition(node.condition), a, b, true), exponent };
  }
  const operator = node.kind === "unary" || node.kind === "binary" ? node.operator : "";
  if (!first || !["+", "-", "*", "/"].includes(operator))
    throw fault("not-hardware", { what: "this use of a real" }, node.place);
  const [a, b] =
    node.kind === "binary"
      ? [scaledOf(run, first), scaledOf(run, node.right)]
      : [ofNumber(0), scaledOf(run, first)];
  circuit.place = node.place;
  if (operator === "/") return rounded(circuit, quotient(circuit, a, b));
  if (operator === "*") {
    const word = circuit.make(a.word.width + b.word.width, true, {
      kind: "mul",
      a: circuit.number(a.word, true),
      b: circuit.number(b.word, true),
    });
    return rounded(circuit, { word, exponent: a.exponent + b.exponent });
  }
  const [p, q, exponent] = aligned(a, b);
  return rounded(circuit, {
    word: wrapping(circuit, operator === "+" ? "add" : "sub", p, q, true),
    exponent,
  });
}

export function compareReals(
  run: Run,
  kind: Comparison,
  left: Expression,
  right: Expression,
): Word {
  const [a, b] = aligned(scaledOf(run, left), scaledOf(run, right));
  return compare(run.circuit, kind, a, b, true);
}

/** Rounds half away from zero, or else toward zero. */
export function realToWord(run: Run, node: Expression, width: number, truncate: boolean): Word {
  const { circuit } = run;
  const { word, exponent } = scaledOf(run, node);
  if (exponent >= 0) return resized(join([zeros(exponent), word]), width, true);
  const wide = resized(word, Math.max(word.width, -exponent) + 2, true);
  const size = withSign(circuit, wide, signOf(word));
  const raised = truncate
    ? size
    : wrapping(circuit, "add", size, constantWord(1n << BigInt(-exponent - 1), wide.width));
  return resized(
    withSign(circuit, part(raised, -exponent, wide.width + exponent), signOf(word)),
    width,
    true,
  );
}
