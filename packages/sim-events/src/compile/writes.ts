// Assigning to targets of any shape.
import {
  copyValue,
  rangeLength,
  indexAt,
  INT,
  type Expression,
  type IntegralType,
  type Target,
  type Value,
} from "@lateen/verilog";
import type { Box, Local, Word } from "../code/code";
import * as w from "../code/words";
import { LANE_WORDS, lanesIn, vectorIn } from "../model/signal";
import { partsOf } from "../model/spans";
import type { Reference } from "../runtime/references";
import {
  eachPlane,
  extract,
  filled,
  kept,
  laneMask,
  laneOf,
  masked,
  shared,
  twoStates,
  ZEROS,
  type Bits,
} from "./bits";
import { isVector, itemOf, keptResult, toBits, toBox, type Result } from "./boxes";
import { crossesLanes, offsetOf, placeAt, type Offset } from "./offsets";
import { isStored, locate, referenceTo, type Stored } from "./reads";
import { store, type Piece, type When } from "./stores";
import type { Unit } from "./unit";

const set = (reference: Reference, value: Value): void => reference.set(value);
const setCopy = (reference: Reference, value: Value): void => reference.set(copyValue(value));

/** Small arrays are copied element by element, which keeps them out of the host. */
const MAX_UNROLLED_LANES = 256;

/** The vectors in a fixed array, if they can be named without computing anything twice. */
function elementsOf(unit: Unit, node: Expression): Expression[] | undefined {
  const { type, place } = node;
  if (isVector(type)) return [node];
  if (type.kind !== "array" || !vectorIn(type) || lanesIn(type) > MAX_UNROLLED_LANES)
    return undefined;
  if (node.kind !== "aggregate" && (!isStored(unit, node) || unit.hasEffects(node)))
    return undefined;
  const elements = Array.from({ length: rangeLength(type.range) }, (_, position): Expression => {
    if (node.kind === "aggregate") return node.elements[position] as Expression;
    const value = BigInt.asUintN(32, BigInt(indexAt(type.range, position)));
    return {
      kind: "element",
      base: node,
      index: { kind: "constant", value, type: INT, place },
      type: type.element,
      place,
    };
  }).map((element) => elementsOf(unit, element));
  return elements.every((list) => list !== undefined) ? elements.flat() : undefined;
}

export function assign(unit: Unit, target: Target, value: Expression, when: When = "now"): void {
  const [targets, values] =
    target.type.kind === "array" ? [elementsOf(unit, target), elementsOf(unit, value)] : [];
  if (!targets || !values) return write(unit, target, unit.evaluate(value), when);
  const results = values.map((element) => keptResult(unit, unit.evaluate(element)));
  targets.forEach((element, index) =>
    unit.scoped(() => write(unit, element, results[index] as Result, when)),
  );
}

export function write(unit: Unit, target: Target, value: Result, when: When = "now"): void {
  if (target.kind === "concat") {
    const bits = kept(unit, toBits(unit, value, target.type));
    // An index in one part may read what another part writes.
    return unit.withIndicesPinned(target, () => {
      for (const { part, offset } of partsOf(target)) {
        const { width, fourState } = part.type as IntegralType;
        const slice = extract(unit, bits, offset, width);
        write(unit, part, fourState ? slice : twoStates(unit, slice), when);
      }
    });
  }
  if (target.kind === "aggregate") {
    const list = unit.hostBox(copyValue, toBox(unit, value));
    return target.elements.forEach((part, index) =>
      write(unit, part, itemOf(unit, list, index), when),
    );
  }
  if (isVector(target.type) && isDirect(unit, target)) {
    const bits = kept(unit, toBits(unit, value, target.type));
    return writeMasked({ unit, target, when }, target, bits, filled(bits.width, { a: -1, b: 0 }));
  }
  writeReference(unit, targetReference(unit, target, when !== "now"), toBox(unit, value), when);
}

/** A box with a `Reference` that is going to be written. */
export function targetReference(unit: Unit, target: Target, nonblocking = false): Box {
  const signal = unit.noteWrite(target, nonblocking)?.signal;
  if (signal)
    Object.assign(
      unit.program.usage(signal),
      nonblocking ? { needsQueue: true, delay: NaN } : { blocking: true },
    );
  return referenceTo(unit, target);
}

export function writeReference(unit: Unit, reference: Box, value: Box, when: When): void {
  if (when === "now") return unit.host(setCopy, reference, value);
  const { scheduler } = unit.program;
  const schedule = (to: Reference, given: Value, ticks = 0): void => {
    const copy = copyValue(given);
    scheduler.actAfter(ticks, () => set(to, copy));
  };
  unit.host(schedule, reference, value, ...(when === "nonblocking" ? [] : [when]));
}

function isDirect(unit: Unit, node: Expression): boolean {
  if (node.kind === "slice") return isDirect(unit, node.base);
  return (
    isStored(unit, node) ||
    (node.kind === "variable" && unit.automatics.get(node.variable)?.kind === "bits")
  );
}

interface Writing {
  readonly unit: Unit;
  readonly target: Target;
  readonly when: When;
}

const FEW_LANES = 2;

/** Writes the bits of `node` where `mask` has a 1. Elsewhere, `bits` has 0. */
function writeMasked(writing: Writing, node: Expression, bits: Bits, mask: Bits): void {
  const { unit } = writing;
  if (node.kind === "slice") {
    const { width } = node.base.type as IntegralType;
    const offset = offsetOf(unit, node.index, node.offset, node.scale);
    if (typeof offset.value !== "number" && width > 32 * FEW_LANES && isStored(unit, node.base)) {
      return storePieces(
        writing,
        locate(unit, node.base),
        scatter(unit, bits, mask, offset, width),
      );
    }
    const place = (part: Bits): Bits => shared(unit, placeAt(unit, part, offset, width));
    return writeMasked(writing, node.base, place(bits), place(mask));
  }
  const pieces = bits.lanes.flatMap(({ a, b }, index): Piece[] => {
    const { a: given } = laneOf(mask, index);
    const whole = given === laneMask(bits.width, index);
    return given === 0 ? [] : [{ offset: LANE_WORDS * index, mask: whole ? -1 : given, a, b }];
  });
  const automatic = node.kind === "variable" && unit.automatics.get(node.variable);
  if (!automatic || automatic.kind !== "bits")
    return storePieces(writing, locate(unit, node), pieces);
  for (const { offset, mask: changed, a, b } of pieces) {
    const old = laneOf(automatic, (offset as number) / LANE_WORDS);
    unit.set(old.a as Local, w.or(w.without(old.a, changed), old.b === 0 ? w.without(a, b) : a));
    if (old.b !== 0) unit.set(old.b as Local, w.or(w.without(old.b, changed), b));
  }
}

/** The few lanes of a wide vector that a select with a variable index touches. */
function scatter(unit: Unit, bits: Bits, mask: Bits, offset: Offset, width: number): Piece[] {
  const last = (width - 1) >> 5;
  const crosses = crossesLanes(offset, bits.width);
  const shift = offset.alignment === 32 ? 0 : offset.value;
  const moved = (source: Bits, index: number): Piece | typeof ZEROS => {
    const low = eachPlane(laneOf(source, index), (word) => w.shiftLeft(word, shift));
    const high = eachPlane(laneOf(source, crosses ? index - 1 : -1), (word) =>
      w.shiftRight(w.shiftRight(word, 1), w.not(shift)),
    );
    return { a: w.or(low.a, high.a), b: w.or(low.b, high.b) };
  };
  return Array.from({ length: bits.lanes.length + Number(crosses) }, (_, index) => {
    const lane = unit.keep(w.add(w.shiftRightSigned(offset.value, 5), index));
    const exists = unit.keep(w.both(offset.valid, w.below(lane, last + 1)));
    const room: Word = w.select(
      exists,
      w.select(w.equal(lane, last), laneMask(width, last), -1),
      0,
    );
    const changed = unit.keep(w.and(moved(mask, index).a, room));
    const { a, b } = eachPlane(masked(moved(bits, index), changed), (word) => unit.keep(word));
    return { offset: w.select(exists, w.multiply(lane, LANE_WORDS), 0), mask: changed, a, b };
  });
}

function storePieces(
  { unit, target, when }: Writing,
  { signal, offset, valid }: Stored,
  pieces: Piece[],
): void {
  const range = unit.noteWrite(target, when !== "now");
  if (!range || pieces.length === 0) return;
  unit.when(valid, () => {
    const base = unit.keep(offset);
    const placed = pieces.map((piece) => ({
      offset: unit.share(w.add(base, piece.offset)),
      mask: unit.keep(piece.mask),
      a: piece.a,
      b: piece.b,
    }));
    store(unit, signal, range, placed, when);
  });
}
