import { at } from "@lateen/netlist";
import { parseTimescale } from "../trace/time";
import type { Timescale, TraceScope, TraceSignal } from "../trace/types";
import { Malformed, decodeRaw, quoted, type Scanner } from "./scanner";

export const WIDEST_VARIABLE = 1 << 20;
/** Some tools print a line or two before the header. More than this is no VCD file. */
const MOST_STRAY_WORDS = 32;

/** One `$var`. `reference` is its name with any index or range. */
export interface Variable {
  readonly scope: number;
  readonly type: string;
  readonly stream: number;
  readonly reference: string;
}

/** One identifier code. Variables that share a code are aliases. */
export interface Stream {
  readonly code: string;
  readonly kind: TraceSignal["kind"];
  /** As declared; 0 if the values decide. */
  readonly width: number;
}

const KINDS: Record<string, TraceSignal["kind"]> = {
  real: "real",
  realtime: "real",
  shortreal: "real",
  real_parameter: "real",
  string: "text",
  event: "event",
};
const KEYWORDS = new Set(["$var", "$scope", "$upscope", "$enddefinitions", "$timescale"]);

/** Reads a file's declarations. */
export class Header {
  readonly scopes: TraceScope[] = [{ name: "", kind: "file" }];
  readonly variables: Variable[] = [];
  readonly streams: Stream[] = [];
  timescale: Timescale | undefined;
  private readonly streamOfCode = new Map<string, number>();
  private readonly scopeByName = new Map<string, number>();
  /** One copy of each type's name, for all its variables to share. */
  private readonly types = new Map<string, string>();
  private scope = 0;
  private command: { keyword: string; line: number; words: string[] } | undefined;
  private commandsSeen = 0;
  private strayWords = 0;

  constructor(private readonly scanner: Scanner) {}

  get hasBegun(): boolean {
    return this.commandsSeen > 0;
  }

  /** Reads what is at hand. True once the values begin. */
  parse(): boolean {
    const { scanner } = this;
    while (scanner.token()) {
      const word = scanner.raw();
      if (this.command) {
        if (this.continueCommand(this.command, word)) return true;
      } else if (this.variables.length > 0 && /^(#\d|\$dump)/.test(word)) {
        // A few tools leave out $enddefinitions.
        scanner.position = scanner.start;
        return true;
      } else if (/^\$[a-z]/.test(word)) {
        this.commandsSeen++;
        if (word !== "$end") this.command = { keyword: word, line: scanner.line, words: [] };
      } else if (this.hasBegun) {
        throw new Malformed(`expected a declaration such as $var, but found ${quoted(word)}`);
      } else if (++this.strayWords > MOST_STRAY_WORDS) {
        scanner.line = 1;
        throw new Malformed("this is not a VCD file: it does not begin with declarations");
      } else {
        scanner.report("warning", "vcd-preamble", "the text before the header was skipped");
      }
    }
    return false;
  }

  private continueCommand(command: NonNullable<Header["command"]>, word: string): boolean {
    const { keyword, words } = command;
    const matters = KEYWORDS.has(keyword);
    const isCode = keyword === "$var" && words.length === 2;
    const isNamed = keyword === "$var" || keyword === "$scope";
    if (!isCode && (isNamed ? word === "$end" : word.endsWith("$end"))) {
      if (word !== "$end") words.push(word.slice(0, -4));
      this.command = undefined;
      const { line } = this.scanner;
      this.scanner.line = command.line;
      this.declare(keyword, words);
      this.scanner.line = line;
      return keyword === "$enddefinitions";
    }
    if (!matters) return false;
    if ((!isCode && KEYWORDS.has(word)) || words.length > 64) {
      this.scanner.line = command.line;
      throw new Malformed(`this ${keyword} has no $end`);
    }
    words.push(word);
    return false;
  }

  private declare(keyword: string, words: string[]): void {
    if (keyword === "$var") this.declareVariable(words);
    else if (keyword === "$scope") this.openScope(words[0] ?? "module", words.slice(1).join(" "));
    else if (keyword === "$upscope") this.scope = at(this.scopes, this.scope).parent ?? 0;
    else if (keyword === "$timescale" && words.length > 0) {
      this.timescale = parseTimescale(decodeRaw(words.join("")));
      if (!this.timescale) {
        throw new Malformed(`${quoted(words.join(" "))} is not a timescale such as "1 ns"`);
      }
    }
  }

  /** A scope that is opened again is the same scope. */
  private openScope(kind: string, rawName: string): void {
    const name = decodeRaw(rawName).replace(/^\\/, "");
    const key = `${this.scope} ${name}`;
    const parent = this.scope;
    this.scope = this.scopeByName.get(key) ?? this.scopes.push({ name, parent, kind }) - 1;
    this.scopeByName.set(key, this.scope);
  }

  private declareVariable([typeWord, size, code, ...reference]: string[]): void {
    if (!typeWord || !size || !code || reference.length === 0) {
      throw new Malformed("a $var needs a type, a width, an identifier code and a name");
    }
    const type = this.types.get(typeWord) ?? typeWord;
    this.types.set(type, type);
    if (!/^\d+$/.test(size)) throw new Malformed(`${quoted(size)} is not a width`);
    const kind = Object.hasOwn(KINDS, type) ? (KINDS[type] ?? "bits") : "bits";
    const width = kind === "bits" ? Number(size) : 1;
    if (width > WIDEST_VARIABLE) {
      throw new Malformed(`a variable may have at most ${WIDEST_VARIABLE} bits, not ${size}`);
    }
    const stream = this.streamOfCode.get(code) ?? this.streams.push({ code, kind, width }) - 1;
    this.streamOfCode.set(code, stream);
    const earlier = at(this.streams, stream).width;
    if (earlier !== width) {
      const message = `the code ${quoted(code)} is declared with ${earlier} bits and with ${width}; both show ${earlier}`;
      this.scanner.report("warning", "vcd-alias-width", message);
    }
    const { scope } = this;
    this.variables.push({ scope, type, stream, reference: decodeRaw(reference.join(" ")) });
  }
}
