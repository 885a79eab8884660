import { DesignError, problemCatalogue, type SourceLocation } from "@lateen/netlist";

const problem = problemCatalogue({
  "lef-syntax": ({ wanted, found }: { wanted: string; found: string }) => ({
    message: `expected ${wanted} in this LEF file, but found ${found}`,
  }),
  "lef-unknown": ({ kind, name }: { kind: string; name: string }) => ({
    message: `no ${kind} is named ${name}`,
    fix: "give the technology LEF too, which defines the layers and vias",
  }),
});

const TOKEN = /#.*|"[^"]*"?|;|[^\s;]+/g;
/** Coordinates must fit in 32 bits. */
const MOST_LENGTH = 2 ** 30;

/** The words of a LEF file, with one of look-ahead. */
export class LefTokens {
  private readonly pattern = new RegExp(TOKEN);
  private ahead: string | undefined;
  private aheadAt = 0;
  private lastAt = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
    private readonly perMicron: () => number,
  ) {
    this.advance();
  }

  get isDone(): boolean {
    return this.ahead === undefined;
  }

  /** The next word, in capitals. */
  peek(): string {
    return this.ahead?.toUpperCase() ?? "";
  }

  word(): string {
    const word = this.ahead;
    this.lastAt = this.aheadAt;
    if (word === undefined) return this.fail("more", "the end of the file");
    this.advance();
    return word;
  }

  keyword(): string {
    return this.word().toUpperCase();
  }

  /** Takes the next word if it is this one. */
  accept(keyword: string): boolean {
    return this.peek() === keyword && !!this.word();
  }

  /** A number comes next, perhaps after brackets. */
  hasNumber(): boolean {
    while (this.ahead === "(" || this.ahead === ")") this.word();
    return /^[-+.\d]/.test(this.ahead ?? "");
  }

  number(): number {
    this.hasNumber();
    const word = this.word();
    const value = Number(word);
    return Number.isFinite(value) ? value : this.fail("a number", word);
  }

  numbers(): number[] {
    const values: number[] = [];
    while (this.hasNumber()) values.push(this.number());
    return values;
  }

  /** Micrometres, as database units. */
  length(): number {
    const microns = this.number();
    const length = Math.round(microns * this.perMicron()) + 0;
    return Math.abs(length) < MOST_LENGTH ? length : this.fail("a smaller length", `${microns}`);
  }

  lengths(): number[] {
    const values: number[] = [];
    while (this.hasNumber()) values.push(this.length());
    return values;
  }

  area(): number {
    return Math.round(this.number() * this.perMicron() ** 2);
  }

  /** The words up to the next `;`, which is taken too. */
  rest(): string[] {
    const words: string[] = [];
    for (let word = this.keyword(); word !== ";"; word = this.keyword()) words.push(word);
    return words;
  }

  /** Gives `read` the first word of each statement up to `END`, and then takes the name, if any. */
  block(name: string | undefined, read: (keyword: string) => void): void {
    for (let keyword = this.keyword(); keyword !== "END"; keyword = this.keyword())
      if (keyword !== ";") read(keyword);
    if (name === undefined) return;
    const closing = this.word();
    if (closing.toUpperCase() !== name.toUpperCase()) this.fail(`END ${name}`, `END ${closing}`);
  }

  /** Passes over all up to `END name`. */
  skipBlock(name: string): void {
    while (this.keyword() !== "END" || !this.accept(name.toUpperCase()));
  }

  fail(wanted: string, found: string): never {
    const args = { wanted, found: found.slice(0, 60) };
    throw new DesignError([problem("lef-syntax", args, { src: this.place() })]);
  }

  unknown(kind: string, name: string): never {
    throw new DesignError([problem("lef-unknown", { kind, name }, { src: this.place() })]);
  }

  private place(): SourceLocation {
    const lines = this.text.slice(0, this.lastAt).split("\n");
    return { file: this.file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
  }

  private advance(): void {
    let match = this.pattern.exec(this.text);
    while (match?.[0].startsWith("#")) match = this.pattern.exec(this.text);
    this.ahead = match?.[0];
    this.aheadAt = match?.index ?? this.text.length;
  }
}
