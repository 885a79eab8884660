import type { SourceLocation } from "@lateen/netlist";
import { onesOf } from "../description/model";
import type { Term, Terms } from "./terms";
import type { Typed, Values } from "./values";

interface Site {
  readonly values: Values;
  readonly terms: Terms;
  readonly wordWidth: number;
  readonly src: SourceLocation;
}

export interface Builtin {
  readonly arity: number;
  apply(site: Site, a: Typed, b: Typed): Typed;
}

function rotate64({ terms }: Site, value: Term, amount: Term): Typed {
  const [bits, by] = [terms.unsigned(value, 64), terms.unsigned(amount, 6)];
  const wrapped = terms.binary("shr", bits, terms.binary("sub", terms.constant(64), by));
  return { term: terms.or(terms.unsigned(terms.binary("shl", bits, by), 64), wrapped), width: 64 };
}

/** Ones from bit `first` to bit `last`, counted from the most significant, wrapping round. */
function mask({ terms }: Site, first: Term, last: Term): Typed {
  const [from, to] = [terms.unsigned(first, 6), terms.unsigned(last, 6)];
  const ones = terms.constant(onesOf(64));
  const onward = terms.binary("shr", ones, from);
  const upTo = terms.binary("xor", terms.binary("shr", ones, terms.add(to, 1)), ones);
  const term = terms.mux(terms.lt(to, from), terms.or(onward, upTo), terms.and(onward, upTo));
  return { term, width: 64 };
}

function signedOperation(op: "mul" | "div" | "rem", factor: number): Builtin {
  return {
    arity: 2,
    apply: ({ values, terms }, a, b) =>
      values.cut(terms.binary(op, values.signed(a), values.signed(b)), a.width && factor * a.width),
  };
}

const BUILTINS: Record<string, Builtin> = {
  EXTSXL: {
    arity: 2,
    apply: ({ values, terms, wordWidth, src }, a, b) =>
      values.cut(terms.signed(a.term, values.size(b.term, "a width", src)), wordWidth),
  },
  MULS: signedOperation("mul", 2),
  DIVS: signedOperation("div", 1),
  MODS: signedOperation("rem", 1),
  ROTL64: { arity: 2, apply: (site, a, b) => rotate64(site, a.term, b.term) },
  ROTL32: {
    arity: 2,
    apply(site, a, b) {
      const half = site.terms.unsigned(a.term, 32);
      return rotate64(site, site.terms.join(half, half, 32), b.term);
    },
  },
  MASK: { arity: 2, apply: (site, a, b) => mask(site, a.term, b.term) },
  MASK32: {
    arity: 2,
    apply: (site, a, b) => mask(site, site.terms.add(a.term, 32), site.terms.add(b.term, 32)),
  },
  length: {
    arity: 1,
    apply: ({ values, terms, src }, a) => ({
      term: terms.constant(values.widthOf(a, "measured", src)),
    }),
  },
  undefined: { arity: 1, apply: (_, a) => a },
};

export const BUILTIN_NAMES = [...Object.keys(BUILTINS), "EXTS", "EXTZ"];

/** The functions without effects. `EXTS` and `EXTZ` may end in any width, as in `EXTS64`. */
export function builtinNamed(name: string): Builtin | undefined {
  if (Object.hasOwn(BUILTINS, name)) return BUILTINS[name];
  const [, kind, digits] = /^EXT([SZ])([1-9]\d{0,2})?$/.exec(name) ?? [];
  if (!kind) return undefined;
  const width = digits ? Number(digits) : undefined;
  return {
    arity: 1,
    apply: ({ values }, a) => values.cut(kind === "S" ? values.signed(a) : a.term, width),
  };
}
