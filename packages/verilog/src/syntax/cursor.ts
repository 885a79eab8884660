import { Fault, fault } from "../fault";
import { DEEPEST_SYNTAX, MOST_ERRORS } from "../limits";
import type { Preprocessor } from "../source/preprocessor";
import type { Token } from "../source/scanner";
import type { Place } from "../tree";

const CLOSERS: ReadonlyMap<string, string> = new Map(
  Object.entries({ "(": ")", "[": "]", "{": "}", "'{": "}", "(*": "*)" }),
);
const IS_CLOSER = new Set(CLOSERS.values());

/** A set of tags, written as words. */
export function tags(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

function describe({ tag, text }: Token): string {
  if (tag === "#end") return "end of file";
  return tag === "#string" ? "string" : `'${text.slice(0, 40)}'`;
}

/** The parser's place in the tokens. It looks ahead as far as it likes, and never goes back. */
export class Cursor {
  token: Token;
  /** How many tokens have been consumed. */
  count = 0;
  /** The names instantiated in the module being read. */
  mentions = new Set<string>();
  private readonly ahead: Token[] = [];
  private taken = 0;
  private depth = 0;
  private lastErrorAt = -Infinity;

  constructor(readonly source: Preprocessor) {
    this.token = source.next();
  }

  get place(): Place {
    return this.token.place;
  }

  /** The tag of the token `distance` after the current one. */
  peek(distance: number): string {
    return this.tokenAt(distance).tag;
  }

  tokenAt(distance: number): Token {
    if (distance <= 0) return this.token;
    while (this.ahead.length < this.taken + distance) this.ahead.push(this.source.next());
    return this.ahead[this.taken + distance - 1] as Token;
  }

  advance(): Token {
    const { token, ahead } = this;
    this.count++;
    if (this.taken < ahead.length) {
      this.token = ahead[this.taken++] as Token;
      if (this.taken === ahead.length) this.taken = ahead.length = 0;
    } else this.token = this.source.next();
    return token;
  }

  is(tag: string): boolean {
    return this.token.tag === tag;
  }

  /** A name that is a keyword only in this position. */
  isWord(word: string): boolean {
    return this.token.tag === "#name" && this.token.text === word;
  }

  eat(tag: string): boolean {
    if (this.token.tag !== tag) return false;
    this.advance();
    return true;
  }

  expect(tag: string): Token {
    if (this.token.tag !== tag) throw this.unexpected(`'${tag}'`);
    return this.advance();
  }

  name(what = "a name"): string {
    if (this.token.tag !== "#name") throw this.unexpected(what);
    return this.advance().text;
  }

  unexpected(expected: string): Fault {
    const { tag, text, place } = this.token;
    if (tag === "#bad") return fault("bad-character", { text }, place);
    if (expected === "a name" && /^[a-z]/.test(tag))
      return fault("keyword-as-name", { word: tag }, place);
    return fault("syntax", { found: describe(this.token), expected }, place);
  }

  /** Notes a fault, unless it is so close to the last that it probably follows from it. */
  report(found: Fault): void {
    const { faults } = this.source;
    const follows =
      this.count - this.lastErrorAt < 4 || faults.at(-1)?.diagnostic.code === "undefined-macro";
    if (!found.isError || (!follows && faults.length < 10 * MOST_ERRORS)) faults.push(found);
    if (found.isError) this.lastErrorAt = this.count;
  }

  /** A module's errors never follow from those before it, and it must not pass for sound. */
  forgetErrors(): void {
    this.lastErrorAt = -Infinity;
  }

  enter(): void {
    if (++this.depth <= DEEPEST_SYNTAX) return;
    const found = fault(
      "too-deep",
      { what: "brackets and blocks", limit: DEEPEST_SYNTAX },
      this.place,
    );
    this.source.faults.push(found);
    while (!this.is("#end") && !this.is("endmodule")) this.advance();
    this.lastErrorAt = Infinity;
    throw found;
  }

  leave<T>(result: T): T {
    this.depth--;
    return result;
  }

  /** Runs `parse`. After a syntax error it skips past the next `;`, or up to one of `stops`. */
  recovering(stops: ReadonlySet<string>, parse: () => void): void {
    const { count, depth } = this;
    try {
      parse();
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      this.report(thrown);
      this.depth = depth;
      if (this.count === count) this.advance();
      while (!this.is("#end") && !stops.has(this.token.tag) && !this.eat(";")) this.advance();
      this.lastErrorAt = Math.max(this.lastErrorAt, this.count);
    }
  }

  /** The distance just past the brackets that open at `distance`. */
  pastGroup(distance: number): number {
    let [at, depth] = [distance, 0];
    do {
      const tag = this.peek(at++);
      if (tag === "#end" || tag === "endmodule") return at - 1;
      if (CLOSERS.has(tag)) depth++;
      else if (IS_CLOSER.has(tag)) depth--;
    } while (depth > 0);
    return at;
  }

  /** The distance past any `[...]` from `distance` on. */
  pastDimensions(distance: number): number {
    let at = distance;
    while (this.peek(at) === "[") at = this.pastGroup(at);
    return at;
  }

  skipGroup(): void {
    for (let left = this.pastGroup(0); left > 0; left--) this.advance();
  }

  /** Consumes everything up to and including `closer`. */
  skipPast(closer: string): void {
    while (!this.is(closer) && !this.is("#end") && !this.is("endmodule")) this.advance();
    this.expect(closer);
  }

  /** One or more of `parse`, with commas between them. */
  list<T>(parse: (cursor: Cursor) => T): T[] {
    const items = [parse(this)];
    while (this.eat(",")) items.push(parse(this));
    return items;
  }

  /** The `: name` after an `end`. */
  endLabel(name: string | undefined): void {
    if (!this.is(":") || (this.peek(1) !== "#name" && this.peek(1) !== "new")) return;
    this.advance();
    const { text, place } = this.advance();
    if (text !== name)
      this.report(fault("label-mismatch", { label: text, name: name ?? "" }, place));
  }
}
