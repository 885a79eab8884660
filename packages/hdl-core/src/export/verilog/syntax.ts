import {
  bitLength,
  toBits,
  type AttributeValue,
  type Attributes,
  type WordType,
} from "@lateen/netlist";
import { quoted } from "../text";
import { KEYWORDS, UNUSABLE } from "./keywords";

/** Replaces what cannot stand in an escaped identifier, or would upset a preprocessor there. */
export function spell(name: string): string {
  if (UNUSABLE.has(name)) return `${name}_`;
  return name.replace(/[^!-~]|["`\\/*(),]/gu, "_") || "_";
}

/** A name from `spell`, escaped if it is a keyword or has odd characters. */
export function identifier(name: string): string {
  return /^[A-Za-z_][\w$]*$/.test(name) && !KEYWORDS.has(name) ? name : `\\${name} `;
}

/** Any name as a Verilog identifier. */
export function verilogIdentifier(name: string): string {
  return identifier(spell(name));
}

/** How tightly operators bind, loosest first. */
export const BINDING = {
  choice: 0,
  logical: 1,
  bitwise: 2,
  comparison: 3,
  shift: 4,
  sum: 5,
  product: 6,
  prefix: 7,
  primary: 8,
};

/**
 * Verilog text whose own width is exactly the width it is used at, so that the language's rules of
 * extension never come into play and its signedness matters only to `<`, `/`, `%` and `>>>`.
 */
export interface Expression {
  readonly text: string;
  readonly binding: number;
  readonly signed: boolean;
  /** Its outermost binary operator. */
  readonly operator?: string;
  /** It would turn unsigned, and so change its value, beside an unsigned operand. */
  readonly needsSign?: boolean;
  readonly isLiteral?: boolean;
}

export function primary(text: string, signed = false): Expression {
  return { text, binding: BINDING.primary, signed };
}

/** The text for use within an operator that binds this tightly. */
export function operand(value: Expression, binding: number): string {
  if (value.needsSign) return `$signed(${value.text})`;
  return value.binding < binding ? `(${value.text})` : value.text;
}

export function prefix(operator: string, value: Expression): Expression {
  const signed = value.signed && (operator === "~" || operator === "-");
  return { text: operator + operand(value, BINDING.primary), binding: BINDING.prefix, signed };
}

/** Brackets whatever a reader might have to look up, and not only what Verilog would misread. */
export function infix(
  left: Expression,
  operator: string,
  right: Expression,
  binding: number,
): Expression {
  const plain =
    binding === BINDING.logical
      ? BINDING.comparison
      : binding === BINDING.comparison
        ? BINDING.sum
        : binding === BINDING.sum
          ? BINDING.product
          : BINDING.prefix;
  const isChain =
    binding === BINDING.sum || (left.operator === operator && binding <= BINDING.bitwise);
  // `a & &b` and `a ^ ~b` are legal, but a space away from other operators.
  const tail = /^[-&|^]/.test(right.text) ? BINDING.primary : plain;
  const text = `${operand(left, isChain ? binding : plain)} ${operator} ${operand(right, tail)}`;
  const isFlag = binding === BINDING.logical || binding === BINDING.comparison;
  const signed = !isFlag && left.signed && (binding === BINDING.shift || right.signed);
  return { text, binding, operator, signed };
}

export function choice(
  condition: Expression,
  whenTrue: Expression,
  whenFalse: Expression,
): Expression {
  const [test, first] = [
    operand(condition, BINDING.comparison),
    operand(whenTrue, BINDING.logical),
  ];
  const text = `${test} ? ${first} : ${operand(whenFalse, BINDING.choice)}`;
  return { text, binding: BINDING.choice, signed: whenTrue.signed && whenFalse.signed };
}

export function withSign(value: Expression, signed: boolean): Expression {
  if (value.signed === signed) return value;
  if (signed && /^\d+'[dhb]\w+$/.test(value.text))
    return primary(value.text.replace("'", "'s"), true);
  return primary(`${signed ? "$signed" : "$unsigned"}(${value.text})`, signed);
}

/** The parts side by side, the first most significant, with runs written as replications. */
export function concatenation(parts: readonly Expression[]): Expression {
  const [only] = parts;
  if (only && parts.length === 1) return only;
  const runs: { part: Expression; count: number }[] = [];
  for (const part of parts) {
    const last = runs.at(-1);
    if (last?.part.text === part.text) last.count++;
    else runs.push({ part, count: 1 });
  }
  const texts = runs.map(({ part, count }) => replication(part, count).text);
  return primary(runs.length === 1 ? texts.join("") : `{${texts.join(", ")}}`);
}

export function replication(part: Expression, count: number): Expression {
  return count === 1 ? part : primary(`{${count}{${part.text}}}`);
}

/** Lexers limit the length of a token. */
const WIDEST_LITERAL = 1024;

export function literal(value: bigint, width: number): Expression {
  const bits = toBits(value, width);
  const sized = (digits: string): Expression => ({
    ...primary(`${width}'${digits}`),
    isLiteral: true,
  });
  if (width === 1) return sized(`b${bits}`);
  if (bits < 256n && value >= 0n) return sized(`d${bits}`);
  if (bitLength(bits) <= WIDEST_LITERAL) return sized(`h${bits.toString(16)}`);
  const parts: Expression[] = [];
  for (let offset = 0; offset < width; offset += WIDEST_LITERAL) {
    parts.push(literal(bits >> BigInt(offset), Math.min(WIDEST_LITERAL, width - offset)));
  }
  return concatenation(parts.reverse());
}

/** Some bits of a declared name. */
export function select(name: string, word: WordType, offset: number, width: number): Expression {
  if (width === word.width) return primary(name, word.signed);
  return primary(`${name}[${width === 1 ? offset : `${offset + width - 1}:${offset}`}]`);
}

/** What stands between `wire` or `reg` and the name. */
export function wordText({ width, signed }: WordType): string {
  return `${signed ? "signed " : ""}${width > 1 ? `[${width - 1}:0] ` : ""}`;
}

/** The value of a parameter or an attribute. */
export function valueText(value: AttributeValue): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "boolean") return literal(BigInt(value), 1).text;
  if (typeof value === "number" && !Number.isInteger(value)) return String(value);
  const whole = BigInt(value);
  if (whole > -(2n ** 31n) && whole < 2n ** 31n) return String(whole);
  return whole < 0n
    ? `-${bitLength(-whole) + 1}'sd${-whole}`
    : literal(whole, bitLength(whole)).text;
}

/** Those that start with `lateen_` are for the page and mean nothing to other tools. */
export function attributesText(attributes: Attributes | undefined): string {
  const entries = Object.entries(attributes ?? {})
    .filter(([name]) => !name.startsWith("lateen_"))
    .map(
      ([name, value]) => identifier(spell(name)) + (value === true ? "" : ` = ${valueText(value)}`),
    );
  return entries.length > 0 ? `(* ${entries.join(", ")} *) ` : "";
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => (line === "" ? line : `  ${line}`));
}

const LINE_LENGTH = 100;

/** Breaks a long line at spaces, unless it holds a string or a comment. */
export function wrapped(line: string): string {
  if (line.length <= LINE_LENGTH || /"|\/\//.test(line)) return line;
  const margin = " ".repeat(line.length - line.trimStart().length);
  const lines: string[] = [];
  let current = "";
  for (const piece of line.trimStart().split(/(?<=,| [-+|&^:=]| &&| \|\|| <=) /)) {
    if (current !== "" && current.length + piece.length >= LINE_LENGTH) {
      lines.push(current);
      current = `${margin}    ${piece}`;
    } else {
      current += current === "" ? margin + piece : ` ${piece}`;
    }
  }
  return [...lines, current].join("\n");
}
