// Verilog's operators as cells.
import { bitLength } from "@lateen/netlist";
import { isSigned, vectorType } from "../tree";
import type { Binary, Case, IntegralType, SetMember, Unary, Vector } from "../tree";
import { applyBinary, applyUnary, mask, matchesLabel } from "../values";
import type { Circuit } from "./circuit";
import {
  all,
  and,
  any,
  bitwise,
  compare,
  matches,
  mux,
  not,
  or,
  orUnknown,
  significantWidth,
  wrapping,
  type Comparison,
} from "./logic";
import { labelPattern } from "./patterns";
import type { Run } from "./run";
import { shapeOf } from "./usage";
import {
  FALSE,
  constantIn,
  constantWord,
  cutsOf,
  paddedPart,
  part,
  repeated,
  resized,
  unknownWord,
  zeros,
  type Word,
} from "./word";

export const COMPARISONS: Readonly<Record<string, Comparison>> = {
  ...{ "==": "eq", "===": "eq", "==?": "eq", "!=": "ne", "!==": "ne", "!=?": "ne" },
  ...{ "<": "lt", "<=": "le", ">": "gt", ">=": "ge" },
};
/** The low bits of their result follow from as many low bits of their operands. */
const KEEP_LOW = new Set(["+", "-", "*", "&", "|", "^", "~^"]);

export function lowerUnary(run: Run, { operator, operand, place }: Unary, width: number): Word {
  const { circuit } = run;
  const word = operator === "-" || operator === "~" ? run.word(operand, width) : run.word(operand);
  const value = constantIn(word);
  circuit.place = place;
  if (value !== undefined)
    return constantWord(applyUnary(operator, value, vectorType(word.width)) as Vector, width);
  if (operator === "~") return not(circuit, word);
  if (operator === "-")
    return circuit.make(width, isSigned(operand.type), { kind: "neg", a: circuit.operand(word) });
  const parity = (): Word =>
    word.width === 1 ? word : circuit.make(1, false, { kind: "parity", a: circuit.net(word) });
  const reduced = operator.endsWith("&")
    ? all(circuit, word)
    : operator.endsWith("^")
      ? parity()
      : any(circuit, word);
  return operator === "!" || operator.startsWith("~") ? not(circuit, reduced) : reduced;
}

/** For all but `&&` and `||`, on vectors or on unpacked values as their bits. */
export function lowerBinary(run: Run, node: Binary, width: number): Word {
  const { circuit } = run;
  const { operator } = node;
  const signed = isSigned(node.left.type);
  const a =
    KEEP_LOW.has(operator) || operator === "<<" ? run.word(node.left, width) : run.word(node.left);
  const b = KEEP_LOW.has(operator) ? run.word(node.right, width) : run.word(node.right);
  const [p, q] = [constantIn(a), constantIn(b)];
  circuit.place = node.place;
  const comparison = COMPARISONS[operator];
  if (p !== undefined && q !== undefined) {
    const value = applyBinary(
      operator,
      p,
      q,
      vectorType(a.width, signed),
      node.right.type,
    ) as Vector;
    return part(constantWord(value, comparison ? 1 : a.width), 0, width);
  }
  if (!comparison) return arithmetic(circuit, node, a, b, width);
  if (operator.length < 3) return compare(circuit, comparison, a, b, signed);
  const same = matchWords(circuit, a, b, operator.endsWith("?") ? "inside" : "case");
  return comparison === "eq" ? same : not(circuit, same);
}

function arithmetic(
  circuit: Circuit,
  { operator, type, right }: Binary,
  a: Word,
  b: Word,
  width: number,
): Word {
  const { signed } = type as IntegralType;
  const [p, q] = [constantIn(a), constantIn(b)];
  const amount = typeof q === "bigint" ? Number(q) : undefined;
  // The result's sign matters only where it is all there.
  const isSignedOut = signed && width === (type as IntegralType).width;
  switch (operator) {
    case "+":
    case "-":
      if (q === 0n || (p === 0n && operator === "+")) return q === 0n ? a : b;
      return wrapping(circuit, operator === "+" ? "add" : "sub", a, b, isSignedOut);
    case "*":
      if (p === 0n || q === 0n) return zeros(width);
      return p === 1n ? b : q === 1n ? a : wrapping(circuit, "mul", a, b, isSignedOut);
    case "&":
    case "|":
    case "^":
      return bitwise(circuit, operator === "&" ? "and" : operator === "|" ? "or" : "xor", a, b);
    case "~^":
      return not(circuit, bitwise(circuit, "xor", a, b));
    case "<<":
      if (amount !== undefined || p === 0n) return paddedPart(a, -(amount ?? 0), width, zeros);
      return circuit.make(width, isSignedOut, {
        kind: "shl",
        a: circuit.operand(a),
        b: circuit.number(b, false),
      });
    case ">>":
    case ">>>": {
      const fill = (count: number): Word =>
        operator === ">>" ? zeros(count) : repeated(part(a, a.width - 1, 1), count);
      if (amount !== undefined || p === 0n)
        return paddedPart(a, amount ?? 0, width, (count) => (count === 0 ? zeros(0) : fill(count)));
      return circuit.make(width, isSignedOut, {
        kind: "shr",
        a: circuit.number(a, operator === ">>>"),
        b: circuit.number(b, false),
      });
    }
    case "**":
      return part(power(circuit, a, b, signed, isSigned(right.type)), 0, width);
    default: {
      const kind = operator === "/" ? "divTrunc" : "modTrunc";
      const result = circuit.make(width, isSignedOut, {
        kind,
        a: circuit.number(a, signed),
        b: circuit.number(b, signed),
      });
      return orUnknown(circuit, result, () => any(circuit, b));
    }
  }
}

/** By squaring, with the standard's table for a negative exponent. */
function power(
  circuit: Circuit,
  base: Word,
  given: Word,
  signed: boolean,
  exponentSigned: boolean,
): Word {
  const { width } = base;
  const exponent = circuit.defined(given);
  const one = constantWord(1n, width);
  const isNegative = exponentSigned ? part(exponent, exponent.width - 1, 1) : FALSE;
  const times = (a: Word, b: Word): Word => {
    const [p, q] = [constantIn(a), constantIn(b)];
    if (typeof p === "bigint" && typeof q === "bigint")
      return constantWord((p * q) & mask(width), width);
    return p === 1n ? b : wrapping(circuit, "mul", a, b);
  };
  let [result, square] = [one, circuit.defined(base)];
  if (constantIn(base) === 2n)
    result = circuit.make(width, false, {
      kind: "shl",
      a: circuit.number(one, false),
      b: circuit.number(exponent, false),
    });
  else {
    for (let bit = 0; bit < significantWidth(exponent); bit++, square = times(square, square)) {
      result = mux(circuit, part(exponent, bit, 1), times(result, square), result);
    }
  }
  if (constantIn(isNegative) === 0n) return result;
  const isMinusOne = signed ? all(circuit, base) : FALSE;
  const isUnit = or(circuit, isMinusOne, compare(circuit, "eq", base, one, false));
  const unit = mux(circuit, part(exponent, 0, 1), base, one);
  return mux(
    circuit,
    isNegative,
    mux(circuit, isUnit, unit, mux(circuit, any(circuit, base), zeros(width), unknownWord(width))),
    result,
  );
}

/** Whether a subject matches a label. Signals have no x or z, so only constants hold wildcards. */
export function matchWords(
  circuit: Circuit,
  subject: Word,
  label: Word,
  match: Case["match"],
): Word {
  const hasUnknown = ({ pieces }: Word): boolean =>
    pieces.some(({ value }) => typeof value !== "bigint");
  if (!hasUnknown(subject) && !hasUnknown(label))
    return compare(circuit, "eq", subject, label, false);
  const tests = cutsOf([subject, label]).map((top, index, tops) => {
    const low = tops[index - 1] ?? 0;
    const [a, b] = [part(subject, low, top - low), part(label, low, top - low)];
    const [p, q] = [constantIn(a), constantIn(b)];
    if (p !== undefined && q !== undefined)
      return constantWord(BigInt(matchesLabel(p, q, match)), 1);
    if (p === undefined && q === undefined) return compare(circuit, "eq", a, b, false);
    const pattern = labelPattern(
      q ?? (p as Vector),
      a.width,
      q === undefined && match === "inside" ? "case" : match,
    );
    return pattern ? matches(circuit, q === undefined ? b : a, [pattern]) : FALSE;
  });
  return tests.reduce((every, test) => and(circuit, every, test));
}

/** Whether a subject matches any of some labels, which need not be constants. */
export function matchMembers(
  run: Run,
  subject: Word,
  signed: boolean,
  members: readonly SetMember[],
  match: Case["match"],
): Word {
  const { circuit } = run;
  const tests = members.flatMap(({ value, high }): Word[] => {
    const word = run.word(value);
    if (high)
      return [
        and(
          circuit,
          compare(circuit, "ge", subject, word, signed),
          compare(circuit, "le", subject, run.word(high), signed),
        ),
      ];
    const each =
      value.type.kind === "array"
        ? (shapeOf(value.type).element as IntegralType).width
        : word.width;
    circuit.place = value.place;
    return Array.from({ length: word.width / each }, (_, index) =>
      matchWords(
        circuit,
        subject,
        resized(part(word, index * each, each), subject.width, signed),
        match,
      ),
    );
  });
  return tests.reduce((some, test) => or(circuit, some, test), FALSE);
}

/** A tree of adders. */
export function countOnes(circuit: Circuit, word: Word): Word {
  if (word.width === 1) return circuit.defined(word);
  const [half, width] = [word.width >> 1, bitLength(BigInt(word.width))];
  const [low, high] = [part(word, 0, half), part(word, half, word.width - half)].map((bits) =>
    resized(countOnes(circuit, bits), width, false),
  );
  return wrapping(circuit, "add", low as Word, high as Word);
}
