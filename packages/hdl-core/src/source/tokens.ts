/** A word, number, string or punctuation mark of a TypeScript file. */
export interface Token {
  readonly text: string;
  readonly line: number;
  readonly column: number;
  /** For a bracket, the index of its partner. */
  partner?: number;
}

const QUOTED = String.raw`"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\`(?:\\[^]|[^\`\\])*\``;
const TOKEN = new RegExp(
  String.raw`\s+|//.*|/\*[^]*?\*/|(${QUOTED.replaceAll("\\`", "`")}|[\p{ID_Continue}$]+|=>|[=!]==?|[<>]=|&&|\|\||\?\?|\?\.|[^])`,
  "uy",
);
const OPENERS = new Set(["(", "[", "{"]);
const CLOSERS = new Set([")", "]", "}"]);

export function isWord(token: Token | undefined): boolean {
  return token !== undefined && /^[\p{ID_Start}_$]/u.test(token.text);
}

export function isOpener(token: Token | undefined): boolean {
  return token !== undefined && OPENERS.has(token.text);
}

export function isCloser(token: Token | undefined): boolean {
  return token !== undefined && CLOSERS.has(token.text);
}

/**
 * Splits source text just well enough to find names. It is not a parser, since this package has no
 * dependencies; a construct that misleads it costs a signal its name and nothing more.
 */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  const open: [index: number, token: Token][] = [];
  let line = 1;
  let lineStart = 0;
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    if (match[1] !== undefined) {
      const token: Token = { text: match[1], line, column: match.index - lineStart + 1 };
      const opener = isCloser(token) ? open.pop() : undefined;
      if (opener) [token.partner, opener[1].partner] = [opener[0], tokens.length];
      if (isOpener(token)) open.push([tokens.length, token]);
      tokens.push(token);
    }
    for (let at = match[0].indexOf("\n"); at >= 0; at = match[0].indexOf("\n", at + 1)) {
      line++;
      lineStart = match.index + at + 1;
    }
  }
  return tokens;
}

/** The index of the last token that starts at or before a position; -1 if there is none. */
export function tokenAt(tokens: readonly Token[], line: number, column: number): number {
  let low = 0;
  let high = tokens.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    const token = tokens[middle];
    if (token && (token.line < line || (token.line === line && token.column <= column))) {
      low = middle + 1;
    } else high = middle;
  }
  return low - 1;
}
