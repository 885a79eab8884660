// Reading variables and their parts.
import {
  defaultValue,
  rangeLength,
  type Constant,
  type Vector,
  type Expression,
  type IntegralType,
  type Value,
  type VariableReference,
} from "@lateen/verilog";
import type { Box, Word } from "../code/code";
import { add, both, multiply, select } from "../code/words";
import { LANE_WORDS, lanesIn, vectorIn, type Signal } from "../model/signal";
import {
  StoredReference,
  nowhere,
  partOf,
  selectorOf,
  type Reference,
} from "../runtime/references";
import { XS, ZEROS, loadBits, twoStates, type Bits } from "./bits";
import { constantBox, isVector, toBits, type Result } from "./boxes";
import { extractAt, fits, offsetOf } from "./offsets";
import { arrayTable } from "./tables";
import type { Unit } from "./unit";

export type Select = Extract<Expression, { kind: "slice" | "element" | "field" | "subarray" }>;

export const isSelect = (node: Expression): node is Select =>
  node.kind === "slice" ||
  node.kind === "element" ||
  node.kind === "field" ||
  node.kind === "subarray";

/** A vector or an array of them, `offset` words into a signal. */
export interface Stored {
  readonly signal: Signal;
  readonly offset: Word;
  readonly valid: Word;
}

/** Whether it is a static variable in the memory, or whole elements of one. */
export function isStored(unit: Unit, node: Expression): boolean {
  if (node.kind === "element" || node.kind === "subarray") return isStored(unit, node.base);
  return node.kind === "variable" && !unit.automatics.has(node.variable) && !!vectorIn(node.type);
}

function rootOf(node: Expression): Expression {
  return node.kind === "element" || node.kind === "subarray" ? rootOf(node.base) : node;
}

export function locate(unit: Unit, node: Expression): Stored {
  const { offset, valid } = positionOf(unit, node);
  return { signal: unit.signal(rootOf(node) as VariableReference), offset, valid };
}

/** Of whole elements, within the outermost array. */
function positionOf(unit: Unit, node: Expression): Omit<Stored, "signal"> {
  if (node.kind !== "element" && node.kind !== "subarray") return { offset: 0, valid: 1 };
  const outer = positionOf(unit, node.base);
  const { type } = node.base;
  if (type.kind !== "array") return outer;
  const { left, right } = type.range;
  const [start, scale] =
    node.kind === "subarray" ? [node.offset, node.scale] : left <= right ? [-left, 1] : [left, -1];
  const position = offsetOf(unit, node.index, start, scale);
  const count = lanesIn(node.type) / lanesIn(type.element);
  const offset = add(outer.offset, multiply(position.value, LANE_WORDS * lanesIn(type.element)));
  const valid = both(outer.valid, fits(position, count, rangeLength(type.range)));
  return { offset, valid };
}

function readStored(unit: Unit, node: Expression): Bits {
  const { signal: current, offset, valid } = locate(unit, node);
  const signal = unit.sampling ? unit.program.sampled(current) : current;
  // One more element lies after an array, and holds what a bad index reads.
  const address = add(select(valid, offset, LANE_WORDS * signal.lanes), signal.address);
  return loadBits(unit.share(address), vectorIn(node.type)?.width ?? 0, signal.twoState);
}

function readConstant(unit: Unit, node: Expression, array: Constant): Bits {
  const { offset, valid } = positionOf(unit, node);
  const table = arrayTable(unit.program, array, defaultValue(node.type) as Vector);
  const address = add(select(valid, offset, LANE_WORDS * lanesIn(array.type)), table);
  const { width, fourState } = node.type as IntegralType;
  return loadBits(unit.share(address), width, !fourState);
}

const get = (reference: Reference): Value => reference.get();

/** A variable, or a select of anything. */
export function read(unit: Unit, node: VariableReference | Select): Result {
  unit.noteRead(node);
  return readPart(unit, node);
}

function readPart(unit: Unit, node: Expression): Result {
  if (node.kind === "slice") {
    const { width, fourState } = node.type as IntegralType;
    const whole = toBits(unit, readPart(unit, node.base), node.base.type);
    const offset = offsetOf(unit, node.index, node.offset, node.scale);
    const bits = extractAt(
      unit,
      whole,
      offset,
      width,
      fourState && !unit.program.twoState ? XS : ZEROS,
    );
    return fourState ? bits : twoStates(unit, bits);
  }
  if (isStored(unit, node)) {
    return isVector(node.type)
      ? readStored(unit, node)
      : unit.hostBox(get, referenceTo(unit, node));
  }
  const root = rootOf(node);
  if (
    root.kind === "constant" &&
    root.type.kind === "array" &&
    node.type.kind === "integral" &&
    vectorIn(root.type)
  ) {
    return readConstant(unit, node, root);
  }
  if (node.kind === "variable") {
    const automatic = unit.automatics.get(node.variable);
    if (automatic?.kind === "bits") return automatic;
    if (automatic) return unit.hostBox(get, automatic);
    const cell = unit.program.cell(unit.signal(node));
    return unit.hostBox(unit.program.once(cell.signal, () => () => cell.get()));
  }
  if (!isSelect(node)) return unit.evaluate(node);
  return unit.hostBox(
    selectorOf(node).read,
    readPart(unit, node.base) as Box,
    indexBox(unit, node),
  );
}

function indexBox(unit: Unit, node: Select): Box {
  return node.kind !== "field" && node.index ? unit.boxed(node.index) : constantBox(unit, 0n);
}

/** A box with a `Reference`. Its indices are evaluated now. It does not note the access. */
export function referenceTo(unit: Unit, node: Expression): Box {
  const { program } = unit;
  if (isStored(unit, node)) {
    const { signal, offset, valid } = locate(unit, node);
    const make = (at: number, exists: number): Reference =>
      exists ? new StoredReference(program.memory, signal, at, node.type) : nowhere(node.type);
    return unit.hostBox(make, offset, valid);
  }
  if (node.kind === "variable") {
    const automatic = unit.automatics.get(node.variable);
    if (automatic?.kind === "bits")
      throw unit.cannot("A reference to this automatic variable", node);
    return automatic ?? constantBox(unit, program.writableCell(unit.signal(node)));
  }
  if (!isSelect(node)) throw unit.cannot("Writing to this expression", node);
  const selector = selectorOf(node);
  const make = (whole: Reference, index: Value): Reference => partOf(whole, selector, index);
  return unit.hostBox(make, referenceTo(unit, node.base), indexBox(unit, node));
}
