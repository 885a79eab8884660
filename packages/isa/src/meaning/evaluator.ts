import { at, type Diagnostic, type SourceLocation } from "@lateen/netlist";
import { onesOf, widthOf, type Description, type Field, type Register } from "../description/model";
import { problem, refuse } from "../problems";
import type { Expression, ExpressionOf, Routine } from "../pseudocode/syntax";
import { builtinNamed } from "./builtins";
import { Places, type Place, type Span } from "./places";
import type { State } from "./state";
import { valueOf, type Term, type Terms } from "./terms";
import { Values, WIDEST, type Value } from "./values";

export interface Scope {
  readonly description: Description;
  readonly fields: ReadonlyMap<string, Field>;
  readonly terms: Terms;
  readonly state: State;
  /** Takes warnings. It is there only while the description is being checked. */
  readonly warn?: ((warning: Diagnostic) => void) | undefined;
  /** `RT[0:63]` means the register's number, as it does in code that goes on to `GPR(r)`. */
  countsRegisters(): boolean;
  runRoutine(routine: Routine, args: Value[], src: SourceLocation): Value | undefined;
}

export const GIVEN_NAMES = [
  "XLEN",
  "CIA",
  "NIA",
  "INSTRUCTION",
  "RETIRED",
  "mode_is_64bit",
  "None",
];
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
const MOST_BYTES = 16;
/** The simulator's compiler follows operands by recursion. */
const DEEPEST = 1200;

/** Gives expressions their values. */
export class Evaluator {
  locals = new Map<string, Value>();
  readonly values: Values;
  private readonly places: Places;
  private readonly scope: Scope;

  constructor(scope: Scope) {
    const { wordWidth, msb0 } = scope.description.settings;
    this.scope = scope;
    this.values = new Values(scope.terms, wordWidth);
    this.places = new Places(this.values, scope.state, msb0, scope.warn !== undefined);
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
    if (target.kind === "slice" && target.of.kind === "name") this.declare(target.of.name, target);
    const place = this.place(target) ?? this.local(target);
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
    else if (name !== "NOTHING") return this.place(call)?.read();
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
        return this.place(expression)?.read() ?? this.given(expression);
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
      isZero && this.scope.description.settings.power ? this.registerNumber(left) : undefined;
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
    const number = whole && this.scope.countsRegisters() ? this.registerNumber(of) : undefined;
    if (number) return this.values.of(number);
    if (this.fileNamed(of)) return (this.place(slice) ?? this.local(slice)).read();
    const value = this.value(of);
    const span = this.span(slice);
    return this.values.map([value], (each) => this.places.extract(each, span));
  }

  private span({ of, from, to, src }: ExpressionOf<"slice">): Span {
    const { registers, flags } = this.scope.description;
    const base = of.kind === "brackets" ? of.inner : of;
    const register =
      base.kind === "name" && !this.locals.has(base.name) ? registers.get(base.name) : undefined;
    // In `XER[SO]` a flag's name is its position.
    const position = (index: Expression): Term => {
      const flag = index.kind === "name" ? flags.get(index.name) : undefined;
      return flag && flag.register === register
        ? this.scope.terms.constant(flag.bit)
        : this.number(index);
    };
    const first = position(from);
    return { from: first, to: to ? position(to) : first, firstBit: register?.firstBit ?? 0, src };
  }

  /** An assignment to bits of a new name makes a local just wide enough for them. */
  private declare(name: string, target: ExpressionOf<"slice">): void {
    if (this.fileNamed(target.of) || this.place(target.of)) return;
    const { from, to } = this.span(target);
    const top = this.scope.description.settings.msb0 ? to : from;
    const width = this.values.size(
      this.scope.terms.add(top, 1),
      `the width of ${name}`,
      target.src,
    );
    this.locals.set(name, this.values.of(this.scope.terms.zero, width));
  }

  private local(target: Expression): Place {
    if (target.kind !== "name" || GIVEN_NAMES.includes(target.name) || this.fileNamed(target)) {
      return refuse("isa-not-assignable", {}, target.src);
    }
    const { name, src } = target;
    return {
      read: () => this.locals.get(name) ?? refuse("isa-unassigned", { name }, src),
      write: (value) => void this.locals.set(name, value),
    };
  }

  private place(target: Expression): Place | undefined {
    const { places } = this;
    const { state, description } = this.scope;
    if (target.kind === "brackets") return this.place(target.inner);
    if (target.kind === "name") return this.named(target);
    if (target.kind === "slice") {
      const file = this.fileNamed(target.of);
      if (file) return target.to ? undefined : this.element(file, target.from);
      const base = this.place(target.of);
      return base && { ...places.slice(base, this.span(target)), register: base.register };
    }
    if (target.kind !== "call") return undefined;
    const { name, args, src } = target;
    const file = description.registers.get(name);
    if (file?.isFile) return this.element(file, at(args, 0));
    if (name === "SPR")
      return places.numbered([...description.registers.values()], this.number(at(args, 0)), src);
    if (name !== "MEM") return undefined;
    const address = this.number(at(args, 0));
    const bytes = this.values.size(this.number(at(args, 1)), "the size of an access", src);
    if (bytes < 1 || bytes > MOST_BYTES) {
      refuse(
        "isa-size",
        { what: "the size of an access", size: String(bytes), most: MOST_BYTES },
        src,
      );
    }
    return places.fixed(
      8 * bytes,
      () => state.access(address, bytes),
      (data) => state.access(address, bytes, data),
    );
  }

  private named(target: ExpressionOf<"name">): Place | undefined {
    const { places } = this;
    const { state, description, fields, terms } = this.scope;
    const { name, src } = target;
    if (this.locals.has(name)) return this.local(target);
    if (name === "NIA") return places.ofCells([state.next], description.settings.addressWidth);
    const field = fields.get(name);
    if (field?.file) return places.ofCells(state.chosen(field, field.file), field.file.width);
    const flag = description.flags.get(name);
    const register = flag?.register ?? description.registers.get(name);
    if (!register || register.isFile) return undefined;
    const whole = places.ofCells([state.single(register)], register.width, register);
    if (!flag) return whole;
    const bit = terms.constant(flag.bit);
    return {
      ...places.slice(whole, { from: bit, to: bit, firstBit: register.firstBit, src }),
      register,
    };
  }

  private element(file: Register, index: Expression): Place {
    const { state } = this.scope;
    const number = this.registerNumber(index) ?? this.number(index);
    const write = (term: Term): void => state.writeElement(file, number, term);
    return this.places.fixed(file.width, () => state.readElement(file, number), write);
  }

  private fileNamed(expression: Expression): Register | undefined {
    const register =
      expression.kind === "name" && this.scope.description.registers.get(expression.name);
    return register && register.isFile ? register : undefined;
  }

  /** The field itself, if the expression is the bare name of one that chooses a register. */
  private registerNumber(expression: Expression): Term | undefined {
    const field = expression.kind === "name" ? this.scope.fields.get(expression.name) : undefined;
    return field?.file ? this.scope.state.field(field) : undefined;
  }

  /** `(RA|0)` */
  private registerOrZero(inner: Expression): Value | undefined {
    if (inner.kind !== "binary" || inner.operator !== "|") return undefined;
    const number = this.registerNumber(inner.left);
    if (!number || inner.right.kind !== "number" || inner.right.value !== 0n) return undefined;
    const { terms } = this.scope;
    return this.values.map([this.value(inner.left)], ({ term, width }) => ({
      term: terms.mux(terms.eq(number, terms.zero), terms.zero, term),
      width,
    }));
  }

  /** The names that cannot be assigned to. */
  private given({ name, src }: ExpressionOf<"name">): Value {
    const { values } = this;
    const { terms, state, fields, description } = this.scope;
    const { wordWidth, addressWidth, instructionWidth: width } = description.settings;
    const field = fields.get(name);
    if (field) return values.of(state.field(field), widthOf(field));
    if (name === "XLEN") return values.of(terms.constant(wordWidth));
    if (name === "CIA") return values.of(state.pc, addressWidth);
    if (name === "INSTRUCTION")
      return values.of(state.field({ pieces: [{ low: 0, width }] }), width);
    if (name === "RETIRED") return values.of(terms.input("retired", 64), 64);
    if (name === "mode_is_64bit") return values.of(terms.constant(Number(wordWidth === 64)), 1);
    return name === "None" ? values.of(terms.zero) : refuse("isa-unassigned", { name }, src);
  }
}
