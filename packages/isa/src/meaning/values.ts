import type { SourceLocation } from "@lateen/netlist";
import { onesOf } from "../description/model";
import { refuse } from "../problems";
import { bitsFor, valueOf, type Term, type Terms } from "./terms";

/** A bit string, whose term is its unsigned value, or else an integer, which has no width. */
export interface Typed {
  readonly term: Term;
  readonly width?: number | undefined;
}

/**
 * What a name or an expression holds. Branches can give a name different widths, so there is one
 * variant for each, with the condition under which it holds. The conditions exclude each other.
 */
export type Value = readonly (Typed & { readonly when: Term })[];

export const WIDEST = 4096;

/** The typing rules of the pseudocode. */
export class Values {
  readonly terms: Terms;
  private readonly wordWidth: number;

  constructor(terms: Terms, wordWidth: number) {
    this.terms = terms;
    this.wordWidth = wordWidth;
  }

  of(term: Term, width?: number): Value {
    return [{ term, width, when: this.terms.one }];
  }

  /** Joins variants of one width. */
  gather(variants: Value): Value {
    const { terms } = this;
    const byWidth = new Map<number | undefined, Value[number]>();
    for (const variant of variants) {
      if (variant.when === terms.zero) continue;
      const { term, width, when } = variant;
      const other = byWidth.get(width);
      const both = other && {
        term: terms.mux(other.when, other.term, term),
        when: terms.or(other.when, when),
      };
      byWidth.set(width, { ...variant, ...both });
    }
    const [only = variants[0], ...others] = byWidth.values();
    return only && others.length === 0 ? this.of(only.term, only.width) : [...byWidth.values()];
  }

  choose(condition: Term, yes: Value, no: Value): Value {
    if (yes === no) return yes;
    const [a, b] = [yes[0], no[0]];
    if (a && b && yes.length + no.length === 2 && a.width === b.width) {
      return this.of(this.terms.mux(condition, a.term, b.term), a.width);
    }
    const under = (value: Value, holds: Term): Value =>
      value.map((variant) => ({ ...variant, when: this.terms.and(holds, variant.when) }));
    return this.gather([...under(yes, condition), ...under(no, this.terms.not(condition))]);
  }

  /** Applies a rule to every combination of variants. */
  map(values: readonly Value[], rule: (...operands: Typed[]) => Typed): Value {
    if (values.every((value) => value.length === 1)) {
      const { term, width } = rule(...values.map((value) => value[0] as Typed));
      return this.of(term, width);
    }
    let combinations = [{ operands: [] as Typed[], when: this.terms.one }];
    for (const value of values) {
      combinations = combinations.flatMap(({ operands, when }) =>
        value.map((next) => ({
          operands: [...operands, next],
          when: this.terms.and(when, next.when),
        })),
      );
    }
    return this.gather(combinations.map(({ operands, when }) => ({ ...rule(...operands), when })));
  }

  /** As a number, with bit strings unsigned. */
  number(value: Value): Term {
    const [first] =
      value.length === 1
        ? value
        : this.gather(value.map((variant) => ({ ...variant, width: undefined })));
    return first?.term ?? this.terms.zero;
  }

  truth(value: Value): Term {
    const term = this.number(value);
    return this.terms.not(this.terms.eq(term, this.terms.zero));
  }

  signed({ term, width }: Typed): Term {
    return width === undefined ? term : this.terms.signed(term, width);
  }

  cut(term: Term, width: number | undefined): Typed {
    return { term: width === undefined ? term : this.terms.unsigned(term, width), width };
  }

  /** A count or a width, which must be known once the instruction's opcode is. */
  size(term: Term, what: string, src: SourceLocation): number {
    const known = valueOf(term) ?? refuse("isa-not-constant", { what }, src);
    if (known < 0n || known > WIDEST)
      refuse("isa-size", { what, size: String(known), most: WIDEST }, src);
    return Number(known);
  }

  widthOf({ width }: Typed, use: string, src: SourceLocation): number {
    return width ?? refuse("isa-no-width", { use }, src);
  }

  complement({ term, width }: Typed): Typed {
    const ones = this.terms.constant(width === undefined ? -1n : onesOf(width));
    return { term: this.terms.binary("xor", term, ones), width };
  }

  binary(operator: string, a: Typed, b: Typed, src: SourceLocation): Typed {
    const { terms } = this;
    switch (operator) {
      case "+":
        return { term: terms.add(a.term, b.term) };
      case "-":
        return { term: terms.binary("sub", a.term, b.term) };
      case "*":
        return { term: terms.binary("mul", a.term, b.term) };
      case "/":
      case "%":
        return this.cut(terms.binary(operator === "/" ? "div" : "rem", a.term, b.term), a.width);
      case "<<":
      case ">>":
        return this.shift(operator, a, b.term, src);
      case "||": {
        const low = this.widthOf(b, "joined", src);
        const width = this.widthOf(a, "joined", src) + low;
        return { term: terms.join(a.term, b.term, low), width };
      }
      case "&":
      case "|":
      case "^": {
        const [x, y] = this.atWider(a, b);
        const op = operator === "&" ? "and" : operator === "|" ? "or" : "xor";
        return { term: terms.binary(op, x.term, y.term), width: x.width };
      }
      default:
        return { term: this.compare(operator, a, b), width: 1 };
    }
  }

  /** An amount that is negative counts as 0, and none goes further than the value is wide. */
  private shift(operator: string, a: Typed, by: Term, src: SourceLocation): Typed {
    const { terms } = this;
    const reach = a.width ?? (operator === ">>" ? bitsFor(a.term) : undefined);
    if (reach === undefined && by.max > WIDEST) {
      refuse(
        "isa-size",
        { what: "the shift of an integer", size: String(by.max), most: WIDEST },
        src,
      );
    }
    const amount = this.clamp(by, reach ?? WIDEST);
    return this.cut(terms.binary(operator === "<<" ? "shl" : "shr", a.term, amount), a.width);
  }

  /** The nearest value from 0 to `highest`. */
  clamp(term: Term, highest: number): Term {
    const { terms } = this;
    if (term.min >= 0n && term.max <= highest) return term;
    const limit = terms.constant(highest);
    const within = terms.unsigned(term, bitsFor(limit));
    return terms.mux(
      terms.lt(term, terms.zero),
      terms.zero,
      terms.mux(terms.lt(limit, term), limit, within),
    );
  }

  private atWider(a: Typed, b: Typed, fallback?: number): [Typed, Typed] {
    const width =
      (a.width ?? b.width) === undefined ? fallback : Math.max(a.width ?? 0, b.width ?? 0);
    return [this.cut(a.term, width), this.cut(b.term, width)];
  }

  private compare(operator: string, a: Typed, b: Typed): Term {
    const { terms } = this;
    if (operator === "=" || operator === "!=") {
      const [x, y] = this.atWider(a, b);
      const equal = terms.eq(x.term, y.term);
      return operator === "=" ? equal : terms.not(equal);
    }
    // Two integers compare at the machine's width, unless neither can be negative.
    const fallback = a.term.min < 0n || b.term.min < 0n ? this.wordWidth : undefined;
    const [first, second] = this.atWider(a, b, fallback);
    const unsigned = operator.endsWith("u");
    const [x, y] = unsigned ? [first.term, second.term] : [this.signed(a), this.signed(b)];
    const less = operator.startsWith("<");
    if (operator.includes("=")) return terms.not(less ? terms.lt(y, x) : terms.lt(x, y));
    return less ? terms.lt(x, y) : terms.lt(y, x);
  }
}
