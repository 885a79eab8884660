import type { SourceLocation } from "@lateen/netlist";
import { onesOf, widthOf } from "../description/model";
import type { Description, Field, Pattern, Register } from "../description/model";
import { Cell, type Access, type Behaviour, type Stop, type Write } from "./effects";
import type { Term, Terms } from "./terms";

/** What is known of an instruction before it runs. */
export interface Situation {
  readonly terms: Terms;
  /** The bits of its word. The rest come from the input `word`. */
  readonly known: Pattern;
  readonly pc?: bigint | undefined;
}

/** The machine as one instruction sees and changes it. */
export class State {
  /** 1 where the statement in hand is reached. */
  guard: Term;
  readonly pc: Term;
  readonly next: Cell;
  private readonly description: Description;
  private readonly terms: Terms;
  private readonly known: Pattern;
  /** By the register, or by the field that chooses it. */
  private readonly cells = new Map<string, { cell: Cell; register: Register; index?: Term }>();
  /** Those to elements that the code chose by number. */
  private readonly numbered: Write[] = [];
  private readonly accesses: Access[] = [];
  private readonly stops: Stop[] = [];

  constructor(description: Description, { terms, known, pc }: Situation) {
    const { addressWidth, instructionWidth } = description.settings;
    this.description = description;
    this.terms = terms;
    this.known = known;
    this.guard = terms.one;
    this.pc = pc === undefined ? terms.input("pc", addressWidth) : terms.constant(pc);
    this.next = new Cell(
      terms,
      terms.unsigned(terms.add(this.pc, instructionWidth / 8), addressWidth),
    );
  }

  get stopCount(): number {
    return this.stops.length;
  }

  field({ pieces }: Pick<Field, "pieces">): Term {
    const { terms, known } = this;
    const word = terms.input("word", this.description.settings.instructionWidth);
    return pieces.reduce((value, { low, width }) => {
      if (low === undefined) return terms.join(value, terms.zero, width);
      const isKnown = ((known.mask >> BigInt(low)) & onesOf(width)) === onesOf(width);
      return terms.join(
        value,
        terms.bits(isKnown ? terms.constant(known.match) : word, low, width),
        width,
      );
    }, terms.zero);
  }

  single(register: Register): Cell {
    return this.cell(register.name, register);
  }

  /** The register that a field chooses, or both of a pair. Two fields never see each other's writes. */
  chosen(field: Field, file: Register): Cell[] {
    const index = this.field(field);
    const second = (): Term => this.terms.unsigned(this.terms.add(index, 1), widthOf(field));
    const indices = field.isPair ? [index, second()] : [index];
    return indices.map((each, half) => this.cell(`${field.name} ${half}`, file, each));
  }

  /** Past the end of the file it reads as 0. */
  readElement(file: Register, number: Term): Term {
    const { terms } = this;
    const { index, exists } = this.locate(file, number);
    let value = terms.register(file, index);
    for (const write of this.numbered) {
      if (write.register !== file || !write.index) continue;
      value = terms.mux(terms.and(write.guard, terms.eq(write.index, index)), write.value, value);
    }
    return terms.mux(exists, value, terms.zero);
  }

  writeElement(file: Register, number: Term, value: Term): void {
    const { index, exists } = this.locate(file, number);
    const guard = this.writable(this.terms.and(this.guard, exists), file, index);
    this.numbered.push({ guard, register: file, index, value });
  }

  /** A load, or a store of `stored`. */
  access(at: Term, bytes: number, stored?: Term): Term {
    const data = stored ?? this.terms.loaded(this.accesses.length, bytes);
    const address = this.terms.unsigned(at, this.description.settings.addressWidth);
    if (this.guard === this.terms.zero) return this.terms.zero;
    this.accesses.push({ guard: this.guard, address, bytes, data, isStore: stored !== undefined });
    return data;
  }

  /** Ends the instruction here, where `when` holds. */
  stop(kind: Stop["kind"], src: SourceLocation, args: Term[] = [], when = this.terms.one): void {
    const { terms } = this;
    const { wordWidth } = this.description.settings;
    const [cause = terms.zero, value = terms.zero] = args.map((arg) =>
      terms.unsigned(arg, wordWidth),
    );
    const guard = terms.and(this.guard, when);
    if (guard !== terms.zero) this.stops.push({ guard, kind, cause, value, src });
    this.guard = terms.and(this.guard, terms.not(when));
  }

  finish(): Behaviour {
    const named = [...this.cells.values()].flatMap(({ cell: { assigned }, register, index }) =>
      assigned
        ? [{ ...assigned, guard: this.writable(assigned.guard, register, index), register, index }]
        : [],
    );
    const writes = [...named, ...this.numbered].filter(({ guard }) => guard !== this.terms.zero);
    // After a stop the next address means nothing.
    return { accesses: this.accesses, writes, stops: this.stops, next: this.next.read(this.guard) };
  }

  private writable(guard: Term, { zero }: Register, index: Term | undefined): Term {
    const { terms } = this;
    if (zero === undefined || !index) return guard;
    return terms.and(guard, terms.not(terms.eq(index, terms.constant(zero))));
  }

  private locate(file: Register, number: Term): { index: Term; exists: Term } {
    const { terms } = this;
    const count = file.elements.length;
    const exists = terms.and(
      terms.lt(terms.constant(-1), number),
      terms.lt(number, terms.constant(count)),
    );
    const width = Math.ceil(Math.log2(count));
    const low = terms.unsigned(number, width);
    return { index: 2 ** width === count ? low : terms.mux(exists, low, terms.zero), exists };
  }

  private cell(key: string, register: Register, index?: Term): Cell {
    let entry = this.cells.get(key);
    if (!entry) {
      entry = { cell: new Cell(this.terms, this.terms.register(register, index)), register, index };
      this.cells.set(key, entry);
    }
    return entry.cell;
  }
}
