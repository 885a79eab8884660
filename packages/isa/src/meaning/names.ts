import { at, type Diagnostic, type SourceLocation } from "@lateen/netlist";
import { widthOf, type Description, type Field, type Register } from "../description/model";
import { refuse } from "../problems";
import type { Expression, ExpressionOf, Routine } from "../pseudocode/syntax";
import { Places, type Place, type Span } from "./places";
import type { State } from "./state";
import type { Term, Terms } from "./terms";
import type { Value, Values } from "./values";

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
const MOST_BYTES = 16;

/** What the names in pseudocode stand for: locals, fields, registers and memory. */
export class Names {
  locals = new Map<string, Value>();
  readonly places: Places;
  private readonly scope: Scope;
  private readonly values: Values;
  /** Evaluates an index or an address. */
  private readonly number: (expression: Expression) => Term;

  constructor(scope: Scope, values: Values, number: (expression: Expression) => Term) {
    this.scope = scope;
    this.values = values;
    this.number = number;
    this.places = new Places(
      values,
      scope.state,
      scope.description.settings.msb0,
      scope.warn !== undefined,
    );
  }

  span({ of, from, to, src }: ExpressionOf<"slice">): Span {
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
  declare(name: string, target: ExpressionOf<"slice">): void {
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

  local(target: Expression): Place {
    if (target.kind !== "name" || GIVEN_NAMES.includes(target.name) || this.fileNamed(target)) {
      return refuse("isa-not-assignable", {}, target.src);
    }
    const { name, src } = target;
    return {
      read: () => this.locals.get(name) ?? refuse("isa-unassigned", { name }, src),
      write: (value) => void this.locals.set(name, value),
    };
  }

  place(target: Expression): Place | undefined {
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

  fileNamed(expression: Expression): Register | undefined {
    const register =
      expression.kind === "name" && this.scope.description.registers.get(expression.name);
    return register && register.isFile ? register : undefined;
  }

  /** The field itself, if the expression is the bare name of one that chooses a register. */
  registerNumber(expression: Expression): Term | undefined {
    const field = expression.kind === "name" ? this.scope.fields.get(expression.name) : undefined;
    return field?.file ? this.scope.state.field(field) : undefined;
  }

  /** The names that cannot be assigned to. */
  given({ name, src }: ExpressionOf<"name">): Value {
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
