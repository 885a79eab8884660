// What a variable becomes: one signal for each vector in it, or a memory.
import type { MemoryId, NetId, NetType } from "@lateen/netlist";
import { bitWidth, indexAt, rangeLength } from "../tree";
import type { IntegralType, Place, Route, Type, Variable, Vector } from "../tree";
import type { Word } from "./word";

/** The stronger wins. */
export const STRENGTHS = { highz: 0, weak: 1, pull: 2, strong: 3, supply: 4 } as const;

/** Something that drives some bits of a signal. */
export interface Drive {
  readonly offset: number;
  readonly data: Word;
  /** As wide as `data`. Absent if it always drives. */
  readonly enable?: Word | undefined;
  readonly strength: number;
  readonly place: Place;
  /** A process that uses the variable only within each of its runs, as for a loop's index. */
  readonly scratch?: boolean | undefined;
}

export interface Signal {
  /** Its path within its module, such as `lane[0].sum`. */
  readonly name: string;
  readonly type: IntegralType;
  readonly variable: Variable;
  /** Absent until something needs it, and for ever in a variable of one call. */
  net: NetId | undefined;
  /** Lives for one run of a block or one call. */
  readonly temporary: boolean;
  /** Set once a temporary's block has ended. */
  expired: boolean;
  /** If this stands for a signal of another instance: that signal, and the way to it. */
  readonly foreign: { readonly route: Route; readonly signal: Signal } | undefined;
  readonly drives: Drive[];
  /** The value at power-up, with x where none is given. */
  initial: Vector | undefined;
  /** Something reads what it held before the reader's own run began. */
  read: boolean;
  /** A process assigns it. */
  assigned: boolean;
  /** Other instances drive it or share its wires, so it is resolved for each instance. */
  open: boolean;
  /** Another instance reads it. */
  exported: boolean;
}

/** A variable as signals. The first holds the lowest bits of its value, and so its last element. */
export interface Signals {
  readonly kind: "signals";
  readonly signals: readonly Signal[];
  /** Where each starts. */
  readonly offsets: readonly number[];
}

export interface Memory {
  readonly kind: "memory";
  readonly id: MemoryId;
  readonly variable: Variable;
  readonly width: number;
  readonly depth: number;
}

export type Storage = Signals | Memory;

/** Whether values of the type can be bits in hardware. */
export function isHardware(type: Type): boolean {
  if (type.kind === "array") return isHardware(type.element);
  return type.kind === "struct"
    ? type.fields.every((field) => isHardware(field.type))
    : type.kind === "integral";
}

/** The vectors in a value, from the left, each with what follows the variable's name for it. */
export function vectorsIn(type: Type, suffix = ""): { suffix: string; type: IntegralType }[] {
  if (type.kind === "struct")
    return type.fields.flatMap((field) => vectorsIn(field.type, `${suffix}.${field.name}`));
  if (type.kind !== "array") return [{ suffix, type: type as IntegralType }];
  return Array.from({ length: rangeLength(type.range) }, (_, position) =>
    vectorsIn(type.element, `${suffix}[${indexAt(type.range, position)}]`),
  ).flat();
}

export function newSignal(
  name: string,
  type: IntegralType,
  variable: Variable,
  temporary: boolean,
  foreign?: Signal["foreign"],
): Signal {
  return {
    name,
    type,
    variable,
    net: undefined,
    temporary,
    expired: false,
    foreign,
    drives: [],
    initial: undefined,
    read: false,
    assigned: false,
    open: false,
    exported: false,
  };
}

/** `signals` are given from the lowest bits up. */
export function asStorage(signals: readonly Signal[]): Signals {
  let top = 0;
  return {
    kind: "signals",
    signals,
    offsets: signals.map(({ type }) => (top += type.width) - type.width),
  };
}

export function signalsFor(variable: Variable, name: string, temporary: boolean): Signals {
  return asStorage(
    vectorsIn(variable.type)
      .map(({ suffix, type }) => newSignal(name + suffix, type, variable, temporary))
      .reverse(),
  );
}

/** Visits each signal that has some of the bits, with where they start in it and among those asked for. */
export function eachSignal(
  storage: Signals,
  offset: number,
  width: number,
  visit: (signal: Signal, low: number, count: number, from: number) => void,
): void {
  const { signals, offsets } = storage;
  let [index, high] = [0, signals.length - 1];
  while (index < high) {
    const middle = (index + high + 1) >> 1;
    if ((offsets[middle] as number) <= offset) index = middle;
    else high = middle - 1;
  }
  for (let done = 0; done < width; index++) {
    const signal = signals[index] as Signal;
    const low = offset + done - (offsets[index] as number);
    const count = Math.min(signal.type.width - low, width - done);
    visit(signal, low, count, done);
    done += count;
  }
}

const presented = new WeakMap<object, NetType | undefined>();

/** How the waves show a vector of this type. */
export function netTypeOf({ shape }: IntegralType): NetType | undefined {
  if (!shape) return undefined;
  if (presented.has(shape)) return presented.get(shape);
  const wordOf = (
    type: IntegralType,
  ): { width: number; signed: boolean; type: NetType | undefined } => ({
    width: bitWidth(type),
    signed: type.signed,
    type: netTypeOf(type),
  });
  let type: NetType | undefined;
  if (shape.kind === "enum") {
    type = {
      kind: "enum",
      members: shape.members.flatMap(({ name, value }) =>
        typeof value === "bigint" ? { name, value } : [],
      ),
    };
  } else if (shape.kind === "struct") {
    type = {
      kind: "struct",
      fields: shape.fields
        .toReversed()
        .map((field) => ({ name: field.name, offset: field.offset, ...wordOf(field.type) })),
    };
  } else if (shape.kind === "array" && shape.element.width > 1) {
    type = { kind: "array", length: rangeLength(shape.range), element: wordOf(shape.element) };
  }
  presented.set(shape, type);
  return type;
}
