// The system functions and methods that mean something in hardware.
import { HISTORY_ATTRIBUTE, type Trigger } from "@lateen/netlist";
import { fault, illegal } from "../fault";
import { bitWidth, rangeLength } from "../tree";
import type {
  EventControl,
  Expression,
  MethodCall,
  Place,
  SystemCall,
  Value,
  Vector,
} from "../tree";
import { enumMethod, knownOnes, mask } from "../values";
import { and, any, bitwise, compare, mux, not, select, wrapping } from "./logic";
import type { ModuleLowering } from "./module";
import { countOnes } from "./operators";
import { realToWord, valueIn } from "./reals";
import type { Run } from "./run";
import {
  FALSE,
  TRUE,
  constantIn,
  constantWord,
  isOnes,
  part,
  resized,
  unknownWord,
  zeros,
  type Word,
} from "./word";

const HISTORY = { [HISTORY_ATTRIBUTE]: true };
const MOST_CYCLES_BACK = 4096;

/** The clock that ticks once in each step of a proof. */
export function globalClock(module: ModuleLowering): Trigger {
  const { circuit } = module;
  module.globalClock ??= circuit.net(
    circuit.make(1, false, { kind: "anyValue", globalClock: true }),
  );
  return { clock: module.globalClock, edge: "rising" };
}

export function isGlobalClock({ events }: EventControl): boolean {
  const clock = events[0]?.expression;
  return (
    events.length === 1 &&
    (clock?.kind === "system"
      ? clock.name === "$global_clock"
      : clock?.kind === "variable" && Boolean(clock.variable.attributes?.gclk))
  );
}

export function triggerOf(run: Run, control: EventControl): Trigger {
  if (isGlobalClock(control)) return globalClock(run.module);
  const [event, ...others] = control.events;
  if (!event?.edge || event.edge === "edge" || others.length > 0)
    throw fault(
      "not-hardware",
      { what: "a clock that is not one posedge or negedge" },
      control.place,
    );
  return {
    clock: run.circuit.net(run.word(event.expression, 1)),
    edge: event.edge === "posedge" ? "rising" : "falling",
  };
}

/** A register that only a property needs. With no `init`, a proof may start it at anything. */
export function remember(
  module: ModuleLowering,
  trigger: Trigger,
  data: Word,
  init?: bigint,
  enable: Word = TRUE,
): Word {
  const { circuit } = module;
  const out = circuit.addNet(data.width, false, { attributes: HISTORY });
  const start = init === undefined ? ({ init: 0n, uninitialised: true } as const) : { init };
  circuit.drive(out, {
    kind: "register",
    ...trigger,
    ...start,
    data: circuit.operand(data),
    enable: isOnes(enable) ? undefined : circuit.net(enable),
  });
  return circuit.wordOf(out);
}

/** High until the first clock edge. */
export function firstCycle(module: ModuleLowering, place: Place): Word {
  if (module.firstCycle) return module.firstCycle;
  const named = module.signals.find(({ name, type }) => type.width === 1 && /cl(oc)?k/i.test(name));
  const guessed =
    named && ({ clock: module.circuit.net(module.wordOf(named)), edge: "rising" } as const);
  const trigger = module.lowering.forProof ? globalClock(module) : (module.clock ?? guessed);
  if (!trigger)
    throw fault(
      "not-hardware",
      { what: "an initial property or display of a signal, in a module without a clock," },
      place,
    );
  return (module.firstCycle = remember(module, trigger, FALSE, 1n));
}

function sampled(run: Run, node: SystemCall, subject: Expression): Word {
  const { circuit, module } = run;
  const trigger = node.clock ? triggerOf(run, node.clock) : run.trigger;
  if (!trigger)
    throw illegal(
      `${node.name} needs a clock, so it must stand in a clocked block or a property`,
      node.place,
    );
  const [, count, gate] = node.args.map((one) => (one.kind === "omitted" ? undefined : one));
  const cycles = count ? valueIn(run, count) : 1n;
  if (typeof cycles !== "bigint" || cycles > MOST_CYCLES_BACK)
    throw illegal(
      `$past looks back a constant number of cycles, at most ${MOST_CYCLES_BACK}`,
      node.place,
    );
  const now =
    node.name === "$rose" || node.name === "$fell" ? run.word(subject, 1) : run.word(subject);
  const enable = gate ? run.condition(gate) : TRUE;
  circuit.place = node.place;
  let before = now;
  for (let left = cycles; left > 0n; left--)
    before = remember(module, trigger, before, undefined, enable);
  if (node.name === "$past") return before;
  if (node.name === "$rose") return and(circuit, now, not(circuit, before));
  if (node.name === "$fell") return and(circuit, not(circuit, now), before);
  return compare(circuit, node.name === "$stable" ? "eq" : "ne", now, before, false);
}

function onBits(run: Run, node: SystemCall, subject: Expression): Word | undefined {
  const { circuit } = run;
  const word = run.word(subject);
  const lessOne = (): Word => wrapping(circuit, "sub", word, constantWord(1n, word.width));
  const atMostOne = (): Word => not(circuit, any(circuit, and(circuit, word, lessOne())));
  circuit.place = node.place;
  switch (node.name) {
    case "$sampled":
      return word;
    case "$isunknown":
      return word.pieces.some(({ value }) => typeof value !== "bigint") ? TRUE : FALSE;
    case "$countones":
      return countOnes(circuit, word);
    case "$onehot0":
      return atMostOne();
    case "$onehot":
      return and(circuit, atMostOne(), any(circuit, word));
    case "$clog2": {
      const arms = Array.from({ length: word.width }, (_, bit) => ({
        patterns: [{ mask: 1n << BigInt(bit), value: 1n << BigInt(bit) }],
        value: constantWord(BigInt(bit + 1), 32),
      }));
      return mux(
        circuit,
        any(circuit, word),
        select(circuit, lessOne(), arms.reverse(), zeros(32)),
        zeros(32),
      );
    }
    case "$countbits": {
      const controls = node.args.slice(1).map((one) => constantIn(run.word(one, 1)));
      if (controls.includes(undefined)) return undefined;
      const counts = [1n, 0n].map((level) =>
        controls.includes(level)
          ? resized(countOnes(circuit, level ? word : not(circuit, word)), 32, false)
          : zeros(32),
      );
      return wrapping(circuit, "add", counts[0] as Word, counts[1] as Word);
    }
    default:
      return undefined;
  }
}

export function lowerSystemFunction(run: Run, node: SystemCall): Word {
  const { name, place } = node;
  const [subject] = node.args;
  const width = bitWidth(node.type);
  run.circuit.place = place;
  if (name === "$anyconst" || name === "$anyseq")
    return run.circuit.make(width, false, {
      kind: name === "$anyseq" ? "anyValue" : "anyConstant",
    });
  if (name === "$initstate") return firstCycle(run.module, place);
  // There are no plusargs without a bench.
  if (name.endsWith("$plusargs")) return zeros(width);
  if (subject && /^\$(past|rose|fell|stable|changed)$/.test(name))
    return sampled(run, node, subject);
  if (subject && name === "$rtoi") return realToWord(run, subject, width, true);
  const result =
    subject && !Number.isNaN(bitWidth(subject.type)) && subject.type.kind !== "real"
      ? onBits(run, node, subject)
      : undefined;
  if (!result) throw fault("not-hardware", { what: name }, place);
  return resized(result, width, false);
}

export function lowerMethod(
  run: Run,
  { name, receiver, args, type, place, with: clause }: MethodCall,
): Word {
  const { circuit } = run;
  const width = bitWidth(type);
  const steps = args.map((one) => valueIn(run, one));
  const owner = receiver.type;
  if (
    owner.kind === "integral" &&
    owner.shape?.kind === "enum" &&
    name !== "name" &&
    !steps.includes(undefined)
  ) {
    const arms = owner.shape.members.map(({ value }) => ({
      patterns: [{ mask: mask(width), value: knownOnes(value) }],
      value: constantWord(enumMethod(name, value, owner, steps as Value[]) as Vector, width),
    }));
    return select(circuit, run.word(receiver), arms, unknownWord(width));
  }
  if (owner.kind !== "array" || clause || !/^(sum|product|and|or|xor)$/.test(name))
    throw fault("not-hardware", { what: `the method ${name}` }, place);
  const whole = run.word(receiver);
  const elements = Array.from({ length: rangeLength(owner.range) }, (_, index) =>
    part(whole, index * width, width),
  );
  if (name === "sum" || name === "product")
    return elements.reduce((a, b) => wrapping(circuit, name === "sum" ? "add" : "mul", a, b));
  return elements.reduce((a, b) => bitwise(circuit, name as "and", a, b));
}
