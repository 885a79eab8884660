import type { SourceLocation } from "@lateen/netlist";
import { refuse } from "../problems";

/** A line of a file, with where its text starts. */
export interface Line {
  readonly text: string;
  readonly src: SourceLocation;
}

export interface Token {
  readonly kind: "name" | "number" | "symbol" | "end";
  readonly text: string;
  readonly src: SourceLocation;
}

/** One statement's worth of tokens, which open brackets may have drawn from several lines. */
export interface TokenLine {
  readonly indent: number;
  readonly tokens: readonly Token[];
}

const TOKEN =
  /\s+|#.*|([A-Za-z_]\w*)|(\d\w*)|(<-iea\b|<-|[<>]=?u\b|<<|>>|[<>!]=|\|\||[-+*/%&|^=<>?:,()[\]¬~←≠≤≥])/y;
const SPELLINGS = new Map([
  ["<-iea", "<-"],
  ["←", "<-"],
  ["~", "¬"],
  ["≠", "!="],
  ["≤", "<="],
  ["≥", ">="],
]);
const TAB = "    ";
/** Bounds the depth of every walk over an expression. */
const MOST_TOKENS = 600;

function tokensOf({ text, src }: Line): Token[] {
  const tokens: Token[] = [];
  for (let index = 0; index < text.length; index = TOKEN.lastIndex) {
    const here = { ...src, column: src.column + index };
    TOKEN.lastIndex = index;
    const [, name, number, symbol] =
      TOKEN.exec(text) ?? refuse("isa-character", { character: text.charAt(index) }, here);
    if (name) tokens.push({ kind: "name", text: name, src: here });
    if (number) tokens.push({ kind: "number", text: number, src: here });
    if (symbol) tokens.push({ kind: "symbol", text: SPELLINGS.get(symbol) ?? symbol, src: here });
  }
  return tokens;
}

export function tokenLines(lines: readonly Line[]): TokenLine[] {
  const result: { indent: number; tokens: Token[] }[] = [];
  const open: Token[] = [];
  for (const line of lines) {
    const tokens = tokensOf(line);
    if (tokens.length === 0) continue;
    const indent = line.text.replaceAll("\t", TAB).search(/\S/);
    const current = (open.length > 0 && result.at(-1)) || { indent, tokens: [] };
    if (open.length === 0) result.push(current);
    if (current.tokens.length + tokens.length > MOST_TOKENS) {
      refuse("isa-limit", { what: "tokens in one statement", most: MOST_TOKENS }, line.src);
    }
    current.tokens.push(...tokens);
    for (const token of tokens) {
      if (token.text === "(") open.push(token);
      if (token.text === ")") open.pop();
    }
  }
  if (open[0]) refuse("isa-unclosed", { what: "(" }, open[0].src);
  return result;
}

/** `12`, `0b0110` or `0xFFFF_0000`. The last two have a width. */
export function readNumber(text: string): { value: bigint; width?: number } | undefined {
  const plain = text.replaceAll("_", "");
  if (/^\d+$/.test(plain)) return { value: BigInt(plain) };
  if (/^0b[01]+$/i.test(plain)) return { value: BigInt(plain), width: plain.length - 2 };
  if (/^0x[\da-f]+$/i.test(plain)) return { value: BigInt(plain), width: 4 * (plain.length - 2) };
  return undefined;
}
