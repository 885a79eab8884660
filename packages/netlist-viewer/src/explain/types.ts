import type { MemoryId, NetId, SourceLocation } from "@lateen/netlist";

export type Holder = { readonly net: NetId } | { readonly memory: MemoryId; readonly row: number };

/** A net or a row of a memory, at a time. */
export interface Question {
  readonly holder: Holder;
  readonly time: bigint;
}

/** A simulation's past. Values are bits, settled, after everything that happened at `time`. */
export interface History {
  values(holders: readonly Holder[], time: bigint): Promise<readonly bigint[]>;
  /** The latest time, up to `time`, at which the holder changed; with `to`, changed to those bits. */
  lastChange(holder: Holder, time: bigint, to?: bigint): Promise<bigint | undefined>;
}

/**
 * - `logic`: combinational, from `inputs` at the same time.
 * - `clocked`: stored at the edge `since`, from `inputs` just before it.
 * - `held`: the last edge left it alone; `since` is when it last changed, if it ever did.
 * - `reset`, `loaded`, `initial`, `input`: as they say.
 * - `unexplained`: the design's logic does not account for it, as when a bench has forced it.
 */
export type Cause =
  "logic" | "clocked" | "held" | "reset" | "loaded" | "initial" | "input" | "unexplained";

export interface Explanation extends Question {
  readonly value: bigint;
  readonly cause: Cause;
  /** Where the bits are made, if the net asked about is only wired to it. */
  readonly origin?: NetId | undefined;
  readonly since?: bigint | undefined;
  /** The active assignments: more than one if they set different bits. */
  readonly assignments: readonly Assignment[];
  /** The decisions that led to them, outermost first. */
  readonly decisions: readonly Decision[];
  /** The named values that were read. Each can be asked about in turn. */
  readonly inputs: readonly Input[];
}

export interface Assignment {
  /** The value assigned, as an expression. */
  readonly text: string;
  /** Such as `[7:0]`; empty for the whole signal. */
  readonly range: string;
  readonly src?: SourceLocation | undefined;
}

export interface Decision {
  readonly text: string;
  /** `true` or `false`, or the value of a switch's subject. */
  readonly outcome: string;
  readonly src?: SourceLocation | undefined;
}

export interface Input extends Question {
  readonly value: bigint;
  /** It took part only in decisions. */
  readonly decides: boolean;
}
