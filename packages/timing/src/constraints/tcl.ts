/** As much of Tcl as constraint files use: words, quoting, variables, nested commands and lists. */
import { placeAt } from "@lateen/gates";
import { designError, type DesignError, type SourceLocation } from "@lateen/netlist";

/** Text, or a list whose members may be objects of the design. */
export type Word<T> = string | readonly (string | T)[];

const DEEPEST = 100;
const BLANKS = /(?:[ \t\r]|\\\r?\n)*/y;
const VARIABLE = /\$(?:\{([^}]*)\}|((?:\w|::)+(?:\([^)]*\))?))/y;
/** Tools agree that `data[3]` and `data[*]` are names and call no command. */
const BUS_INDEX = /\[(?:\d+|\*)\]/y;

export abstract class Tcl<T extends { readonly name: string }> {
  protected readonly variables = new Map<string, Word<T>>();
  private position = 0;
  private commandStart = 0;
  private depth = 0;

  constructor(
    private readonly file: string,
    private text: string,
  ) {}

  protected abstract call(name: string, words: readonly Word<T>[]): Word<T>;

  /** The place of the outermost command that is running. */
  get place(): SourceLocation {
    return placeAt(this.file, this.text, this.commandStart);
  }

  error(message: string, fix?: string): DesignError {
    return designError({ code: "sdc", message, fix, src: this.place });
  }

  run(): void {
    this.commands("");
  }

  asText(word: Word<T> | undefined): string {
    if (typeof word !== "object") return word ?? "";
    return word.map((item) => (typeof item === "string" ? item : item.name)).join(" ");
  }

  asList(word: Word<T> | undefined): readonly (string | T)[] {
    return typeof word === "object"
      ? word
      : (word?.match(/[^\s{}"]+/g) ?? []).filter((item) => item !== "\\");
  }

  /** Replaces the variables and commands in text that braces had protected. */
  substitute(text: string): string {
    const [whole, position] = [this.text, this.position];
    // Appended, so that places in the file still hold.
    this.text = `${whole}\n${text}`;
    this.position = whole.length + 1;
    const result = this.asText(this.pieces(""));
    [this.text, this.position] = [whole, position];
    return result;
  }

  private commands(closer: "" | "]"): Word<T> {
    if (++this.depth > DEEPEST) throw this.error("commands are nested too deeply");
    let result: Word<T> = "";
    for (let next = this.peek(); next !== closer; next = this.peek()) {
      if (next === "") throw this.error("a [ is never closed");
      if (next === "\n" || next === ";") this.position++;
      else if (next === "#") this.take(/(?:\\\r?\n|.)*/y);
      else {
        if (this.depth === 1) this.commandStart = this.position;
        const words: Word<T>[] = [];
        while (![closer, "", "\n", ";"].includes(this.peek())) words.push(this.word(closer));
        result = this.call(this.asText(words[0]), words.slice(1));
      }
    }
    this.position++;
    this.depth--;
    return result;
  }

  private word(closer: string): Word<T> {
    const first = this.text[this.position];
    if (first === "{") return this.braced();
    if (first !== '"') return this.pieces(` \t\r\n;${closer}`);
    this.position++;
    const word = this.pieces('"');
    if (this.text[this.position++] !== '"') throw this.error("a quotation mark is never closed");
    return word;
  }

  private braced(): string {
    const start = ++this.position;
    for (let open = 1; open > 0; this.position++) {
      const next = this.text[this.position];
      if (next === undefined) throw this.error("a { is never closed");
      if (next === "\\") this.position++;
      else if (next === "{" || next === "}") open += next === "{" ? 1 : -1;
    }
    return this.text.slice(start, this.position - 1);
  }

  private pieces(enders: string): Word<T> {
    const pieces: Word<T>[] = [];
    for (
      let next = this.text[this.position];
      next && !enders.includes(next);
      next = this.text[this.position]
    ) {
      if (
        next === "\\" &&
        enders.includes("\n") &&
        /[\r\n]/.test(this.text.charAt(this.position + 1))
      )
        break;
      pieces.push(this.piece(next));
    }
    return pieces.length === 1
      ? (pieces[0] ?? "")
      : pieces.map((piece) => this.asText(piece)).join("");
  }

  private piece(next: string): Word<T> {
    const [, braced, name = braced] = this.take(VARIABLE) ?? [];
    if (name !== undefined) {
      const value = this.variables.get(name);
      if (value === undefined)
        throw this.error(
          `the variable ${name} is not set`,
          `Before this line, write: set ${name} VALUE`,
        );
      return value;
    }
    const index = this.take(BUS_INDEX);
    if (index) return index[0];
    this.position++;
    if (next === "[") return this.commands("]");
    return next === "\\" ? this.text.charAt(this.position++) : next;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  private peek(): string {
    this.take(BLANKS);
    return this.text.charAt(this.position);
  }
}
