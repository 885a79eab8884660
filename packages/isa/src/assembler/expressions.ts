import type { SourceLocation } from "@lateen/netlist";
import { refuse } from "../problems";
import { bytesOfString, type Token } from "./tokens";

/** What an expression may ask about. */
export interface Names {
  /** A label, a constant, `.`, or a local label such as `1b`. */
  symbol(token: Token): bigint;
  /** Such as `%hi` or `@ha`. */
  operator(name: string, value: bigint, src: SourceLocation): bigint;
}

export type Formula = (names: Names) => bigint;

const truth = (holds: boolean): bigint => (holds ? -1n : 0n);
const LONGEST_SHIFT = 128n;
const MOST_TOKENS = 2000;
const WIDEST = 256;

/** From the loosest to the tightest, as GNU `as` has them, and unlike C. */
const LEVELS: Record<string, (a: bigint, b: bigint) => bigint | undefined>[] = [
  { "||": (a, b) => BigInt(a !== 0n || b !== 0n) },
  { "&&": (a, b) => BigInt(a !== 0n && b !== 0n) },
  {
    "==": (a, b) => truth(a === b),
    "!=": (a, b) => truth(a !== b),
    "<": (a, b) => truth(a < b),
    ">": (a, b) => truth(a > b),
    "<=": (a, b) => truth(a <= b),
    ">=": (a, b) => truth(a >= b),
  },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "|": (a, b) => a | b, "&": (a, b) => a & b, "^": (a, b) => a ^ b },
  {
    "*": (a, b) => a * b,
    "/": (a, b) => (b === 0n ? undefined : a / b),
    "%": (a, b) => (b === 0n ? undefined : a % b),
    "<<": (a, b) => (b < 0n || b > LONGEST_SHIFT ? 0n : a << b),
    ">>": (a, b) => (b < 0n ? 0n : BigInt.asUintN(64, a) >> b),
  },
];
const PREFIXES: Record<string, (a: bigint) => bigint> = {
  "-": (a) => -a,
  "+": (a) => a,
  "~": (a) => ~a,
  "!": (a) => BigInt(a === 0n),
};

function numberOf(text: string): bigint | undefined {
  const plain = text.replaceAll("_", "");
  if (/^0[0-7]+$/.test(plain)) return BigInt(`0o${plain}`);
  return /^(0|[1-9]\d*|0x[\da-f]+|0b[01]+)$/i.test(plain) ? BigInt(plain) : undefined;
}

/** Nothing, unless the tokens are exactly one expression. */
export function parseFormula(tokens: readonly Token[]): Formula | undefined {
  if (tokens.length > MOST_TOKENS) {
    refuse("isa-limit", { what: "tokens in one expression", most: MOST_TOKENS }, tokens[0]?.src);
  }
  let position = 0;
  const take = (text: string): boolean => tokens[position]?.text === text && ++position > 0;

  /** `x+4@l` applies to all of `x+4`. */
  function suffixed(): Formula | undefined {
    const inner = binary(0);
    if (!inner || !take("@")) return inner;
    const name = tokens[position++];
    return name && ((names) => names.operator(`@${name.text}`, inner(names), name.src));
  }

  function binary(loosest: number): Formula | undefined {
    let left = primary();
    for (let token = tokens[position]; left && token?.kind === "symbol"; token = tokens[position]) {
      const { text, src } = token;
      const level = LEVELS.findIndex((operators) => text in operators);
      const apply = LEVELS[level]?.[text];
      if (!apply || level < loosest) break;
      position++;
      const [a, b]: [Formula, Formula | undefined] = [left, binary(level + 1)];
      left =
        b &&
        ((names) =>
          BigInt.asIntN(WIDEST, apply(a(names), b(names)) ?? refuse("asm-divide", {}, src)));
    }
    return left;
  }

  function primary(): Formula | undefined {
    const token = tokens[position++];
    if (!token) return undefined;
    const { kind, text, src } = token;
    if (kind === "name" || (kind === "number" && /^\d+[bf]$/.test(text)))
      return (names) => names.symbol(token);
    if (kind !== "symbol") {
      const [byte, ...more] = kind === "string" ? bytesOfString(token) : [];
      const value =
        kind === "number"
          ? numberOf(text)
          : text[0] === "'" && more.length === 0
            ? BigInt(byte ?? 0)
            : undefined;
      return value === undefined ? undefined : () => value;
    }
    if (text === "(") {
      const inner = suffixed();
      return take(")") ? inner : undefined;
    }
    if (text === "%") {
      const name = tokens[position++];
      const inner = name?.kind === "name" && tokens[position]?.text === "(" ? primary() : undefined;
      return inner && ((names) => names.operator(`%${name?.text}`, inner(names), src));
    }
    const apply = PREFIXES[text];
    const operand = apply && primary();
    return apply && operand && ((names) => apply(operand(names)));
  }

  const formula = suffixed();
  return position === tokens.length ? formula : undefined;
}

export function formulaOf(tokens: readonly Token[], src: SourceLocation): Formula {
  const found =
    tokens.length > 0 ? `"${tokens.map(({ text }) => text).join(" ")}"` : "there is none";
  return (
    parseFormula(tokens) ??
    refuse("isa-syntax", { expected: "an expression", found }, tokens[0]?.src ?? src)
  );
}
