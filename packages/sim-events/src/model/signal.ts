import { INT, rangeLength } from "@lateen/verilog";
import type { IntegralType, NetKind, Place, Type, Variable } from "@lateen/verilog";

/** A lane is 32 bits of a vector in two words: VPI's `aval`, then its `bval`. */
export const LANE_WORDS = 2;
export const lanesOf = (width: number): number => Math.ceil(width / 32);

/** The vector that a type is, or is a fixed array of. An event counts its triggers. */
export function vectorIn(type: Type): IntegralType | undefined {
  if (type.kind === "array") return vectorIn(type.element);
  return type.kind === "integral" ? type : type.kind === "event" ? INT : undefined;
}

export function elementCount(type: Type): number {
  return type.kind === "array" ? rangeLength(type.range) * elementCount(type.element) : 1;
}

/** The lanes that a vector or an array of vectors takes. Each element starts a new one. */
export function lanesIn(type: Type): number {
  return elementCount(type) * lanesOf(vectorIn(type)?.width ?? 1);
}

/** Bits of a signal, counted from its first lane. `to` is exclusive. */
export interface BitRange {
  readonly from: number;
  readonly to: number;
}

export const EVERY_BIT: BitRange = { from: 0, to: Infinity };

/** As a set, in bits. */
export const Edge = { any: 1, rising: 2, falling: 4 } as const;

/** Code that runs to its end whenever its bit in memory is set. */
export interface Reaction {
  readonly place: Place;
  /** Logic runs in order of dependence until it has settled, and then what has been triggered. */
  readonly phase: "logic" | "triggered" | "update";
  /** Its position among those of its phase, from which its bit follows. */
  rank: number;
  /** A continuous assignment does. A process misses what happens while it runs. */
  readonly hearsItself: boolean;
}

/** What a change of a signal does. */
export type Listener = BitRange & { readonly edges: number } & (
    | { readonly kind: "reaction"; readonly reaction: Reaction }
    /** Wakes the threads that wait at the site with this address. */
    | { readonly kind: "site"; readonly address: number }
    | { readonly kind: "flag"; readonly address: number }
    /** Calls the host at once, with the address of the lane. */
    | { readonly kind: "hook"; readonly hook: number }
  );

/** The storage of a net or a static variable. Names that ports join share one. */
export class Signal {
  /** Absent if its values are not vectors, and so live outside the memory. */
  readonly vector: IntegralType | undefined;
  readonly listeners: Listener[] = [];
  /** The bits that continuous assignments, gates and ports drive. */
  readonly driven: BitRange[] = [];
  net: NetKind | undefined;
  /** It holds no x or z, so its `bval` words stay 0. */
  twoState: boolean;
  address = 0;
  /** The address of its listeners' table, or 0 if it has none. */
  table = 0;
  /** If something may force it, writes go to this, and it shows what the forces leave. */
  unforced: Signal | undefined;
  /** Its value at the start of the time step, if an assertion reads that. */
  sampled: Signal | undefined;
  /** What an `aval` starts as, if not the type's default. */
  initialWord: number | undefined;
  private merged: Signal | undefined;

  constructor(readonly variable: Variable) {
    this.vector = vectorIn(variable.type);
    this.net = variable.net;
    this.twoState = !this.vector?.fourState;
  }

  get type(): Type {
    return this.variable.type;
  }

  get lanes(): number {
    return lanesIn(this.type);
  }

  /** The signal that stands for this one, after any merging. */
  get root(): Signal {
    let root = this.merged;
    if (!root) return this;
    while (root.merged) root = root.merged;
    return (this.merged = root);
  }

  mergeInto(other: Signal): void {
    if (other !== this) this.merged = other;
  }
}

const FEW = 32;

/** Finds which of many ranges overlap another, without trying each. */
export class RangeIndex<T extends BitRange> {
  private readonly byLane = new Map<number, T[]>();
  private readonly broad: T[] = [];

  constructor(private readonly items: readonly T[]) {
    if (items.length <= FEW) return;
    for (const item of items) {
      if (item.to - item.from > 32 * FEW) this.broad.push(item);
      else {
        for (let lane = item.from >> 5; 32 * lane < item.to; lane++) {
          const list = this.byLane.get(lane);
          if (list) list.push(item);
          else this.byLane.set(lane, [item]);
        }
      }
    }
  }

  overlapping({ from, to }: BitRange): T[] {
    const overlaps = (item: T): boolean => item.from < to && from < item.to;
    if (this.items.length <= FEW || to - from > 32 * FEW) return this.items.filter(overlaps);
    const near = new Set(this.broad);
    for (let lane = from >> 5; 32 * lane < to; lane++) {
      for (const item of this.byLane.get(lane) ?? []) near.add(item);
    }
    return [...near].filter(overlaps);
  }
}
