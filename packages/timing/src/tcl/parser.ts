/** Tcl's text as commands, words and the pieces that are substituted in them. */
import { TclFault, closingBrace, readEscape } from "./values";

export interface Source {
  readonly file: string;
  readonly text: string;
}

/** A place in a file. */
export interface Origin {
  readonly source: Source;
  readonly offset: number;
}

export type Piece =
  | string
  | { readonly variable: string; readonly key?: readonly Piece[] | undefined }
  | { readonly script: Script };

export interface Word {
  readonly pieces: readonly Piece[];
  /** After `{*}`, each member of the list is a word. */
  readonly expands: boolean;
  /** For a word in braces, which may be run later: its text as written, and where that starts. */
  readonly braced?: { readonly text: string; readonly origin: Origin; script?: Script };
}

export interface Statement {
  readonly words: readonly Word[];
  readonly origin: Origin;
}

export type Script = readonly Statement[];

export class SyntaxFault extends TclFault {
  constructor(
    message: string,
    readonly origin: Origin,
  ) {
    super(message);
  }
}

export const DEEPEST = 100;
const BLANKS = /(?:[ \t\r\f\v]|\\\r?\n)*/y;
const COMMENT = /(?:\\\r?\n|.)*/y;
const NAME = /\$(?:\{([^}]*)\}|((?:\w|::)+))/y;
const PLAIN = /[^\s$[\]\\;")]+/y;
/** Timing tools agree that `data[3]` and `data[*]` are names and call no command. */
const BUS_INDEX = /\[(?:\d+|\*)\]/y;

export class Parser {
  position = 0;
  private depth = 0;

  /** Text that was put together as the script ran has no places of its own: all are `start`. */
  constructor(
    readonly text: string,
    private readonly start: Origin,
    private readonly isAsWritten: boolean,
  ) {}

  script(closer: "" | "]" = ""): Script {
    const opened = this.origin();
    const statements: Statement[] = [];
    for (let next = this.peek(); next !== closer; next = this.peek()) {
      if (next === "") throw new SyntaxFault("a [ is never closed", opened);
      if (next === "\n" || next === ";") this.position++;
      else if (next === "#") this.take(COMMENT);
      else {
        const [origin, words] = [this.origin(), [] as Word[]];
        while (!`${closer}\n;`.includes(this.peek())) words.push(this.word(closer));
        statements.push({ words, origin });
      }
    }
    this.position++;
    return statements;
  }

  /** Up to one of `enders`, which is left unread. */
  pieces(enders: string): Piece[] {
    const pieces: Piece[] = [];
    while (this.position < this.text.length && !this.isAt(enders)) {
      const [piece, last] = [this.piece(), pieces.at(-1)];
      if (typeof piece === "string" && typeof last === "string")
        pieces[pieces.length - 1] = last + piece;
      else pieces.push(piece);
    }
    return pieces;
  }

  piece(): Piece {
    const plain = this.take(PLAIN) ?? this.take(BUS_INDEX);
    if (plain) return plain[0];
    const [, braced, bare] = this.take(NAME) ?? [];
    if (braced !== undefined) return { variable: braced };
    if (bare !== undefined) {
      const hasKey = this.text[this.position] === "(";
      return { variable: bare, key: hasKey ? this.enclosed(")", "a (") : undefined };
    }
    if (this.text[this.position] === "\\") {
      const [text, end] = readEscape(this.text, this.position);
      this.position = end;
      return text;
    }
    const sign = this.text.charAt(this.position++);
    return sign === "[" ? { script: this.nested(() => this.script("]")) } : sign;
  }

  quoted(): Piece[] {
    return this.enclosed('"', "a quotation mark");
  }

  braced(): string {
    const [start, end] = [this.position + 1, closingBrace(this.text, this.position)];
    if (end < 0) throw new SyntaxFault("a { is never closed", this.origin());
    this.position = end + 1;
    return this.text.slice(start, end);
  }

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  nested<T>(read: () => T): T {
    if (++this.depth > DEEPEST)
      throw new SyntaxFault("commands are nested too deeply", this.origin());
    const result = read();
    this.depth--;
    return result;
  }

  private word(closer: string): Word {
    const enders = ` \t\r\f\v\n;${closer}`;
    const expands = /^\{\*\}[^\s;\]]/.test(this.text.slice(this.position, this.position + 4));
    if (expands) this.position += 3;
    const first = this.text[this.position];
    if (first !== "{" && first !== '"') return { pieces: this.pieces(enders), expands };
    let word: Word;
    if (first === '"') word = { pieces: this.quoted(), expands };
    else {
      const [origin, text] = [this.origin(1), this.braced()];
      const pieces = [text.replace(/\\(?:\r?\n[ \t]*|(\\))/g, (all, kept) => (kept ? all : " "))];
      word = this.isAsWritten ? { pieces, expands, braced: { text, origin } } : { pieces, expands };
    }
    if (this.position >= this.text.length || this.isAt(enders)) return word;
    const what = first === "{" ? "brace" : "quotation mark";
    throw new SyntaxFault(`a space must follow this closing ${what}`, this.origin(-1));
  }

  private enclosed(closer: string, opener: string): Piece[] {
    const opened = this.origin();
    this.position++;
    const pieces = this.nested(() => this.pieces(closer));
    if (this.text[this.position++] === closer) return pieces;
    throw new SyntaxFault(`${opener} is never closed`, opened);
  }

  private isAt(enders: string): boolean {
    const next = this.text.charAt(this.position);
    if (next !== "\\") return enders.includes(next);
    return (
      enders.includes("\n") && /^\r?\n/.test(this.text.slice(this.position + 1, this.position + 3))
    );
  }

  private origin(ahead = 0): Origin {
    const { source, offset } = this.start;
    return this.isAsWritten ? { source, offset: offset + this.position + ahead } : this.start;
  }

  private peek(): string {
    this.take(BLANKS);
    return this.text.charAt(this.position);
  }
}
