import { DesignError, problemCatalogue, type SourceLocation } from "@lateen/netlist";

export const defProblem = problemCatalogue({
  "def-syntax": ({ wanted, found }: { wanted: string; found: string }) => ({
    message: `expected ${wanted} in this DEF file, but found ${found}`,
  }),
  "def-unknown": ({ kind, name }: { kind: string; name: string }) => ({
    message: `no ${kind} is named ${name}`,
    fix: "use the technology that this DEF file was made for",
  }),
});

const TOKEN = /#.*|"[^"]*"?|;|(?:\\\S|[^\s;])+/g;
/** Coordinates must fit in 32 bits. */
const MOST_LENGTH = 2 ** 30;

/** The words of a DEF file, with one of look-ahead. Unlike LEF's, its brackets have meaning. */
export class DefTokens {
  /** Database units in one of the file's. */
  scale = 1;
  /** The next word, or nothing at the end of the file. */
  ahead: string | undefined;
  private readonly pattern = new RegExp(TOKEN);
  private aheadAt = 0;
  private lastAt = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    this.advance();
  }

  word(): string {
    const word = this.ahead;
    this.lastAt = this.aheadAt;
    if (word === undefined) return this.fail("more", "the end of the file");
    this.advance();
    return word;
  }

  /** A name, without the backslashes that escape its brackets. */
  name(): string {
    const word = this.word();
    if (word === ";") this.fail("a name", word);
    return word.includes("\\") ? word.replace(/\\(.)/g, "$1") : word;
  }

  /** Takes the next word if it is this one. */
  accept(word: string): boolean {
    return this.ahead === word && !!this.word();
  }

  expect(wanted: string): void {
    const word = this.word();
    if (word !== wanted) this.fail(wanted, word);
  }

  number(): number {
    const word = this.word();
    const value = Number(word);
    return Number.isFinite(value) ? value : this.fail("a number", word);
  }

  length(): number {
    const value = this.number();
    const length = Math.round(value * this.scale) + 0;
    return Math.abs(length) < MOST_LENGTH ? length : this.fail("a smaller length", `${value}`);
  }

  /** `( x y )`, where `*` repeats the last point's figure. A wire's may have a third figure. */
  point(last?: DefPoint): DefPoint {
    this.expect("(");
    const x = last && this.accept("*") ? last.x : this.length();
    const y = last && this.accept("*") ? last.y : this.length();
    const extension = this.ahead === ")" ? undefined : this.length();
    this.expect(")");
    return { x, y, extension };
  }

  points(): DefPoint[] {
    const points = [this.point()];
    while (this.ahead === "(") points.push(this.point(points.at(-1)));
    return points;
  }

  /** Calls `read` with the keyword of each `+ OPTION`, passes over what it leaves, and takes `;`. */
  options(read: (keyword: string) => void): void {
    for (let word = this.word(); word !== ";"; word = this.word()) {
      if (word === "+") read(this.word());
    }
  }

  skipStatement(): void {
    while (this.word() !== ";");
  }

  /** Calls `read` after the `-` of each item, up to `END name`. */
  section(name: string, read: () => void): void {
    this.skipStatement();
    while (!this.accept("END")) {
      this.expect("-");
      read();
    }
    this.expect(name);
  }

  fail(wanted: string, found: string): never {
    const args = { wanted, found: found.slice(0, 60) };
    throw new DesignError([defProblem("def-syntax", args, { src: this.place() })]);
  }

  unknown(kind: string, name: string): never {
    throw new DesignError([defProblem("def-unknown", { kind, name }, { src: this.place() })]);
  }

  private place(): SourceLocation {
    let line = 1;
    let start = 0;
    for (let at = this.text.indexOf("\n"); at >= 0 && at < this.lastAt; line++) {
      start = at + 1;
      at = this.text.indexOf("\n", start);
    }
    return { file: this.file, line, column: this.lastAt - start + 1 };
  }

  private advance(): void {
    let match = this.pattern.exec(this.text);
    while (match?.[0].startsWith("#")) match = this.pattern.exec(this.text);
    this.ahead = match?.[0];
    this.aheadAt = match?.index ?? this.text.length;
  }
}

export interface DefPoint {
  readonly x: number;
  readonly y: number;
  readonly extension: number | undefined;
}
