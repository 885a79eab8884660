// The parts of a machine that pseudocode can both read and assign to.
import type { SourceLocation } from "@lateen/netlist";
import { onesOf, type Register } from "../description/model";
import { refuse } from "../problems";
import type { Cell } from "./effects";
import type { State } from "./state";
import { valueOf, type Term } from "./terms";
import type { Typed, Value, Values } from "./values";

export interface Place {
  /** None for a local, which takes a value as it is. */
  readonly width?: number | undefined;
  readonly register?: Register | undefined;
  read(): Value;
  write(value: Value): void;
}

/** Bits of a value, as the description numbers them. */
export interface Span {
  readonly from: Term;
  readonly to: Term;
  readonly firstBit: number;
  readonly src: SourceLocation;
}

export class Places {
  private readonly values: Values;
  private readonly state: State;
  private readonly msb0: boolean;
  /** Bits that are never there are an error. Once fields are known, such bits just read as 0. */
  private readonly strict: boolean;

  constructor(values: Values, state: State, msb0: boolean, strict: boolean) {
    this.values = values;
    this.state = state;
    this.msb0 = msb0;
    this.strict = strict;
  }

  /** A place of a fixed width, to which a value is cut or extended. */
  fixed(width: number, read: () => Term, write: (term: Term) => void, register?: Register): Place {
    const { values } = this;
    return {
      width,
      register,
      read: () => values.of(read(), width),
      write: (value) => write(values.terms.unsigned(values.number(value), width)),
    };
  }

  /** Cells side by side, the first the most significant. */
  ofCells(cells: readonly Cell[], width: number, register?: Register): Place {
    const { state } = this;
    const { terms } = this.values;
    const read = (): Term =>
      cells.reduce((high, cell) => terms.join(high, cell.read(state.guard), width), terms.zero);
    const write = (term: Term): void =>
      cells.forEach((cell, index) => {
        cell.write(state.guard, terms.bits(term, width * (cells.length - 1 - index), width));
      });
    return this.fixed(width * cells.length, read, write, register);
  }

  /** `SPR(n)`. A number that no register has stops the machine. */
  numbered(registers: readonly Register[], number: Term, src: SourceLocation): Place {
    const { values, state } = this;
    const { terms } = values;
    const options = registers
      .map((register) => ({
        register,
        when: terms.eq(number, terms.constant(register.number ?? -1)),
      }))
      .filter(({ register, when }) => register.number !== undefined && when !== terms.zero);
    const exists = options.reduce((any, { when }) => terms.or(any, when), terms.zero);
    state.stop("unmodelled", src, [], terms.not(exists));
    const variantOf = ({ register, when }: (typeof options)[number]): Value[number] => ({
      term: state.single(register).read(state.guard),
      width: register.width,
      when,
    });
    return {
      read: () =>
        options.length > 0 ? values.gather(options.map(variantOf)) : values.of(terms.zero, 1),
      write(value) {
        for (const { register, when } of options) {
          const term = terms.unsigned(values.number(value), register.width);
          state.single(register).write(terms.and(state.guard, when), term);
        }
      },
    };
  }

  widthOf({ from, to, src }: Span): number {
    const { terms } = this.values;
    const distance = this.msb0 ? terms.binary("sub", to, from) : terms.binary("sub", from, to);
    if (distance.max < 0n) refuse("isa-backwards", { first: this.msb0 ? "lower" : "higher" }, src);
    return this.values.size(terms.add(distance, 1), "the width of a slice", src);
  }

  extract(whole: Typed, span: Span): Typed {
    const { terms } = this.values;
    const { low, width, fits } = this.locate(whole, span);
    const part = terms.unsigned(terms.binary("shr", whole.term, low), width);
    return { term: terms.mux(fits, part, terms.zero), width };
  }

  slice(base: Place, span: Span): Place {
    const { values } = this;
    const width = this.widthOf(span);
    const read = (): Term =>
      values.number(values.map([base.read()], (whole) => this.extract(whole, span)));
    const write = (part: Term): void =>
      base.write(values.map([base.read()], (whole) => this.insert(whole, span, part)));
    return this.fixed(width, read, write);
  }

  private insert(whole: Typed, span: Span, part: Term): Typed {
    const { terms } = this.values;
    const { low, width, fits } = this.locate(whole, span);
    const known = valueOf(low);
    let changed: Term;
    if (known === undefined) {
      const hole = terms.binary("shl", terms.constant(onesOf(width)), low);
      const kept = terms.and(whole.term, terms.binary("xor", hole, terms.constant(-1)));
      changed = terms.or(kept, terms.binary("shl", part, low));
    } else {
      const above = terms.binary("shr", whole.term, terms.add(low, width));
      const below = terms.unsigned(whole.term, Number(known));
      changed = terms.join(terms.join(above, part, width), below, Number(known));
    }
    return this.values.cut(terms.mux(fits, changed, whole.term), whole.width);
  }

  /** Where a span's least significant bit is, counted from the value's. */
  private locate(whole: Typed, span: Span): { low: Term; width: number; fits: Term } {
    const { values } = this;
    const { terms } = values;
    const { from, to, firstBit: first, src } = span;
    const total = values.widthOf(whole, "sliced", src);
    const width = this.widthOf(span);
    const last = first + total - 1;
    const low = this.msb0 ? terms.binary("sub", terms.constant(last), to) : terms.add(to, -first);
    const fits = terms.and(
      terms.lt(terms.constant(-1), low),
      terms.lt(low, terms.constant(total - width + 1)),
    );
    if (this.strict && (fits === terms.zero || width > total)) {
      const outside = [from.min, to.min, from.max, to.max].find((bit) => bit < first || bit > last);
      refuse("isa-bit-range", { bit: String(outside), first, last }, src);
    }
    return { low: values.clamp(low, Math.max(0, total - width)), width, fits };
  }
}
