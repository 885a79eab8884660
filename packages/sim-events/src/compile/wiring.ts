// Code for drivers and their delays.
import { type Expression, type GateKind, type Primitive, type Value } from "@lateen/verilog";
import type { Word } from "../code/code";
import * as w from "../code/words";
import { LEVEL, type Driver, type Source } from "../model/drivers";
import type { LiveInstance } from "../model/hierarchy";
import type { DelayStage, Nets } from "../model/nets";
import { EVERY_BIT, type Signal } from "../model/signal";
import { reachOf, spanOf } from "../model/spans";
import { DelayedValue, DelayedVector } from "../runtime/inertia";
import { MAX_PRIMITIVE_INPUTS, PrimitiveTable, stateOfLetter } from "../runtime/primitives";
import { STRONG_LEVELS, switchFunction } from "../runtime/strengths";
import { knownWord, laneOf, makeBits, sharedLane } from "./bits";
import { Resolver, isForced } from "./islands";
import type { Program } from "./program";
import { tickConverter, ticksOf } from "./timing";
import type { Unit } from "./unit";
import { assign, write } from "./writes";

export function compileWiring(program: Program, nets: Nets): void {
  new Resolver(program, nets).compile();
  const tables = new Map<Primitive, PrimitiveTable["next"]>();
  const constants = new Map<LiveInstance, Driver[]>();
  for (const driver of nets.drivers) {
    const { at, place, source, target } = driver;
    const isConstant =
      source.kind === "value" && source.value.kind === "constant" && reachOf(target)?.exact;
    if (!isConstant) program.addLogic(at, place, (unit) => drive(unit, driver, tables));
    else if (!constants.get(at)?.push(driver)) constants.set(at, [driver]);
  }
  // These run once, so they need no bit each.
  for (const [at, drivers] of constants) {
    program.addLogic(at, at.body.place, (unit) => {
      for (const driver of drivers) unit.scoped(() => drive(unit, driver, tables));
    });
  }
  for (const stage of nets.stages)
    program.addLogic(stage.at, stage.place, (unit) => delay(unit, stage));
}

function stateOf(unit: Unit, input: Expression | undefined): Word {
  if (!input) return 0;
  const { a, b } = laneOf(unit.bits(input), 0);
  return w.or(a, w.shiftLeft(b, 1));
}

function drive(
  unit: Unit,
  { target, source }: Driver,
  tables: Map<Primitive, PrimitiveTable["next"]>,
): void {
  if (source.kind === "value") return assign(unit, target, source.value);
  if (source.kind === "switch")
    return write(unit, target, knownWord(LEVEL.width, switched(unit, source)));
  const { primitive, inputs } = source;
  if (inputs.length > MAX_PRIMITIVE_INPUTS)
    throw unit.cannot(`A primitive with over ${MAX_PRIMITIVE_INPUTS} inputs`, primitive);
  if (!tables.has(primitive)) {
    const table = new PrimitiveTable(primitive);
    tables.set(primitive, table.next.bind(table));
  }
  const states = inputs.map((input, position) => {
    const { a, b } = sharedLane(unit, laneOf(unit.bits(input), 0));
    return w.shiftLeft(w.or(w.or(a, b), w.shiftLeft(b, 1)), 2 * position);
  });
  const address = unit.program.memory.allocate(2);
  const [before, output] = [w.load(address), w.load(address + 1)];
  unit.program.constants.push({
    address,
    words: [w.lowBits(2 * inputs.length), stateOfLetter(primitive.initial)],
  });
  const packed = unit.keep(w.anyOf(states));
  const state = unit.hostWord(
    tables.get(primitive) as PrimitiveTable["next"],
    before,
    packed,
    output,
  );
  unit.store(before, packed);
  unit.store(output, state);
  write(
    unit,
    target,
    makeBits(1, () => ({ a: w.and(state, 1), b: w.shiftRight(state, 1) })),
  );
}

function switched(
  unit: Unit,
  { gate, inputs: [data, control, other] }: Extract<Source, { kind: "switch" }>,
): Word {
  const { primitive, strength } = gate;
  const key = `gate ${primitive as string} ${strength?.zero} ${strength?.one}`;
  const apply = unit.program.once(key, () => switchFunction(primitive as GateKind, strength));
  return unit.hostWord(
    apply,
    levelOf(unit, data as Expression),
    stateOf(unit, control),
    stateOf(unit, other),
  );
}

const strongLevel = (state: number): number => STRONG_LEVELS[state] as number;

/** One bit with its strength. */
export function levelOf(unit: Unit, bit: Expression): Word {
  const { program, at } = unit;
  const span = spanOf(program.hierarchy, at, bit);
  const wire = span?.exact && span.from < span.to && program.wires.get(span.signal)?.get(span.from);
  if (!span || !wire) return unit.hostWord(strongLevel, stateOf(unit, bit));
  wire.levelSignal ??= unit.signal(program.hide(at, LEVEL, bit.place));
  unit.reads.push({ ...EVERY_BIT, signal: wire.levelSignal, afterWrite: false });
  const state = stateOf(unit, bit);
  const level = w.load(wire.levelSignal.address);
  if (!span.signal.unforced) return level;
  const forced = unit.hostWord(() => isForced(program, span.signal, span.from));
  return w.select(forced, unit.hostWord(strongLevel, state), level);
}

function delay(unit: Unit, { at, from, to, delays, givesLevel }: DelayStage): void {
  const { program } = unit;
  const { memory, scheduler } = program;
  const [input, output] = [from, to].map((end) => spanOf(program.hierarchy, at, end)?.signal) as [
    Signal,
    Signal,
  ];
  const follower = input.vector
    ? new DelayedVector(memory, scheduler, input, output, givesLevel)
    : new DelayedValue(scheduler, program.cell(input), program.writableCell(output));
  const follow = (rise: number, fall = rise, off = Math.min(rise, fall)): void =>
    follower.follow(rise, fall, off);
  unit.noteRead(from);
  unit.noteWrite(to, false);
  if (delays.every((amount) => amount.kind === "constant")) {
    const [rise = 0, fall, off] = delays.map(({ type, value }) =>
      tickConverter(unit, type)(value as Value),
    );
    // Followers are numbered, since a netlist may have more of them than a module can have imports.
    const number = program.actions.push(() => follow(rise, fall, off)) - 1;
    return unit.host(program.act, number);
  }
  const { length } = unit.reads;
  unit.host(follow, ...delays.map((amount) => ticksOf(unit, amount)));
  // A new delay alone changes nothing.
  unit.reads.length = length;
}
