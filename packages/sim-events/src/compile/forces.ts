// `force`, `release`, and the procedural `assign` and `deassign`.
import type { Override, Release, Target } from "@lateen/verilog";
import type { Signal } from "../model/signal";
import { partsOf, spanOf, type Span } from "../model/spans";
import { ValueOverrides, VectorOverrides, type Layer } from "../runtime/overrides";
import type { Program } from "./program";
import type { Unit } from "./unit";
import { assign } from "./writes";

export type Overrides = VectorOverrides | ValueOverrides;

/** From now on, writes to the signal go to one behind it. */
export function makeForcible(program: Program, signal: Signal): Overrides {
  const unforced = (signal.unforced = program.twin(signal));
  if (!signal.vector) {
    const overrides = new ValueOverrides(
      program.cell(signal),
      program.cell(unforced),
      signal.driven.length > 0,
    );
    program.onChange(unforced, () => overrides.refresh());
    return overrides;
  }
  const overrides = new VectorOverrides(program.memory, signal, unforced);
  program.onChange(unforced, (address) => overrides.refresh((address - unforced.address) >> 1));
  return overrides;
}

function eachSpan(
  unit: Unit,
  target: Target,
  act: (overrides: Overrides, span: Span, offset: number) => void,
): void {
  for (const { part, offset } of partsOf(target)) {
    const span = spanOf(unit.program.hierarchy, unit.at, part);
    const overrides = span && unit.program.overrides.get(span.signal);
    if (!overrides || !(span.exact || part.kind === "variable"))
      throw unit.cannot("Forcing this target", part);
    act(overrides, span, offset);
  }
}

export function override(unit: Unit, { kind, target, value, place }: Override): void {
  const { program, at } = unit;
  const layer: Layer = kind === "force" ? "force" : "assign";
  const held = program.hide(at, target.type, place);
  const source = unit.signal(held);
  program.addLogic(at, place, (follower) => assign(follower, held, value));
  assign(unit, held, value);
  eachSpan(unit, target, (overrides, span, offset) => {
    if (overrides instanceof ValueOverrides) {
      program.onChange(source, () => overrides.refresh());
      unit.host(() => overrides.apply(layer, program.cell(source)));
    } else {
      program.onChange(source, () => overrides.refreshRange(span));
      unit.host(() => overrides.apply(layer, span, source, span.origin - offset));
    }
  });
}

export function release(unit: Unit, { kind, target }: Release): void {
  const layer: Layer = kind === "release" ? "force" : "assign";
  eachSpan(unit, target, (overrides, span) => unit.host(() => overrides.lift(layer, span)));
}
