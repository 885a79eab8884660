// A chain of selects, with its indices evaluated, and reading through it.
import { bitLength } from "@lateen/netlist";
import { indexNumber } from "../evaluate/paths";
import { fault } from "../fault";
import { bitWidth, isSigned, rangeLength } from "../tree";
import type {
  ArrayType,
  Element,
  Expression,
  IntegralType,
  Range,
  VariableReference,
} from "../tree";
import { mask } from "../values";
import type { Circuit } from "./circuit";
import { and, boundsOfNet, compare, not, orUnknown, overlay, select, wrapping } from "./logic";
import type { Run } from "./run";
import { eachSignal, type Memory, type Storage } from "./signals";
import { shapeOf } from "./usage";
import {
  TRUE,
  allOnes,
  constantIn,
  constantWord,
  join,
  paddedPart,
  part,
  repeated,
  resized,
  unknownWord,
  zeros,
  type Word,
} from "./word";

export interface Index {
  readonly word: Word;
  readonly signed: boolean;
}

/** `width` of `within` bits, from `offset + scale * index` up. An index that is x gives NaN. */
export interface Step {
  readonly within: number;
  readonly width: number;
  readonly offset: number;
  readonly scale: number;
  readonly index: Index | undefined;
  /** It takes a whole element of an unpacked array. */
  readonly isElement: boolean;
}

export interface Path {
  readonly root: Storage | Word;
  /** The row, if the root is a memory. */
  readonly address: Word | undefined;
  readonly steps: Step[];
}

function indexOf(run: Run, node: Expression): Index {
  return { word: run.word(node), signed: isSigned(node.type) };
}

function knownNumber({ word, signed }: Index): number | undefined {
  const value = constantIn(word);
  return value === undefined
    ? undefined
    : indexNumber(value, { kind: "integral", width: word.width, signed, fourState: true });
}

/** Where a select starts in its base, as `offset + scale * index`. */
function positionOf(node: Expression & { base: Expression }): [offset: number, scale: number] {
  const { type } = node.base;
  const width = bitWidth(node.type);
  if (node.kind === "slice") return [node.offset, node.scale];
  if (node.kind === "field" && type.kind === "struct")
    return [
      type.fields.slice(node.position + 1).reduce((sum, field) => sum + bitWidth(field.type), 0),
      0,
    ];
  if (type.kind !== "array") throw fault("not-hardware", { what: `a ${type.kind}` }, node.place);
  const each = bitWidth(type.element);
  if (node.kind === "subarray")
    return [bitWidth(type) - width - node.offset * each, -node.scale * each];
  const { left, right } = type.range;
  return left <= right ? [right * each, -each] : [-right * each, each];
}

/** `storageOf` lets a caller take the same path through a variable's shadow. */
export function pathOf(
  run: Run,
  node: Expression,
  storageOf = (variable: VariableReference): Storage => run.storage(variable),
): Path {
  const selects: (Expression & { base: Expression })[] = [];
  let base = node;
  for (; "base" in base; base = base.base) selects.unshift(base);
  const root = base.kind === "variable" && !isFixed(run, base) ? storageOf(base) : run.word(base);
  let address: Word | undefined;
  if ("kind" in root && root.kind === "memory") {
    const rows = selects.splice(0, shapeOf(base.type).dimensions);
    if (rows.length < shapeOf(base.type).dimensions)
      throw fault(
        "not-hardware",
        { what: `using all of the memory ${root.variable.name} at once` },
        node.place,
      );
    address = rowAddress(run, rows as Element[], root.depth);
  }
  const steps = selects.map((one): Step => {
    const [offset, scale] = positionOf(one);
    const index = "index" in one && one.index ? indexOf(run, one.index) : undefined;
    const number = index && knownNumber(index);
    const shape = {
      within: bitWidth(one.base.type),
      width: bitWidth(one.type),
      isElement: one.kind === "element",
    };
    return number === undefined
      ? { ...shape, offset, scale, index }
      : { ...shape, offset: offset + scale * number, scale: 0, index: undefined };
  });
  run.circuit.place = node.place;
  return { root, address, steps };
}

/** A package's variable belongs to no instance, so hardware can only read its first value. */
export function isFixed(run: Run, { variable }: VariableReference): boolean {
  return (
    variable.body.kind === "package" &&
    variable.scope.kind === "body" &&
    !run.temporaries.has(variable)
  );
}

/** `offset + scale * index`, so wide that a negative result is greater than `limit` as an unsigned number. */
export function scaled(
  circuit: Circuit,
  index: Index,
  scale: number,
  offset: number,
  limit: number,
): { word: Word; least: bigint; most: bigint } {
  const trimmed = circuit.trimmed(circuit.defined(index.word), index.signed);
  const signed = trimmed.signed ?? index.signed;
  const ends = boundsOfNet(circuit, circuit.number(index.word, index.signed)).map(
    (end) => end * BigInt(scale) + BigInt(offset),
  );
  const [least = 0n, most = 0n] = scale < 0 ? ends.reverse() : ends;
  const width =
    least < 0n
      ? Math.max(bitLength(-least), bitLength(most < 0n ? 0n : most), bitLength(BigInt(limit))) + 1
      : Math.max(bitLength(most), 1);
  const literal = (value: number): Word =>
    constantWord(BigInt.asUintN(width, BigInt(value)), width);
  const shift = Math.log2(Math.abs(scale));
  const wide = resized(trimmed.word, width, signed);
  const size = Number.isInteger(shift)
    ? part(join([zeros(shift), wide]), 0, width)
    : wrapping(circuit, "mul", wide, literal(Math.abs(scale)));
  if (scale < 0) return { word: wrapping(circuit, "sub", literal(offset), size), least, most };
  return {
    word:
      offset === 0
        ? size
        : wrapping(circuit, offset < 0 ? "sub" : "add", size, literal(Math.abs(offset))),
    least,
    most,
  };
}

function rowAddress(run: Run, selects: readonly Element[], depth: number): Word {
  const { circuit } = run;
  const positions = selects.map(({ base, index: node }) => {
    const range: Range = (base.type as ArrayType).range;
    const [index, length, low] = [
      indexOf(run, node),
      rangeLength(range),
      Math.min(range.left, range.right),
    ];
    const number = knownNumber(index);
    const fixed =
      number !== undefined && number - low >= 0 && number - low < length ? number - low : length;
    circuit.place = node.place;
    return {
      length,
      word:
        number === undefined
          ? scaled(circuit, index, 1, -low, length).word
          : constantWord(BigInt(fixed), 32),
    };
  });
  const [first] = positions;
  if (first && positions.length === 1) return first.word;
  const width = bitLength(BigInt(depth));
  let [row, valid] = [zeros(width), TRUE];
  for (const { length, word } of positions) {
    valid = and(circuit, valid, isBelow(circuit, word, length));
    const above =
      constantIn(row) === 0n
        ? row
        : wrapping(circuit, "mul", row, constantWord(BigInt(length), width));
    row =
      constantIn(above) === 0n
        ? resized(word, width, false)
        : wrapping(circuit, "add", above, resized(word, width, false));
  }
  return join([row, not(circuit, valid)]);
}

function isBelow(circuit: Circuit, word: Word, limit: number): Word {
  const width = Math.max(word.width, bitLength(BigInt(limit)));
  return compare(
    circuit,
    "lt",
    resized(word, width, false),
    constantWord(BigInt(limit), width),
    false,
  );
}

function readRow(run: Run, memory: Memory, address: Word): Word {
  const { circuit } = run;
  const stored = circuit.make(memory.width, false, {
    kind: "memoryRead",
    memory: memory.id,
    address: circuit.number(address, false),
  });
  const row = run.rowWrites.reduce((seen, write) => {
    if (write.memory !== memory || !write.blocking) return seen;
    const width = Math.max(address.width, write.address.width);
    const isSame = compare(
      circuit,
      "eq",
      resized(address, width, false),
      resized(write.address, width, false),
      false,
    );
    const hits = and(circuit, isSame, isBelow(circuit, address, memory.depth));
    return overlay(
      circuit,
      seen,
      write.data,
      and(circuit, write.enables, repeated(hits, memory.width)),
    );
  }, stored);
  return orUnknown(circuit, row, () => isBelow(circuit, address, memory.depth));
}

/** Each element that an index can reach, with the bits that the index then has. */
export function reachable(
  circuit: Circuit,
  step: Step,
  index: Index,
): { subject: Word; elements: { offset: number; bits: bigint }[] } {
  const net = circuit.number(index.word, index.signed);
  const [subject, [least, most]] = [circuit.wordOf(net), boundsOfNet(circuit, net)];
  const elements = [];
  for (let offset = 0; offset < step.within; offset += step.width) {
    const number = BigInt((offset - step.offset) / step.scale);
    if (number >= least && number <= most)
      elements.push({ offset, bits: number & mask(subject.width) });
  }
  return { subject, elements: step.scale < 0 ? elements.reverse() : elements };
}

/** How far to shift for a step, and how many bits to put below the base so that it is never negative. */
export function shiftOf(
  circuit: Circuit,
  step: Step,
  index: Index,
): { amount: Word; pad: number; isSafe: boolean } {
  const { offset, scale, width, within } = step;
  // A select that is aligned is never partly outside, and one that is wholly so shifts out anyway.
  const pad =
    (offset % width === 0 && scale % width === 0) || (!index.signed && scale > 0 && offset >= 0)
      ? 0
      : width;
  const { word, least, most } = scaled(circuit, index, scale, offset + pad, within + pad);
  return { amount: word, pad, isSafe: least >= pad && most + BigInt(width) <= within + pad };
}

function readStep(
  circuit: Circuit,
  step: Step,
  bitsAt: (offset: number, width: number) => Word,
  outside: (width: number) => Word,
): Word {
  const { index, width, within } = step;
  if (!index) return paddedPart(bitsAt(0, within), step.offset, width, outside);
  if (
    step.isElement ||
    (step.scale % width === 0 &&
      step.offset % width === 0 &&
      Math.abs(step.scale) === width &&
      width > 1 &&
      constantIn(bitsAt(0, within)) !== undefined)
  ) {
    const { subject, elements } = reachable(circuit, step, index);
    const arms = elements.map(({ offset, bits }) => ({
      patterns: [{ mask: mask(subject.width), value: bits }],
      value: bitsAt(offset, width),
    }));
    const last = arms.length === 2 ** subject.width ? arms.pop() : undefined;
    return select(circuit, subject, arms, last?.value ?? outside(width));
  }
  const { amount, pad, isSafe } = shiftOf(circuit, step, index);
  const shifted = (base: Word): Word =>
    circuit.make(width, false, {
      kind: "shr",
      a: circuit.number(join([zeros(pad), base]), false),
      b: circuit.number(amount, false),
    });
  const value = shifted(bitsAt(0, within));
  return isSafe || outside === zeros
    ? value
    : orUnknown(circuit, value, () => shifted(allOnes(within)));
}

export function readPath(run: Run, node: Expression): Word {
  const { root, address, steps } = pathOf(run, node);
  const ofWord = (word: Word) => (offset: number, width: number) => part(word, offset, width);
  let bitsAt: (offset: number, width: number) => Word;
  if (!("kind" in root)) bitsAt = ofWord(root);
  else if (root.kind === "memory") bitsAt = ofWord(readRow(run, root, address as Word));
  else {
    bitsAt = (offset, width) => {
      const parts: Word[] = [];
      eachSignal(root, offset, width, (signal, low, count) =>
        parts.push(run.read(signal, low, count)),
      );
      return join(parts);
    };
  }
  const outside = (node.type as IntegralType).fourState === false ? zeros : unknownWord;
  for (const step of steps) {
    const whole = bitsAt;
    const isPlain = !step.index && step.offset >= 0 && step.offset + step.width <= step.within;
    bitsAt = isPlain
      ? (offset, width) => whole(step.offset + offset, width)
      : ofWord(readStep(run.circuit, step, whole, outside));
  }
  return bitsAt(0, bitWidth(node.type));
}
