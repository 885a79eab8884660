import type { SourceLocation } from "@lateen/netlist";
import { refuse } from "../problems";
import type { Line } from "../pseudocode/lexer";

export interface Token {
  readonly kind: "name" | "number" | "string" | "symbol";
  readonly text: string;
  readonly src: SourceLocation;
}

const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^\\\n]|\\.)'?`;
const TOKEN = new RegExp(
  String.raw`\s+|([A-Za-z_.$][\w.$]*)|(\d\w*)|(${QUOTED})|(<<|>>|[<>=!]=|&&|\|\||[-+*/%&|^~!<>=:,()[\]{}@#])`,
  "y",
);
const ESCAPES: Record<string, number> = { n: 10, t: 9, r: 13, b: 8, f: 12, v: 11, a: 7, e: 27 };

/** Without comments, and with `;` parting those of one line. */
export function statementsOf(source: string, file: string, comment: string): Line[] {
  const marker = comment.replace(/[^\w]/g, "\\$&");
  const skipped = new RegExp(
    String.raw`${QUOTED}|(/\*[^]*?(?:\*/|$)|(?://|${marker})[^\n]*)|(;)`,
    "g",
  );
  const separator = "\0";
  const cleaned = source
    .replaceAll(separator, "\ufffd")
    .replace(skipped, (text, remark, semicolon) => {
      if (semicolon) return separator;
      return remark ? text.replace(/[^\n]/g, " ") : text;
    });
  return cleaned.split("\n").flatMap((line, index) => {
    let column = 1;
    return line.split(separator).flatMap((text) => {
      const src = { file, line: index + 1, column };
      column += text.length + 1;
      return text.trim() === "" ? [] : [{ text, src }];
    });
  });
}

export function tokensOf({ text, src }: Line): Token[] {
  const tokens: Token[] = [];
  for (let index = 0; index < text.length; index = TOKEN.lastIndex) {
    const here = { ...src, column: src.column + index };
    TOKEN.lastIndex = index;
    const found = TOKEN.exec(text);
    if (!found && text[index] === '"') refuse("isa-unclosed", { what: "string" }, here);
    const [whole, name, number, quoted, symbol] =
      found ?? refuse("isa-character", { character: text.charAt(index) }, here);
    const kind = name
      ? "name"
      : number
        ? "number"
        : quoted
          ? "string"
          : symbol
            ? "symbol"
            : undefined;
    if (kind) tokens.push({ kind, text: whole, src: here });
  }
  return tokens;
}

/** The bytes of a string or character, in UTF-8, with C's escapes. */
export function bytesOfString({ text }: Token): number[] {
  const inner = text.slice(1, text.length > 2 && text.at(-1) === text[0] ? -1 : undefined);
  return [...inner.matchAll(/\\x([\da-f]{1,2})|\\([0-7]{1,3})|\\(.)|[^\\]+/gi)].flatMap(
    ([plain, hex, octal, letter]) => {
      if (hex) return [parseInt(hex, 16)];
      if (octal) return [parseInt(octal, 8) & 0xff];
      const code = letter && ESCAPES[letter];
      return code ? [code] : [...new TextEncoder().encode(letter ?? plain)];
    },
  );
}

/** Splits at the commas that are outside brackets. */
export function splitList(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = tokens.length > 0 ? [[]] : [];
  let depth = 0;
  for (const token of tokens) {
    if (token.text === "(") depth++;
    if (token.text === ")") depth--;
    if (token.text === "," && depth === 0) items.push([]);
    else items.at(-1)?.push(token);
  }
  return items;
}
