// Between vectors in compiled code and the host's values.
import { bitsOf, type Type, type Value, type Vector } from "@lateen/verilog";
import type { Box, Word } from "../code/code";
import { LANE_WORDS, lanesOf, vectorIn } from "../model/signal";
import { laneVector } from "../runtime/memory";
import { kept, knownWord, laneOf, loadBits, storeBits, type Bits } from "./bits";
import type { Unit } from "./unit";

/** The value of an expression: bits if its type is a vector, and else a box. */
export type Result = Bits | Box;

export const isVector = (type: Type): boolean => type.kind === "integral" || type.kind === "event";

const lowWord = (value: Vector): number => Number(BigInt.asIntN(32, bitsOf(value)));

export function constantBox(unit: Unit, value: unknown): Box {
  return unit.hostBox(unit.program.constant(value));
}

export function toBox(unit: Unit, value: Result): Box {
  if (value.kind === "box") return value;
  const { width } = value;
  if (width <= 32) return unit.hostBox(laneVector, laneOf(value, 0).a, laneOf(value, 0).b);
  const { memory } = unit.program;
  const address = unit.program.scratch(LANE_WORDS * lanesOf(width));
  storeBits(unit, address, value);
  return unit.hostBox(() => memory.read(address, width));
}

export function toBits(unit: Unit, value: Result, type: Type): Bits {
  if (value.kind === "bits") return value;
  const { width = 1, fourState = true } = vectorIn(type) ?? {};
  if (width <= 32 && !fourState) return knownWord(width, unit.hostWord(lowWord, value));
  const { memory } = unit.program;
  const address = unit.program.scratch(LANE_WORDS * lanesOf(width));
  unit.host((given: Value) => memory.write(address, width, given as Vector), value);
  return kept(unit, loadBits(address, width, !fourState));
}

export function toResult(unit: Unit, value: Result, type: Type): Result {
  return isVector(type) ? toBits(unit, value, type) : value;
}

export function keptResult(unit: Unit, value: Result): Result {
  return value.kind === "bits" ? kept(unit, value) : value;
}

const MAX_ARGUMENTS = 16;
const listOf = (...items: unknown[]): unknown[] => items;
const append = (list: unknown[], item: unknown): void => void list.push(item);

/** A new array of the boxes that `box` makes. */
export function boxedList<T>(
  unit: Unit,
  items: readonly T[],
  box: (item: T, index: number) => Box,
): Box {
  if (items.length <= MAX_ARGUMENTS) return unit.hostBox(listOf, ...items.map(box));
  const list = unit.hostBox(listOf);
  items.forEach((item, index) => unit.scoped(() => unit.host(append, list, box(item, index))));
  return list;
}

export function itemOf(unit: Unit, list: Box, index: Word): Box {
  return unit.hostBox(itemAt, list, index);
}

const itemAt = (list: unknown[], index: number): unknown => list[index];
