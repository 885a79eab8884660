import type { SourceLocation } from "@lateen/netlist";

export interface Token {
  readonly kind: "word" | "string" | "directive" | "define" | "pragma" | "symbol";
  readonly text: string;
  readonly src: SourceLocation;
  /** Where `text` starts in its file. */
  readonly offset: number;
}

const TOKEN = new RegExp(
  [
    String.raw`(?<comment>//[^\n]*|/\*[^]*?(?:\*/|$))`,
    String.raw`(?<attribute>\(\*(?!\s*\))[^]*?(?:\*\)|$))`,
    String.raw`(?<string>"(?:[^"\\\n]|\\[^])*"?)`,
    String.raw`(?<define>\x60define\b(?:[^\n\\]|\\[^])*)`,
    String.raw`(?<directive>\x60\w+)`,
    String.raw`(?<word>\\\S+|[\w$']+)`,
    String.raw`(?<symbol>[<>!=]==?|\|?->|::|\S)`,
  ].join("|"),
  "g",
);

const KINDS = ["word", "symbol", "string", "directive", "define"] as const;
const TOOL_COMMENT = /^\/[/*]\s*(synopsys|synthesis)\b/;

/**
 * Just enough of Verilog's tokens to find modules, files and test-bench constructs; Yosys does the
 * parsing. Attributes and comments addressed to a synthesis tool are `pragma` tokens.
 */
export function tokenize(file: string, text: string): Token[] {
  const tokens: Token[] = [];
  let [line, lineStart] = [1, 0];
  let lineEnd = text.indexOf("\n");
  for (const match of text.matchAll(TOKEN)) {
    const { groups = {}, index: offset } = match;
    if (groups.comment !== undefined && !TOOL_COMMENT.test(groups.comment)) continue;
    for (; lineEnd >= 0 && lineEnd < offset; lineEnd = text.indexOf("\n", lineStart)) {
      [line, lineStart] = [line + 1, lineEnd + 1];
    }
    const kind = KINDS.find((name) => groups[name] !== undefined) ?? "pragma";
    tokens.push({
      kind,
      text: match[0],
      offset,
      src: { file, line, column: offset - lineStart + 1 },
    });
  }
  return tokens;
}

/** An identifier's name, without the backslash that escapes it. */
export function nameOf(token: Token | undefined): string {
  return token?.text.replace(/^\\/, "") ?? "";
}

const OPENERS = new Set(["(", "[", "{", "begin", "fork", "case", "casez", "casex"]);
const CLOSERS = new Set([")", "]", "}", "end", "join", "join_any", "join_none", "endcase"]);

/** The index after the token at `start`, or after its partner if it opens a bracket or a block. */
export function skipGroup(tokens: readonly Token[], start: number): number {
  let [index, depth] = [start, 0];
  do {
    const text = tokens[index++]?.text ?? "";
    if (OPENERS.has(text)) depth++;
    else if (CLOSERS.has(text)) depth--;
  } while (depth > 0 && index < tokens.length);
  return index;
}

/** The index after the procedural statement that begins at `start`. */
export function skipStatement(tokens: readonly Token[], start: number): number {
  let index = start;
  let openIfs = 0;
  while (index < tokens.length) {
    const text = tokens[index]?.text ?? "";
    // A macro may have hidden the statement's semicolon.
    if (/^(always(_comb|_ff|_latch)?|initial|end|endmodule)$/.test(text)) break;
    if (text === "if" || text === "assert") openIfs++;
    index = skipGroup(tokens, index);
    const isBlock = OPENERS.has(text) && text.length > 1;
    const endsAtElse = tokens[index]?.text === "else";
    if (text !== ";" && !isBlock && !endsAtElse) continue;
    if (isBlock && tokens[index]?.text === ":") index += 2;
    if (tokens[index]?.text !== "else" || openIfs-- === 0) break;
    index++;
  }
  return index;
}

/** The index of the colon that parts the inside of a range, if it is not a plain index. */
export function colonOf(range: readonly Token[]): number | undefined {
  for (let index = 0, ternaries = 0; index < range.length; index = skipGroup(range, index)) {
    const text = range[index]?.text;
    if (text === "?") ternaries++;
    if (text === ":" && ternaries-- === 0) return index;
  }
  return undefined;
}

/** The tokens as one line, in parentheses, with a space wherever the file has a gap. */
export function sourceText(tokens: readonly Token[]): string {
  const touches = (token: Token, next?: Token): boolean =>
    next?.offset === token.offset + token.text.length;
  return `(${tokens.map((token, i) => token.text + (touches(token, tokens[i + 1]) ? "" : " ")).join("")})`;
}
