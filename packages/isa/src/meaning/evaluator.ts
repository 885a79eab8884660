import { at } from "@lateen/netlist";
import { onesOf } from "../description/model";
import { problem, refuse } from "../problems";
import type { Expression, ExpressionOf } from "../pseudocode/syntax";
import { builtinNamed } from "./builtins";
import { Names, type Scope } from "./names";
import { valueOf, type Term } from "./terms";
import { Values, WIDEST, type Value } from "./values";

/** The calls that have effects, with their least and greatest number of arguments. */
export const EFFECT_CALLS = new Map<string, readonly [number, number]>([
  ["MEM", [2, 2]],
  ["SPR", [1, 1]],
  ["TRAP", [0, 2]],
  ["HALT", [0, 0]],
  ["NOTHING", [0, 0]],
  ["random", [0, 1]],
]);
const HUGE = 1n << BigInt(WIDEST);
const HUGE_NEGATIVE = -HUGE;
/** The simulator's compiler follows operands by recursion. */
const DEEPEST = 1200;

/** Gives expressions their values. */
export class Evaluator {
  readonly values: Values;
  readonly names: Names;
  private readonly scope: Scope;

  constructor(scope: Scope) {
    const { wordWidth } = scope.description.settings;
    this.scope = scope;
    this.values = new Values(scope.terms, wordWidth);
    this.names = new Names(scope, this.values, (expression) => this.number(expression));
  }

  value(expression: Expression): Value {
    const value = this.compute(expression);
    for (const { term, width } of value) {
      if (term.depth > DEEPEST) {
        refuse("isa-limit", { what: "operations in a row", most: DEEPEST }, expression.src);
      }
      if ((width ?? 0) > WIDEST || term.max > HUGE || term.min < HUGE_NEGATIVE) {
        refuse("isa-limit", { what: "bits in a value", most: WIDEST }, expression.src);
      }
    }
    return value;
  }

  number(expression: Expression): Term {
    return this.values.number(this.value(expression));
  }

  assign(target: Expression, source: Expression): void {
    const value = this.value(source);
    if (target.kind === "slice" && target.of.kind === "name")
      this.names.declare(target.of.name, target);
    const place = this.names.place(target) ?? this.names.local(target);
    if (place.register?.isInput) refuse("isa-not-assignable", {}, target.src);
    const { width } = place;
    const built = source.kind === "brackets" ? source.inner : source;
    const joins = built.kind === "binary" && built.operator === "||";
    if (
      width !== undefined &&
      value.every((variant) => (variant.width ?? 0) > width) &&
      (joins || built.kind === "slice")
    ) {
      const given = at(value, 0).width ?? 0;
      this.scope.warn?.(problem("isa-truncated", { given, width }, { src: target.src }));
    }
    place.write(value);
  }

  /** `=` or `!=`, which refuse a number that the left side is too narrow ever to be. */
  equal(left: Value, right: Expression, operator = "="): Value {
    const { src } = right;
    return this.values.map([left, this.value(right)], (a, b) => {
      if (right.kind === "number" && a.width !== undefined && right.value > onesOf(a.width)) {
        refuse(
          "isa-too-wide",
          { value: String(right.value), name: "the other side", width: a.width },
          src,
        );
      }
      return this.values.binary(operator, a, b, src);
    });
  }

  /** Gives nothing for a call that has no result. */
  call(call: ExpressionOf<"call">): Value | undefined {
    const { values, scope } = this;
    const { terms, state, description } = scope;
    const { name, args, src } = call;
    const routine = description.routines.get(name);
    if (routine)
      return scope.runRoutine(
        routine,
        args.map((arg) => this.value(arg)),
        src,
      );
    const builtin = builtinNamed(name);
    if (builtin) {
      const site = { values, terms, wordWidth: description.settings.wordWidth, src };
      const operands = args.map((arg) => this.value(arg));
      return values.map(operands, (a, b = a) => builtin.apply(site, a, b));
    }
    if (name === "TRAP")
      state.stop(
        "trap",
        src,
        args.map((arg) => this.number(arg)),
      );
    else if (name === "HALT") state.stop("halt", src);
    else if (name === "see" || name === "random") state.stop("unmodelled", src);
    else if (name !== "NOTHING") return this.names.place(call)?.read();
    return name === "random" ? values.of(terms.zero) : undefined;
  }

  private compute(expression: Expression): Value {
    const { values } = this;
    const { terms } = values;
    const { src } = expression;
    switch (expression.kind) {
      case "number":
        return values.of(terms.constant(expression.value), expression.width);
      case "name":
        return this.names.place(expression)?.read() ?? this.names.given(expression);
      case "brackets":
        return this.registerOrZero(expression.inner) ?? this.value(expression.inner);
      case "call":
        return this.call(expression) ?? refuse("isa-no-result", { name: expression.name }, src);
      case "slice":
        return this.slice(expression);
      case "repeat": {
        const count = values.size(this.number(expression.count), "a count", src);
        return values.map([this.value(expression.bits)], ({ term, width = 1 }) => {
          if (term.min < 0n || term.max > onesOf(width))
            refuse("isa-no-width", { use: "repeated" }, src);
          const total = values.size(terms.constant(width * count), "a width", src);
          if (width === 1)
            return {
              term: terms.mux(term, terms.constant(onesOf(total)), terms.zero),
              width: total,
            };
          const copies = Array.from({ length: count }, () => term);
          return {
            term: copies.reduce((high, low) => terms.join(high, low, width), terms.zero),
            width: total,
          };
        });
      }
      case "unary":
        return values.map([this.value(expression.operand)], (a) =>
          expression.operator === "¬"
            ? values.complement(a)
            : { term: terms.binary("sub", terms.zero, a.term) },
        );
      case "binary":
        return this.binary(expression);
      case "choice":
        return this.choice(expression);
    }
  }

  private binary({ operator, left, right, src }: ExpressionOf<"binary">): Value {
    if (operator !== "=" && operator !== "!=") {
      const operands = [this.value(left), this.value(right)];
      return this.values.map(operands, (a, b) => this.values.binary(operator, a, b, src));
    }
    // In Power's manual, `RA = 0` asks about the field.
    const isZero = right.kind === "number" && right.value === 0n;
    const number =
      isZero && this.scope.description.settings.power ? this.names.registerNumber(left) : undefined;
    return this.equal(number ? this.values.of(number) : this.value(left), right, operator);
  }

  /** Only the chosen side has its effects. */
  private choice(expression: ExpressionOf<"choice">): Value {
    const { terms, state } = this.scope;
    const condition = this.values.truth(this.value(expression.condition));
    const known = valueOf(condition);
    if (known !== undefined) return this.value(known ? expression.yes : expression.no);
    const before = state.guard;
    const side = (holds: Term, source: Expression): [Value, Term, boolean] => {
      const entry = (state.guard = terms.and(before, holds));
      return [this.value(source), state.guard, state.guard === entry];
    };
    const [yes, afterYes, yesGoesOn] = side(condition, expression.yes);
    const [no, afterNo, noGoesOn] = side(terms.not(condition), expression.no);
    state.guard = yesGoesOn && noGoesOn ? before : terms.or(afterYes, afterNo);
    return this.values.choose(condition, yes, no);
  }

  private slice(slice: ExpressionOf<"slice">): Value {
    const { of, from, to } = slice;
    const whole =
      from.kind === "number" && from.value === 0n && to?.kind === "number" && to.value === 63n;
    const number =
      whole && this.scope.countsRegisters() ? this.names.registerNumber(of) : undefined;
    if (number) return this.values.of(number);
    if (this.names.fileNamed(of))
      return (this.names.place(slice) ?? this.names.local(slice)).read();
    const value = this.value(of);
    const span = this.names.span(slice);
    return this.values.map([value], (each) => this.names.places.extract(each, span));
  }

  /** `(RA|0)` */
  private registerOrZero(inner: Expression): Value | undefined {
    if (inner.kind !== "binary" || inner.operator !== "|") return undefined;
    const number = this.names.registerNumber(inner.left);
    if (!number || inner.right.kind !== "number" || inner.right.value !== 0n) return undefined;
    const { terms } = this.scope;
    return this.values.map([this.value(inner.left)], ({ term, width }) => ({
      term: terms.mux(terms.eq(number, terms.zero), terms.zero, term),
      width,
    }));
  }
}
