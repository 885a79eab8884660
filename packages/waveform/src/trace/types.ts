import type { Port, SourceLocation, WordType } from "@lateen/netlist";

/**
 * What a viewer reads: a VCD file in a worker, or a simulation that replays its history.
 * Everything that passes through it is plain data.
 */
export interface TraceSource {
  info(): Promise<TraceInfo>;
  read(request: TraceRequest): Promise<TraceWindow>;
}

export interface TraceInfo {
  readonly tree: SignalTree;
  /** The length of one tick, in which all times count. Absent if a file does not say. */
  readonly timescale?: Timescale | undefined;
  /** For a file with fractional timestamps: a tick is only 10^-decimals of the timescale. */
  readonly decimals?: number | undefined;
  readonly start: bigint;
  readonly end: bigint;
}

export type TimeUnit = "s" | "ms" | "us" | "ns" | "ps" | "fs" | "as" | "zs";

export interface Timescale {
  readonly magnitude: number;
  readonly unit: TimeUnit;
}

/** An index into `SignalTree.signals`. */
export type SignalId = number;

export interface SignalTree {
  /** Scope 0 is the root, whose name is no part of a path. A parent comes before its children. */
  readonly scopes: readonly TraceScope[];
  readonly signals: readonly TraceSignal[];
}

export interface TraceScope {
  readonly name: string;
  readonly parent?: number | undefined;
  /** The module's name, or a file's word for the scope, such as `task`. */
  readonly kind: string;
  readonly src?: SourceLocation | undefined;
}

export interface TraceSignal extends WordType {
  readonly name: string;
  readonly scope: number;
  readonly kind: "bits" | "real" | "text" | "event";
  /** The number of rows of a memory, each `width` bits wide. Absent for other signals. */
  readonly depth?: number | undefined;
  readonly direction?: Port["direction"] | undefined;
  /** The declared indices of the most and least significant bits, if not `width - 1` and 0. */
  readonly range?: readonly [number, number] | undefined;
  /** It is known never to change, which makes it a poor choice for the first view. */
  readonly constant?: true | undefined;
  /** An intermediate value: it can be read, but is not listed. */
  readonly hidden?: true | undefined;
  readonly src?: SourceLocation | undefined;
}

/** What to read: a signal or one row of a memory, whole or in part. */
export interface Probe {
  readonly signal: SignalId;
  readonly row?: number | undefined;
  /** Only these bits. Changes of the other bits are then no changes. */
  readonly slice?: { readonly offset: number; readonly width: number } | undefined;
  /** Asks for `Wave.extremes`, with the bits read as this kind of number. */
  readonly extremes?: "signed" | "unsigned" | undefined;
}

export interface TraceRequest {
  readonly probes: readonly Probe[];
  readonly from: bigint;
  /** Inclusive. With `to` equal to `from`, the answer is the values at that time. */
  readonly to: bigint;
  /**
   * The resolution in ticks; 1 asks for every change. Buckets start at multiples of it, and of the
   * changes in one bucket only the first and last are listed. So a window of N buckets has at most
   * 2N + 1 entries, yet no glitch goes unseen.
   */
  readonly bucket: bigint;
}

export interface TraceWindow {
  /** Later than asked for if the source has forgotten the time before. */
  readonly from: bigint;
  /**
   * Where the answer ends. A source may stop short of the requested time to keep an answer quick
   * and small, as long as it gets past `from`; the reader then asks again from here.
   */
  readonly to: bigint;
  /** One for each probe, in order. */
  readonly waves: readonly Wave[];
}

/**
 * The changes of one probe in one window. Entry 0 is the value in force at the window's start, and
 * has that time. The others are the changes after it, in order; two may share a time.
 */
export interface Wave {
  readonly width: number;
  readonly times: BigUint64Array;
  /** `wordsPerEntry(width)` words for each entry, least significant first. */
  readonly words: Uint32Array;
  /** The `EntryFlag`s of each entry. */
  readonly flags: Uint8Array;
  /** By entry, the values that words cannot hold: those flagged `logic`, `real` or `text`. */
  readonly others?: ReadonlyMap<number, string | number> | undefined;
  /** If asked for: the least and greatest number from each entry until the next, in pairs. */
  readonly extremes?: Float64Array | undefined;
}

export const EntryFlag = {
  /** Changes that are not listed lie between this entry and the next. */
  busy: 1,
  /** One of those changes has bits other than 0 and 1. */
  hidesUnknown: 2,
  /** The value is a string of `01xzuwhl-`, one for each bit, most significant first. */
  logic: 4,
  real: 8,
  text: 16,
  /** The signal has no value yet. */
  absent: 32,
} as const;

/** Two-state bits, a real, bits with other states, a string, or no value yet. */
export type TraceValue =
  bigint | number | { readonly logic: string } | { readonly text: string } | undefined;
