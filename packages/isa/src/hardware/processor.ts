import {
  anyOf,
  cat,
  component,
  constant,
  mux,
  type Design,
  type Module,
  type PortsOf,
  type Value,
} from "@lateen/hdl-core";
import { onesOf } from "../description/model";
import type { Isa } from "../isa";
import { refuse } from "../problems";
import { Datapath } from "./datapath";
import { Decoder, type DecoderOptions } from "./decoder";
import { INTERRUPT, planOf, TRAP, type Plan } from "./plan";
import { retirementPort } from "./retirement-port";
import { AccessUnit, ArithmeticUnit, processorBus, type ProcessorBus } from "./units";

export interface ProcessorOptions extends DecoderOptions {
  /** Where it starts. By default, the description's reset address. */
  readonly resetAddress?: bigint | number | undefined;
  /** `false` leaves out the port that lockstep reads, and its registers. */
  readonly retirementPort?: boolean | undefined;
}

export interface ProcessorPorts {
  /** For instructions and data alike, as wide as the machine's word. */
  readonly bus: ProcessorBus;
  /** It has stopped until the next reset. */
  readonly halted: Value;
  /** The registers that the description marks as inputs, such as `mip`. */
  readonly inputs: Readonly<Record<string, Value>>;
  /** The retirement port. */
  readonly rvfi: Readonly<Record<string, Value>>;
}

/** Hands the datapath's step to the unit that does it. */
function runSteps(
  m: Module,
  plan: Plan,
  { step }: PortsOf<typeof Datapath>,
  access: PortsOf<typeof AccessUnit>,
  working: Value,
): void {
  m.if(working, () => {
    m.comb(access.start, step.kind.is("load", "store"));
    m.comb(access.store, step.kind.is("store"));
    m.comb(access.address, step.a);
    m.comb(access.mask, step.mask);
    m.comb(step.done, access.done.or(step.kind.is("skip")));
  });
  m.comb(access.data, step.b);
  m.comb(step.result, access.loaded);
  if (plan.serialWidth === 0) return;

  const arithmetic = m.add(ArithmeticUnit(plan.serialWidth));
  m.comb(arithmetic.a, step.a);
  m.comb(arithmetic.b, step.b);
  for (const operation of ["mul", "div", "rem"] as const) {
    m.if(working.and(step.kind.is(operation)), () => {
      m.comb(arithmetic.start, 1);
      m.comb(arithmetic.operation, operation);
      m.comb(step.done, arithmetic.done);
      m.comb(step.result, arithmetic.result);
    });
  }
}

function describeProcessor(
  m: Module,
  isa: Isa,
  plan: Plan,
  options: ProcessorOptions,
): ProcessorPorts {
  const { addressWidth, wordWidth, instructionWidth, resetAddress, byteOrder } =
    isa.description.settings;
  const bus = m.port(processorBus(addressWidth, wordWidth));
  const halted = m.output(1);
  const pc = m.signal(addressWidth, { init: BigInt(options.resetAddress ?? resetAddress) });
  const instruction = m.signal(instructionWidth);
  const state = m.fsm(
    ["fetch", "execute", "trap", "interrupt", "interrupted", "halted"].filter(
      (name) => !name.startsWith("interrupt") || plan.works.has(INTERRUPT),
    ),
  );
  const isIn = (...names: string[]): Value =>
    anyOf(
      ...names
        .filter((name) => !name.startsWith("interrupt") || plan.works.has(INTERRUPT))
        .map((name) => state.is(name)),
      0,
    );

  const decoder = m.add(Decoder(isa, options));
  const datapath = m.add(Datapath(plan));
  const access = m.add(AccessUnit(addressWidth, wordWidth, plan.bytes));
  m.connect(access.bus, bus);
  m.comb(decoder.word, instruction);
  m.comb(datapath.word, instruction);
  m.comb(datapath.pc, pc);
  const inputs: Record<string, Value> = {};
  for (const [name, inner] of Object.entries(datapath.inputs)) {
    m.comb(inner, (inputs[name] = m.input(inner.width, { init: 0 })));
  }

  const working = isIn("execute", "trap", "interrupt", "interrupted");
  const commit = working.and(datapath.step.kind.is("none"));
  const stepNumber = m.signal(datapath.step.number.width);
  m.if(commit, () => m.sync(stepNumber, 0)).elif(datapath.step.done, () =>
    m.sync(stepNumber, stepNumber.add(1)),
  );
  m.comb(datapath.step.number, stepNumber);
  m.comb(datapath.commit, commit);
  runSteps(m, plan, datapath, access, working);

  const { traps, halts } = datapath;
  const goOn = (): void => {
    m.sync(pc, datapath.next);
    state.goto("fetch");
    if (plan.works.has(INTERRUPT))
      m.if(anyOf(...Object.values(inputs), 0), () => state.goto("interrupt"));
  };
  const finish = (onTrap: string, otherwise: () => void): void =>
    void m.if(commit, () =>
      m
        .if(halts, () => state.goto("halted"))
        .elif(traps, () => state.goto(onTrap))
        .else(otherwise),
    );

  state.state("fetch", () => {
    m.comb(access.start, 1);
    m.comb(access.address, pc);
    m.comb(access.mask, onesOf(instructionWidth / 8));
    const bytes = Array.from({ length: instructionWidth / 8 }, (_, index) =>
      access.loaded.slice(8 * index, 8 * index + 8),
    );
    m.if(access.done, () => {
      m.sync(instruction, cat(byteOrder === "little" ? bytes : bytes.reverse()));
      state.goto("execute");
    });
  });
  state.state("execute", () => {
    m.comb(cat(datapath.work), cat(decoder.operation));
    const { retires } = datapath.counter;
    if (retires) m.comb(retires, commit.and(traps.or(halts).not()));
    finish("trap", goOn);
  });
  const handleTrap = (): void => {
    m.comb(datapath.work, TRAP);
    finish("halted", goOn);
  };
  state.state("trap", handleTrap);
  if (plan.works.has(INTERRUPT)) {
    state.state("interrupt", () => {
      m.comb(datapath.work, INTERRUPT);
      finish("interrupted", () => state.goto("fetch"));
    });
    state.state("interrupted", handleTrap);
  }
  state.state("halted", () => m.comb(halted, 1));

  if (options.retirementPort === false) return { bus, halted, inputs, rvfi: {} };
  const executed = commit.and(isIn("execute"));
  const rvfi = retirementPort(m, plan, {
    datapath,
    executed,
    over: executed.and(traps.not()).or(commit.and(isIn("trap"))),
    trapped: mux(isIn("trap"), constant(1), halts.and(datapath.rests.not())),
    entersHandler: commit.and(isIn("trap", "interrupted")),
    fetching: isIn("fetch"),
  });
  return { bus, halted, inputs, rvfi };
}

/**
 * A multi-cycle processor for an instruction set: it fetches a word, makes the instruction's
 * accesses, products and quotients one after another, and then writes its registers.
 */
export function Processor(isa: Isa, options: ProcessorOptions = {}): Design<ProcessorPorts> {
  const name = Object.keys(options).find(
    (key) => !["omit", "resetAddress", "retirementPort"].includes(key),
  );
  if (name) refuse("isa-unknown", { what: "option", name, like: "" }, undefined);
  return component(`${isa.name}_processor`, describeProcessor)(isa, planOf(isa, options), options);
}
