// The registers, and the logic of every instruction, chosen by the work in hand.
import {
  cat,
  component,
  enumeration,
  mux,
  range,
  signed,
  type Module,
  type Value,
} from "@lateen/hdl-core";
import { at } from "@lateen/netlist";
import { onesOf, type Register } from "../description/model";
import type { Stop } from "../meaning/effects";
import { bitsFor, type Term } from "../meaning/terms";
import { Logic } from "./logic";
import { writesTo, type Plan, type Step, type Work } from "./plan";

/** What a step is. `skip` is an access whose condition does not hold. */
export const StepKind = enumeration(["none", "skip", "load", "store", "mul", "div", "rem"]);
const KIND = { skip: 1, load: 2, store: 3, mul: 4, div: 5, rem: 6 };

export interface WritePort {
  readonly enable: Value;
  readonly index: Value;
  readonly value: Value;
}

const indexWidth = ({ elements }: Register): number => Math.ceil(Math.log2(elements.length));

/** Drives signals with what each work gives them. Works that give the same term share a case. */
function chooser(m: Module, plan: Plan, work: Value, logic: Logic) {
  return (target: Value, termOf: (each: Work) => Term | undefined): void => {
    const users = new Map<Term, number[]>();
    [...plan.works.values()].forEach((each, number) => {
      const term = termOf(each);
      if (term && term !== plan.terms.zero) users.set(term, [...(users.get(term) ?? []), number]);
    });
    if (users.size === 0) return m.comb(target, 0);
    const cases = m.switch(work);
    for (const [term, numbers] of users) {
      const value = logic.of(term);
      cases.case(numbers, () => m.comb(target, value.resize(target.width)));
    }
  };
}

/** The bus has the byte of the lowest address in its lowest lane. */
function inLanes(plan: Plan, data: Term, bytes: number): Term {
  const { terms } = plan;
  if (plan.description.settings.byteOrder === "little") return data;
  const parts = Array.from({ length: bytes }, (_, index) => terms.bits(data, 8 * index, 8));
  return parts.reduce((high, low) => terms.join(high, low, 8));
}

function stepSignals(plan: Plan, step: Step): Record<"kind" | "a" | "b" | "mask" | "slot", Term> {
  const { terms } = plan;
  if ("serial" in step) {
    const { op, args } = step.serial;
    const [kind, slot] = [KIND[op as "mul"], plan.holders.get(step.serial) ?? 0];
    return {
      kind: terms.constant(kind),
      a: at(args, 0),
      b: at(args, 1),
      mask: terms.zero,
      slot: terms.constant(slot),
    };
  }
  const { guard, address, data, bytes, isStore } = step.access;
  return {
    kind: terms.mux(
      guard,
      terms.constant(isStore ? KIND.store : KIND.load),
      terms.constant(KIND.skip),
    ),
    a: address,
    b: isStore ? inLanes(plan, data, bytes) : terms.zero,
    mask: terms.constant(onesOf(bytes)),
    slot: terms.constant(step.number),
  };
}

export const Datapath = component("datapath", (m, plan: Plan) => {
  const { terms, description } = plan;
  const { wordWidth, addressWidth, instructionWidth, byteOrder } = description.settings;
  const operandWidth = Math.max(addressWidth, 8 * plan.bytes, plan.serialWidth) + 1;
  const work = m.input(enumeration([...plan.works.keys()]));
  const word = m.input(instructionWidth);
  const pc = m.input(addressWidth);
  /** Makes the work's writes, once its steps are done. */
  const commit = m.input(1);
  /** Where instructions are counted, `retires` says that one has ended without a trap. */
  const counter: { retires?: Value } = {};
  const step = {
    number: m.input(range(plan.steps + 2)),
    kind: m.output(StepKind),
    a: m.output(signed(operandWidth)),
    b: m.output(signed(operandWidth)),
    mask: m.output(plan.bytes),
    /** Which access of the instruction it is, or which register takes its result. */
    slot: m.output(2),
    done: m.input(1),
    result: m.input(Math.max(8 * plan.bytes, 2 * plan.serialWidth + 1)),
  };
  const next = m.output(addressWidth);
  const traps = m.output(1);
  const halts = m.output(1);
  /** It halts because it was told to, and not because something went wrong. */
  const rests = m.output(1);

  const made = new Map<string, Value>();
  /** A register that is made only if something reads it. */
  const kept = (name: string, width: number, update: (register: Value) => void): Value => {
    const known = made.get(name);
    if (known) return known;
    const register = m.signal(width, { name });
    made.set(name, register);
    updates.push(() => update(register));
    return register;
  };
  const updates: (() => void)[] = [];
  const result = (name: string, width: number, isMine: Value, slot: number): Value =>
    kept(`${name}${slot}`, width, (register) => {
      m.if(step.done.and(isMine).and(step.slot.eq(slot)), () => m.sync(register, step.result));
    });
  const fromStops = (pick: (stop: Stop) => Term) => (each: Work) =>
    each.stops
      .filter(({ kind }) => kind === "trap")
      .reduceRight<Term | undefined>(
        (later, stop) => (later ? terms.mux(stop.guard, pick(stop), later) : pick(stop)),
        undefined,
      );

  const inputs: Record<string, Value> = {};
  const singles: Record<string, Value> = {};
  const files = new Map<Register, ReturnType<typeof m.memory<Value>>>();
  for (const register of plan.registers.keys()) {
    const { name, width, reset, elements } = register;
    if (register.isInput) inputs[name] = m.input(width, { init: 0 });
    else if (!register.isFile) singles[name] = m.output(width, { init: reset });
    else
      files.set(
        register,
        m.memory(width, elements.length, {
          name,
          init: reset ? elements.map(() => reset) : undefined,
        }),
      );
  }

  const logic = new Logic((term, args): Value | undefined => {
    const { op, register } = term;
    const holder = plan.holders.get(term);
    if (holder !== undefined)
      return result(
        "computed",
        2 * plan.serialWidth + 1,
        step.kind.is("mul", "div", "rem"),
        holder,
      );
    if (op === "word") return word;
    if (op === "pc") return pc;
    if (op === "loaded") {
      const lanes = result("loaded", 8 * plan.bytes, step.kind.is("load"), term.width).slice(
        0,
        bitsFor(term),
      );
      const bytes = Array.from({ length: lanes.width / 8 }, (_, index) =>
        lanes.slice(8 * index, 8 * index + 8),
      );
      return byteOrder === "little" ? lanes : cat(bytes.reverse());
    }
    if (op === "retired") {
      return kept("retired", 64, (count) => {
        counter.retires = m.input(1);
        m.if(counter.retires, () => m.sync(count, count.add(1)));
      });
    }
    if (op === "cause" || op === "value") {
      return kept(`trap_${op}`, wordWidth, (held) => {
        const raised = m.signal(wordWidth, { name: `raised_${op}` });
        choose(
          raised,
          fromStops((stop) => stop[op]),
        );
        m.if(commit.and(traps), () => m.sync(held, raised));
      });
    }
    if (!register) return undefined;
    const file = files.get(register);
    if (!file) return inputs[register.name] ?? singles[register.name];
    const index = at(args(), 0);
    // A chip's memory powers up at random, so the element that is 0 is not read from it.
    return register.zero === undefined
      ? file.read(index)
      : mux(index.resize(indexWidth(register)).eq(register.zero), 0, file.read(index));
  });
  const choose = chooser(m, plan, cat(work), logic);

  const stopsAs =
    (...kinds: Stop["kind"][]) =>
    (each: Work) =>
      each.stops.reduce(
        (any, { kind, guard }) => (kinds.includes(kind) ? terms.or(any, guard) : any),
        terms.zero,
      );
  choose(next, (each) => each.next);
  choose(traps, stopsAs("trap"));
  choose(halts, stopsAs("halt", "unmodelled"));
  choose(rests, stopsAs("halt"));

  const steps = m.switch(step.number);
  for (let number = 0; number < Math.max(1, plan.steps); number++) {
    steps.case(number, () => {
      for (const part of ["kind", "a", "b", "mask", "slot"] as const) {
        choose(
          cat(step[part]),
          ({ steps: own }) => own[number] && stepSignals(plan, at(own, number))[part],
        );
      }
    });
  }

  const writes: Record<string, WritePort[]> = {};
  for (const [register, count] of plan.registers) {
    const { name, width } = register;
    const [file, single] = [files.get(register), singles[name]];
    const port = (number: number, part: "guard" | "index" | "value", bits: number): Value => {
      const signal = file
        ? m.output(bits)
        : m.signal(bits, { name: `${name}_${part === "guard" ? "changes" : "next"}` });
      choose(signal, (each) => writesTo(each, register)[number]?.[part]);
      return signal;
    };
    for (let number = 0; number < count; number++) {
      const [enable, value] = [port(number, "guard", 1), port(number, "value", width)];
      if (single) m.if(commit.and(enable), () => m.sync(single, value));
      if (!file) continue;
      const index = port(number, "index", indexWidth(register));
      m.if(commit.and(enable), () => file.write(index, value));
      (writes[name] ??= []).push({ enable, index, value });
    }
  }
  // The list grows as an update's logic reads further registers.
  for (const update of updates) update();
  // An instruction set without loads, products or quotients has no use for a step's result.
  if (![...made.keys()].some((name) => /^(loaded|computed)/.test(name))) {
    const unused = cat(step.done, step.result);
    m.comb(m.signal(unused.width, { name: "_unused" }), unused);
  }
  return {
    work,
    word,
    pc,
    commit,
    counter,
    step,
    next,
    traps,
    halts,
    rests,
    inputs,
    singles,
    writes,
  };
});
