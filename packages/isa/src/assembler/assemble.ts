import { at, DesignError, type Diagnostic, type SourceLocation } from "@lateen/netlist";
import { normalizeText } from "@lateen/text";
import { onesOf, type ByteOrder, type Description, type Settings } from "../description/model";
import { diagnosticsOf, problem, refuse } from "../problems";
import type { ProgramParts } from "../program/program";
import type { Line } from "../pseudocode/lexer";
import { bytesOfNumber } from "../simulator/memory";
import { BLOCK_ENDS, defineMacro, expandMacro, readBlock, type Macro } from "./blocks";
import { runDirective, type DirectiveSite } from "./directives";
import type { Encoder, Site } from "./encoder";
import { formulaOf } from "./expressions";
import { Sections } from "./sections";
import { Symbols } from "./symbols";
import { statementsOf, tokensOf, type Token } from "./tokens";

export interface AssembleOptions {
  /** The address of the first instruction. By default, the description's reset address. */
  readonly origin?: bigint | number | undefined;
  /** The name under which problems are reported. */
  readonly file?: string | undefined;
  readonly byteOrder?: ByteOrder | undefined;
}

const MOST_PASSES = 30;
/** From this pass on a shorthand only grows, so that sizes cannot swing for ever. */
const FREE_PASSES = 5;
const MOST_STATEMENTS = 500_000;
const MOST_PROBLEMS = 50;
const DEEPEST = 50;

interface Job {
  readonly description: Description;
  readonly encoder: Encoder;
  readonly origin: bigint;
  readonly byteOrder: ByteOrder;
}

/** Ends a pass at once. */
class TooLarge extends Error {
  readonly diagnostic: Diagnostic;

  constructor(what: string, most: number, src: SourceLocation) {
    super(what);
    this.diagnostic = problem("isa-limit", { what, most }, { src });
  }
}

/** One reading of the source, with the addresses that the one before found. */
class Pass implements Site, DirectiveSite {
  readonly settings: Settings;
  readonly sections: Sections;
  readonly symbols: Symbols;
  readonly sectionStack: string[] = [];
  readonly problems: Diagnostic[] = [];
  readonly lines = new Map<bigint, SourceLocation>();
  readonly choices: number[] = [];
  readonly bases: ReadonlyMap<string, bigint>;
  private readonly job: Job;
  private readonly floors: readonly number[];
  private readonly macros = new Map<string, Macro>();
  private statements = 0;
  private depth = 0;
  /** Of the statement in hand, which is what `.` means in all that it expands to. */
  private start = 0n;
  private src: SourceLocation = { file: "", line: 1, column: 1 };

  constructor(job: Job, before: Pass | undefined, onlyGrows: boolean) {
    this.job = job;
    this.settings = job.description.settings;
    this.bases = before?.sections.layOut() ?? new Map();
    const alignment = Math.max(this.settings.wordWidth, this.settings.instructionWidth) / 8;
    this.sections = new Sections(job.origin, BigInt(alignment), this.bases);
    this.symbols = new Symbols(before?.symbols);
    this.floors = onlyGrows ? (before?.choices ?? []) : [];
  }

  get address(): bigint {
    return this.sections.address;
  }

  get settled(): boolean {
    const { bases, job } = this;
    return (
      this.symbols.settled &&
      [...this.sections.layOut()].every(([name, base]) => base === (bases.get(name) ?? job.origin))
    );
  }

  symbol({ text, src }: Token): bigint {
    if (text === ".") return this.start;
    const value =
      this.symbols.find(text)?.value ?? this.job.description.valueNames.get("")?.get(text);
    if (value !== undefined) return value;
    this.report([
      problem("isa-unknown", { what: "label", name: text, ...this.symbols.like(text) }, { src }),
    ]);
    return 0n;
  }

  readonly operator = (name: string, value: bigint, src: SourceLocation): bigint =>
    this.job.encoder.operator(name, value, src, this);

  isLabel({ text }: Token): boolean {
    return text === "." || (this.symbols.find(text)?.isLabel ?? false);
  }

  /** A word that is wrong still takes its room, so that later addresses hold. */
  emit(word: () => bigint): void {
    const bytes = this.settings.instructionWidth / 8;
    const known = this.problems.length;
    let bits = 0n;
    try {
      bits = word();
    } catch (error) {
      const found = diagnosticsOf(error);
      if (this.problems.length === known) this.report(found);
    }
    this.lines.set(this.address, this.src);
    this.sections.append(this.bytesOf(bits, bytes), this.src);
  }

  choose(holds: readonly boolean[]): number {
    const floor = this.floors[this.choices.length] ?? 0;
    const later = holds.indexOf(true, floor);
    this.choices.push(later < 0 ? holds.indexOf(true) : later);
    return at(this.choices, this.choices.length - 1);
  }

  evaluate(tokens: readonly Token[], src: SourceLocation): bigint {
    this.start = this.address;
    return formulaOf(tokens, src)(this);
  }

  bytesOf(value: bigint, count: number): Uint8Array {
    return bytesOfNumber(value, count, this.job.byteOrder);
  }

  filler(): Uint8Array | undefined {
    const { shorthands, instructions } = this.job.description;
    if (![...shorthands, ...instructions].some(({ mnemonic }) => mnemonic === "nop"))
      return undefined;
    const pass = new Pass(this.job, undefined, false);
    pass.read([{ text: "nop", src: this.src }]);
    return pass.sections.segments()[0]?.bytes;
  }

  read(lines: readonly Line[]): void {
    if (++this.depth > DEEPEST) throw new TooLarge("nested macros", DEEPEST, this.src);
    for (let position = 0; position < lines.length;) {
      const line = at(lines, position++);
      this.count(line.src);
      try {
        const [head, ...operands] = this.afterLabels(tokensOf(line));
        if (!head) continue;
        [this.start, this.src] = [this.address, head.src];
        if (BLOCK_ENDS.has(head.text.toLowerCase())) {
          const block = readBlock(lines, position, head);
          position = block.next;
          this.block(head, operands, block.body, block.otherwise);
        } else this.statement(head, operands);
      } catch (error) {
        this.report(diagnosticsOf(error));
      }
    }
    this.depth--;
  }

  private count(src: SourceLocation): void {
    if (++this.statements > MOST_STATEMENTS) throw new TooLarge("statements", MOST_STATEMENTS, src);
  }

  private report(found: readonly Diagnostic[]): void {
    if (this.problems.length < MOST_PROBLEMS) this.problems.push(...found);
  }

  private afterLabels(tokens: readonly Token[]): readonly Token[] {
    let position = 0;
    for (
      let label = tokens[0];
      label && tokens[position + 1]?.text === ":";
      label = tokens[(position += 2)]
    ) {
      if (label.kind !== "name" && !/^\d+$/.test(label.text)) break;
      this.symbols.label(label, this.address);
    }
    return tokens.slice(position);
  }

  private statement(head: Token, operands: readonly Token[]): void {
    const macro = this.macros.get(head.text);
    if (head.kind !== "name")
      refuse("isa-syntax", { expected: "an instruction", found: `"${head.text}"` }, head.src);
    if (operands[0]?.text === "=") {
      const value = this.evaluate(operands.slice(1), head.src);
      if (head.text === ".") this.sections.moveTo(value, head.src);
      else this.symbols.set(head, value);
    } else if (macro) this.read(expandMacro(macro, head, operands, this.statements));
    else if (head.text.startsWith(".")) runDirective(this, head, operands);
    else this.job.encoder.encode(head, operands, this);
  }

  private block(
    { text, src }: Token,
    operands: readonly Token[],
    body: Line[],
    otherwise: Line[],
  ): void {
    const [name, ...rest] = operands;
    const directive = text.toLowerCase();
    if (directive === ".if")
      return this.read(this.evaluate(operands, src) === 0n ? otherwise : body);
    if (directive === ".rept") {
      for (let left = this.evaluate(operands, src); left > 0n; left--) {
        this.count(src);
        this.read(body);
      }
      return;
    }
    if (name?.kind !== "name")
      refuse("isa-syntax", { expected: "a name", found: "there is none" }, src);
    if (directive === ".macro") this.macros.set(name.text, defineMacro(rest, body));
    else this.read(this.symbols.has(name.text) === (directive === ".ifdef") ? body : otherwise);
  }
}

function settle(job: Job, lines: readonly Line[]): Pass {
  let pass: Pass | undefined;
  for (let count = 0; count < MOST_PASSES; count++) {
    pass = new Pass(job, pass, count >= FREE_PASSES);
    try {
      pass.read(lines);
    } catch (error) {
      throw error instanceof TooLarge ? new DesignError([error.diagnostic]) : error;
    }
    if (pass.settled) return pass;
  }
  return refuse("asm-unsettled", {}, lines[0]?.src);
}

/** Throws `DesignError` with every line that is wrong. */
export function assemble(
  description: Description,
  encoder: Encoder,
  source: string,
  options: AssembleOptions,
): ProgramParts {
  const { settings } = description;
  const { file = "program.s", byteOrder = settings.byteOrder } = options;
  const origin = BigInt(options.origin ?? settings.resetAddress);
  const lines = statementsOf(normalizeText(source), file, settings.comment);
  const pass = settle({ description, encoder, origin, byteOrder }, lines);
  if (pass.problems.length > 0) {
    const distinct = new Map(
      pass.problems.map((found) => [JSON.stringify([found.src, found.args]), found]),
    );
    throw new DesignError([...distinct.values()]);
  }
  const segments = pass.sections.segments();
  if (
    segments.some(
      ({ address, bytes }) =>
        address < 0n || address + BigInt(bytes.length - 1) > onesOf(settings.addressWidth),
    )
  ) {
    refuse(
      "isa-limit",
      { what: "bytes of address space needed", most: 2 ** settings.addressWidth },
      lines.at(-1)?.src,
    );
  }
  const symbols = pass.symbols.labels();
  const entry =
    symbols.get("_start") ?? segments.find(({ executable }) => executable)?.address ?? origin;
  return { format: "assembly", segments, symbols, entry, byteOrder, lines: pass.lines };
}
