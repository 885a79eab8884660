// Places that the host reads and writes whole values of.
import {
  applyBinary,
  convertValue,
  defaultValue,
  extractBits,
  insertBits,
  knownOnes,
  numberOf,
  positionIn,
  rangeLength,
} from "@lateen/verilog";
import type { Dictionary, Expression, IntegralType, Type, Value, Vector } from "@lateen/verilog";
import { Edge, LANE_WORDS, lanesIn, vectorIn, type Signal } from "../model/signal";
import type { Memory } from "./memory";

export interface Reference {
  get(): Value;
  /** A container that was changed in place is set again, so that its listeners hear of it. */
  set(value: Value): void;
}

/** An automatic variable. */
export class Cell implements Reference {
  constructor(
    private value: Value,
    private readonly written?: () => void,
  ) {}

  get(): Value {
    return this.value;
  }

  set(value: Value): void {
    this.value = value;
    this.written?.();
  }
}

/** A static variable that is not made of vectors. */
export class SignalCell implements Reference {
  private value: Value;

  constructor(
    private readonly memory: Memory,
    readonly signal: Signal,
  ) {
    this.value = defaultValue(signal.type);
  }

  get(): Value {
    return this.value;
  }

  set(value: Value): void {
    const { type, table } = this.signal;
    const inPlace = typeof value === "object" && value === this.value;
    const changed =
      table !== 0 && (inPlace || applyBinary("!==", this.value, value, type, type) === 1n);
    this.value = value;
    if (changed) this.memory.notify(table, Edge.any, 0);
  }
}

/** A vector or a fixed array of them, `offset` words into a signal. */
export class StoredReference implements Reference {
  constructor(
    private readonly memory: Memory,
    private readonly signal: Signal,
    private readonly offset: number,
    private readonly type: Type,
  ) {}

  /** The element at a position from the left. */
  at(position: number): StoredReference {
    const element = this.type.kind === "array" ? this.type.element : this.type;
    const offset = this.offset + position * LANE_WORDS * lanesIn(element);
    return new StoredReference(this.memory, this.signal, offset, element);
  }

  get(): Value {
    const { type } = this;
    if (type.kind === "array") {
      return Array.from({ length: rangeLength(type.range) }, (_, position) =>
        this.at(position).get(),
      );
    }
    return this.memory.read(this.signal.address + this.offset, vectorIn(type)?.width ?? 0);
  }

  set(value: Value): void {
    const { type } = this;
    if (type.kind !== "array") {
      this.memory.assign(this.signal, this.offset, vectorIn(type)?.width ?? 0, value as Vector);
    } else {
      const items = (value as Value[]).slice(0, rangeLength(type.range));
      items.forEach((item, position) => this.at(position).set(item));
    }
  }
}

/** What a bad index leads to. */
export function nowhere(type: Type): Reference {
  return { get: () => defaultValue(type), set() {} };
}

/** NaN if it has an x. */
export function indexNumber(index: Value, type: Type): number {
  if (typeof index === "number") return Math.round(index);
  return typeof index === "bigint" ? Number(numberOf(index, type as IntegralType)) : NaN;
}

const sortedKeys = new WeakMap<Dictionary, (bigint | string)[]>();

/** In ascending order. They are kept, since `foreach` asks for each in turn. */
export function keysOf(dictionary: Dictionary, type: Type): (bigint | string)[] {
  let keys = sortedKeys.get(dictionary);
  if (!keys) {
    keys = [...dictionary.entries.keys()].sort((a, b) =>
      rankOf(a, type) < rankOf(b, type) ? -1 : 1,
    );
    sortedKeys.set(dictionary, keys);
  }
  return keys;
}

export function rankOf(key: bigint | string, type: Type): bigint | string {
  return typeof key === "bigint" ? numberOf(key, type as IntegralType) : key;
}

export function keysChanged(dictionary: Dictionary): void {
  sortedKeys.delete(dictionary);
}

/** How one select reads a part of a value, and gives the value with that part replaced. */
export interface Selector {
  read(whole: Value, index: Value): Value;
  write(whole: Value, index: Value, part: Value): Value;
}

type Select = Extract<Expression, { kind: "slice" | "element" | "field" | "subarray" }>;

export function selectorOf(node: Select): Selector {
  const outer = node.base.type;
  if (node.kind === "field") return listSelector(node.type, () => node.position);
  const indexType = node.index?.type;
  const number = (index: Value): number => (indexType ? indexNumber(index, indexType) : 0);
  if (node.kind !== "element") {
    const start = (index: Value): number => node.offset + node.scale * number(index);
    return node.kind === "slice" ? sliceSelector(node, start) : runSelector(node.type, start);
  }
  if (outer.kind === "associative") return dictionarySelector(node.type);
  if (outer.kind === "string") return byteSelector(number);
  if (outer.kind === "array")
    return listSelector(node.type, (index) => positionIn(outer.range, number(index)));
  return listSelector(node.type, number, outer.kind === "queue" ? (outer.bound ?? Infinity) : -1);
}

type Position = (index: Value) => number;

/** A queue grows by a write just past its end, up to its `bound`. */
function listSelector(element: Type, position: Position, bound = -1): Selector {
  return {
    read: (whole, index) => (whole as Value[])[position(index)] ?? defaultValue(element),
    write(whole, index, part) {
      const [items, at] = [whole as Value[], position(index)];
      if (at >= 0 && (at < items.length || (at === items.length && at <= bound))) items[at] = part;
      return items;
    },
  };
}

function runSelector(type: Type, start: Position): Selector {
  return {
    read: (whole, index) =>
      (defaultValue(type) as Value[]).map(
        (item, at) => (whole as Value[])[start(index) + at] ?? item,
      ),
    write(whole, index, part) {
      const [items, first] = [whole as Value[], start(index)];
      (part as Value[]).forEach((item, at) => {
        if (first + at >= 0 && first + at < items.length) items[first + at] = item;
      });
      return items;
    },
  };
}

function sliceSelector({ base, type }: Select, start: Position): Selector {
  const [outer, inner] = [base.type as IntegralType, type as IntegralType];
  return {
    read(whole, index) {
      const bits = extractBits(whole as Vector, outer.width, start(index), inner.width);
      return inner.fourState ? bits : knownOnes(bits);
    },
    write(whole, index, part) {
      const bits = insertBits(
        whole as Vector,
        outer.width,
        start(index),
        part as Vector,
        inner.width,
      );
      return convertValue(bits, outer, outer, false);
    },
  };
}

function byteSelector(position: Position): Selector {
  return {
    read: (whole, index) => {
      const at = position(index);
      return BigInt((at >= 0 && (whole as string).charCodeAt(at)) || 0);
    },
    write: (whole, index, part) => withByte(whole as string, position(index), part as Vector),
  };
}

export function withByte(text: string, at: number, byte: Vector): string {
  const code = Number(knownOnes(byte) & 255n);
  if (!(at >= 0 && at < text.length) || code === 0) return text;
  return text.slice(0, at) + String.fromCharCode(code) + text.slice(at + 1);
}

function dictionarySelector(element: Type): Selector {
  return {
    read(whole, key) {
      const { entries, fallback } = whole as Dictionary;
      return entries.get(key as bigint) ?? structuredClone(fallback) ?? defaultValue(element);
    },
    write(whole, key, part) {
      const dictionary = whole as Dictionary;
      if (typeof key === "object") return dictionary;
      if (!dictionary.entries.has(key as bigint)) keysChanged(dictionary);
      dictionary.entries.set(key as bigint, part);
      return dictionary;
    },
  };
}

export function partOf(whole: Reference, selector: Selector, index: Value): Reference {
  return {
    get: () => selector.read(whole.get(), index),
    set: (part) => whole.set(selector.write(whole.get(), index, part)),
  };
}
