// Tasks and functions. Arguments and results pass through slots of their own, which both sides copy
// at once, so that recursion and waiting are safe.
import {
  defaultValue,
  type Argument,
  type Call,
  type Subroutine,
  type Type,
  type Value,
  type Variable,
} from "@lateen/verilog";
import type { Box, Local } from "../code/code";
import { referenceTo as nameOf, type LiveInstance } from "../model/hierarchy";
import { LANE_WORDS, lanesIn, vectorIn } from "../model/signal";
import { Cell } from "../runtime/references";
import { kept, knownWord, loadBits, makeBits, storeBits } from "./bits";
import { isVector, keptResult, toBox, type Result } from "./boxes";
import type { Program } from "./program";
import type { Unit } from "./unit";
import { targetReference, write } from "./writes";

interface Slot {
  put(unit: Unit, value: Result): void;
  take(unit: Unit): Result;
}

export interface Callee {
  readonly unit: Unit;
  /** One for each formal, and one for the result. */
  readonly slots: readonly Slot[];
}

function makeSlot(program: Program, type: Type | undefined): Slot {
  const vector = type && isVector(type) ? vectorIn(type) : undefined;
  if (!vector) {
    const cell = new Cell(0n);
    const [get, set] = [(): Value => cell.get(), (value: Value): void => cell.set(value)];
    return {
      put: (unit, value) => unit.host(set, toBox(unit, value)),
      take: (unit) => unit.hostBox(get),
    };
  }
  const address = program.memory.allocate(LANE_WORDS * lanesIn(vector));
  const twoState = program.twoState || !vector.fourState;
  return {
    put: (unit, value) => value.kind === "bits" && storeBits(unit, address, value),
    take: (unit) => kept(unit, loadBits(address, vector.width, twoState)),
  };
}

/** Makes an automatic variable anew. */
export function declare(unit: Unit, variable: Variable): void {
  const { type } = variable;
  const vector = isVector(type) && !unit.sharesAutomatics ? vectorIn(type) : undefined;
  if (!vector) {
    const { program } = unit;
    const start = (): Value => (program.twoState && isVector(type) ? 0n : defaultValue(type));
    unit.automatics.set(
      variable,
      unit.hostBox(() => new Cell(start(), program.wakers.get(variable))),
    );
    return;
  }
  const unknown = vector.fourState && !unit.program.twoState;
  const start = (mask: number): Local => unit.variable(unknown ? mask : 0);
  unit.automatics.set(
    variable,
    makeBits(vector.width, (_, mask) => ({ a: start(mask), b: unknown ? start(mask) : 0 })),
  );
}

function compileSubroutine(program: Program, at: LiveInstance, subroutine: Subroutine): Callee {
  const { formals, result, body, scope, place } = subroutine;
  const unit = program.newUnit(at, { suspends: program.survey.suspends(body, subroutine), place });
  const types = [
    ...formals.map(({ direction, variable }) => (direction === "ref" ? undefined : variable.type)),
    result?.type,
  ];
  const callee = { unit, slots: types.map((type) => makeSlot(program, type)) };
  program.calleesOf(at).set(subroutine, callee);
  unit.sharesAutomatics = program.survey.of(body, subroutine).sharesAutomatics;
  const variables = [...formals.map(({ variable }) => variable), result];
  const each = (act: (variable: Variable, slot: Slot, direction: string) => void): void =>
    variables.forEach(
      (variable, at) =>
        variable && act(variable, callee.slots[at] as Slot, formals[at]?.direction ?? "output"),
    );
  each((variable, slot, direction) => {
    if (direction === "ref") unit.automatics.set(variable, slot.take(unit));
    else if (variable.automatic) declare(unit, variable);
  });
  for (const variable of program.survey.temporariesOf(subroutine)) declare(unit, variable);
  each((variable, slot, direction) => {
    if (direction.startsWith("in"))
      unit.scoped(() => write(unit, nameOf(variable, place), slot.take(unit)));
  });
  unit.inBlock(scope, (region) => {
    unit.returnRegion = region;
    unit.statement(body);
  });
  each((variable, slot, direction) => {
    if (direction.includes("out"))
      unit.scoped(() => slot.put(unit, unit.evaluate(nameOf(variable, place))));
  });
  const touchesSignals = unit.writes.length > 0 || unit.reads.some((read) => "signal" in read);
  const onlyPure = [...unit.callees].every((other) => other.isPure);
  unit.isPure =
    subroutine.kind === "function" &&
    !touchesSignals &&
    !unit.callsSystem &&
    onlyPure &&
    !program.survey.of(body).acts;
  if (unit.isPure) program.pureCallees.set(subroutine, callee);
  return callee;
}

export function callSubroutine(unit: Unit, { subroutine, route, args }: Call): Result {
  const { program } = unit;
  const at = program.hierarchy.owner(unit.at, subroutine, route);
  const callee =
    program.pureCallees.get(subroutine) ??
    program.calleesOf(at).get(subroutine) ??
    compileSubroutine(program, at, subroutine);
  const slotAt = (index: number): Slot => callee.slots[index] as Slot;
  const { routine } = callee.unit;
  if (routine.suspends && !unit.routine.suspends)
    throw unit.cannot("A task that waits, called from here,", subroutine);
  unit.callees.add(callee.unit);
  const inputs = args.map((arg, index) =>
    inputOf(unit, arg, subroutine.formals[index]?.variable as Variable),
  );
  inputs.forEach((value, index) => value && slotAt(index).put(unit, value));
  unit.call(routine);
  const outputs = args.map(({ output }, index) => output && slotAt(index).take(unit));
  const result = subroutine.result ? slotAt(args.length).take(unit) : knownWord(1, 0);
  args.forEach(({ output }, index) => {
    if (output)
      write(
        unit,
        output.target,
        unit.holding(outputs[index], () => unit.evaluate(output.value)),
      );
  });
  return result;
}

function inputOf(
  unit: Unit,
  { input, reference }: Argument,
  formal: Variable,
): Result | Box | undefined {
  if (!reference) return input && keptResult(unit, unit.evaluate(input));
  const reads = unit.readsOf(() => unit.noteRead(reference));
  unit.program.referenced.bind(formal, reads);
  return targetReference(unit, reference);
}
