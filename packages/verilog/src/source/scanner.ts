import type { Place } from "../tree";
import type { Keywords } from "./keywords";

export interface Token {
  /**
   * The keyword or operator itself, or else its kind: `#name`, `#system`, `#number` (decimal digits),
   * `#based` (from the `'` on), `#fill`, `#real`, `#time`, `#string` (without its quotes),
   * `#directive`, `#comment`, `#bad` or `#end`.
   */
  readonly tag: string;
  readonly text: string;
  readonly place: Place;
}

// prettier-ignore
const OPERATORS = [
  "<<<=", ">>>=", "<<<", ">>>", "<<=", ">>=", "===", "!==", "==?", "!=?", "|->", "|=>", "<->", "->>",
  "#-#", "#=#", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "**", "~&", "~|", "~^", "^~", "->",
  "+:", "-:", "::", "++", "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##", ".*", "(*", "*)",
  "(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "?", "=", "+", "-", "*", "/", "%", "<", ">", "!", "~",
  "&", "|", "^", "#", "@", "$", "'{", "'",
];

/** By first character, longest first. */
const OPERATORS_AT = Array.from({ length: 128 }, (_, code) =>
  OPERATORS.filter((operator) => operator.charCodeAt(0) === code),
);

const IS_WORD = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w$]/.test(String.fromCharCode(code))),
);
const DECIMAL = /\d[\d_]*(\.\d[\d_]*)?([eE][-+]?\d[\d_]*)?(?:([munpf]?s|step)(?![\w$]))?/y;
const BASED = /'[sS]?(?:[dD]\s*\d\w*|[bBoOdDhH](?:\s*[\da-fA-FxXzZ?][\w?]*|_[\w?]*)?)/y;
const FILL = /'[01xXzZ](?![\w$])/y;
const ESCAPED = /\\\S+/y;
const STAR_ALONE = /\(\*\s*\)/y;

/** Cuts one text into tokens. It knows nothing of macros. */
export class Scanner {
  position = 0;
  /** Between `(*` and `*)`, the only place where the latter is one token. */
  private inAttribute = false;

  constructor(
    readonly text: string,
    readonly start: Place,
  ) {}

  get place(): Place {
    return this.start + this.position;
  }

  /** Consumes what the sticky `pattern` matches here, if it does. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text);
    if (found) this.position = pattern.lastIndex;
    return found;
  }

  next(keywords: Keywords): Token {
    const { text } = this;
    let from = this.position;
    let code = text.charCodeAt(from);
    // Text pasted from a web page has no-break spaces.
    while (code <= 32 || code === 0xa0 || code === 0xfeff) code = text.charCodeAt(++from);
    this.position = from;
    if (from >= text.length) return { tag: "#end", text: "", place: this.place };
    if (code >= 48 && code <= 57) return this.number();
    if (IS_WORD[code] === 1 || code === 96) {
      let end = from + 1;
      while (IS_WORD[text.charCodeAt(end)] === 1) end++;
      const word = text.slice(from, end);
      if (code === 96) return this.take("#directive", end, word.slice(1));
      if (code === 36) return this.take(end > from + 1 ? "#system" : "$", end, word);
      return this.take(keywords.get(word) ?? "#name", end, word);
    }
    return this.special(code) ?? this.operator(code);
  }

  private take(tag: string, end: number, text: string): Token {
    const token = { tag, text, place: this.start + this.position };
    this.position = end;
    return token;
  }

  private matched(tag: string, pattern: RegExp, skip = 0): Token | undefined {
    const { place } = this;
    const found = this.match(pattern);
    return found ? { tag, text: found[0].slice(skip), place } : undefined;
  }

  private number(): Token {
    const { place } = this;
    const [text, fraction, exponent, unit] = this.match(DECIMAL) ?? [""];
    return { tag: unit ? "#time" : fraction || exponent ? "#real" : "#number", text, place };
  }

  private special(code: number): Token | undefined {
    const { text, position } = this;
    if (code === 39) return this.matched("#based", BASED) ?? this.matched("#fill", FILL, 1);
    if (code === 92) return this.matched("#name", ESCAPED, 1);
    if (code !== 34 && code !== 47) return undefined;
    const end = code === 34 ? endOfString(text, position) : endOfComment(text, position);
    if (end === position) return undefined;
    if (end >= 0 && code === 34)
      return this.take("#string", end, text.slice(position + 1, end - 1));
    if (end >= 0) return this.take("#comment", end, text.slice(position, end));
    return code === 34
      ? this.take("#bad", endOfLine(text, position), '"')
      : this.take("#bad", text.length, "/*");
  }

  private operator(code: number): Token {
    const { text, position } = this;
    for (const operator of OPERATORS_AT[code] ?? []) {
      if (operator.length > 1 && !(text.startsWith(operator, position) && this.admits(operator)))
        continue;
      return this.take(operator, position + operator.length, operator);
    }
    const character = String.fromCodePoint(text.codePointAt(position) ?? 0);
    return this.take("#bad", position + character.length, character);
  }

  private admits(operator: string): boolean {
    if (operator === "(*") {
      STAR_ALONE.lastIndex = this.position;
      return (this.inAttribute = !STAR_ALONE.test(this.text));
    }
    if (operator !== "*)") return true;
    const closes = this.inAttribute;
    this.inAttribute = false;
    return closes;
  }
}

export function endOfLine(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

/** Just past the comment at `from`; `from` if none starts there, and -1 if it never ends. */
export function endOfComment(text: string, from: number): number {
  if (text.startsWith("//", from)) return endOfLine(text, from);
  if (!text.startsWith("/*", from)) return from;
  const end = text.indexOf("*/", from + 2);
  return end < 0 ? -1 : end + 2;
}

/** Just past the string that opens at `from`, or -1 if its line ends first. */
export function endOfString(text: string, from: number): number {
  for (let at = from + 1; at < text.length && text[at] !== "\n"; at++) {
    if (text[at] === '"') return at + 1;
    if (text[at] === "\\") at++;
  }
  return -1;
}
