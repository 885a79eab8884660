/**
 * The interface between a compiled design and the kernel.
 *
 * A design is two things in the kernel's memory: its *state* (inputs, registers, latches, memories,
 * the last level of each clock), and scratch space, which nothing else may touch: instantiating the
 * module puts tables there. Combinational nets are stored nowhere. Each is a function of the state,
 * computed when an edge needs it or when a `Probe` asks for it. So a checkpoint is a copy of the
 * state, and restoring it is a copy back.
 *
 * The design settles in steps. In each step:
 * 1. Logic settles, latches included. Word-level cycles are iterated to a fixed point.
 * 2. Clock edges and active asynchronous resets and loads are looked for. With none, it is done.
 * 3. Everything that they trigger samples its inputs, and then all of it changes.
 *
 * Last, checks and prints that have no trigger are evaluated.
 */
import type { CellId, NetId } from "@lateen/netlist";
import type { Optimisation } from "./optimisations";

export type GraphListener = (
  procedure: string,
  stage: "lowered" | Optimisation,
  text: string,
) => void;

export interface CompileOptions {
  /** Where the design's block of memory starts; a multiple of 16. Addresses are compiled in. */
  readonly base: number;
  /** Optimisations to leave out, by name, for tests and for measuring what each is worth. */
  readonly without?: readonly Optimisation[] | undefined;
  /** Is shown the graph of each procedure as text: as it is lowered, and after each pass. */
  readonly onGraph?: GraphListener | undefined;
}

/** What `compileDesign(netlist, options)` gives. It throws a `DesignError` for a black box. */
export interface CompiledDesign {
  /** A module that needs `DesignImports` and gives `DesignExports`. */
  readonly wasm: Uint8Array<ArrayBuffer>;
  readonly base: number;
  /** The state is the first `stateBytes` from `base`; a multiple of 16. */
  readonly stateBytes: number;
  /** State and scratch together; a multiple of 16. */
  readonly totalBytes: number;
  /**
   * The state to copy to `base` before `powerUp`. With `randomBits`, registers, latches and the
   * memory rows that have no initial contents take their bits from it.
   */
  initialState(randomBits?: (width: number) => bigint): Uint8Array;
  /**
   * Where a net is stored, if it is a top-level input or inout, or the output of a free cell, a
   * register or a latch. Call `settle` after writing to it.
   */
  slotOf(net: NetId): Slot | undefined;
  /** By `MemoryId`. Call `settle` after writing to a row. */
  readonly memories: readonly MemoryLayout[];
  /**
   * The one-bit top-level inputs that lead to a clock pin, at most 32, as `toggle` and `run` number
   * them. Any other input can serve as a clock too, by writing its slot and calling `settle`.
   */
  readonly clocks: readonly NetId[];
  /** The checks and prints, as `report` numbers them. */
  readonly events: readonly EventSite[];
  /** The nets involved in each possible oscillation, as a `Status` numbers them. */
  readonly oscillations: readonly (readonly NetId[])[];
  /** The address of an i32. While it is not 0, `run` returns after the edge in hand. */
  readonly haltAddress: number;
  /**
   * The address of an i32: how many edges the current or last `run` has completed. It is up to
   * date whenever `report` is called and when `run` returns.
   */
  readonly edgesAddress: number;
  /**
   * Compiles a reader for any nets at all, with its own block of memory at `base` (a multiple of
   * 16). The cost follows the logic between those nets and the state, not the size of the design.
   */
  probe(nets: readonly NetId[], base: number): Probe;
}

/**
 * The bits of a value: little-endian in `storageBytes(width)` bytes, aligned to that size up to 8,
 * with the unused high bits 0 whatever the sign. Whoever writes a slot must keep them 0.
 */
export interface Slot {
  readonly address: number;
  readonly width: number;
}

/** Row `i` is a slot at `address + i * storageBytes(width)`. */
export interface MemoryLayout extends Slot {
  readonly depth: number;
}

/** 1, 2, 4, or a multiple of 8. */
export function storageBytes(width: number): number {
  if (width <= 16) return width <= 8 ? 1 : 2;
  return width <= 32 ? 4 : 8 * Math.ceil(width / 64);
}

/**
 * A check or print cell. It is reported when it is enabled and an assert or assume fails, a cover
 * holds, or a print is due. Without a trigger, a check is reported when that becomes so, and not
 * again while it stays so. Events of one step are reported in cell order.
 */
export interface EventSite {
  readonly cell: CellId;
  /** The value of each net in the message, in order. Valid only during `report`. */
  readonly fields: readonly Slot[];
}

/** A module that imports `env.memory`, `env.multiply` and `env.divide` and exports `observe()`. */
export interface Probe {
  readonly wasm: Uint8Array<ArrayBuffer>;
  /**
   * Where `observe` leaves each net that was asked for, given a settled state, which it does not
   * change. Nets that always hold the same bits may share a slot.
   */
  readonly slots: readonly Slot[];
  /** The slots lie in the first `valueBytes` from the probe's base; a multiple of 16. */
  readonly valueBytes: number;
  /** Slots and scratch together; a multiple of 16. Padding between slots is never written. */
  readonly totalBytes: number;
}

export interface ProbeExports {
  observe(): void;
}

/** The module `env`. Wide operands are unsigned, `limbs` 64-bit words long, and never overlap. */
export interface DesignImports {
  readonly memory: WebAssembly.Memory;
  /** An index into `events`. It may set the halt flag, but must not call the design or a probe. */
  report(event: number): void;
  /** The low `limbs` words of the product. */
  multiply(result: number, a: number, b: number, limbs: number): void;
  /** `limbs` words of quotient, then as many of remainder; all 0 if `b` is. May destroy a and b. */
  divide(result: number, a: number, b: number, limbs: number): void;
}

/** `SETTLED`, or 1 plus an index into `oscillations`. */
export type Status = number;
export const SETTLED: Status = 0;

/** Every parameter and result is an i32. All but `powerUp` and `settle` need a settled state. */
export interface DesignExports {
  /** Settles a fresh state. Whatever level a clock settles to is not an edge. */
  powerUp(): Status;
  /** Settles after any number of writes to slots and rows. */
  settle(): Status;
  /**
   * Inverts at once each of `clocks` whose bit is set in `mask`, and settles. It runs code made for
   * that edge, so it is much faster than `settle`, and nearly free if the edge triggers nothing.
   */
  toggle(mask: number): Status;
  /**
   * Toggles `clocks[clock]` up to `edges` times (two to a cycle), for any design: gated and derived
   * clocks and falling edges included. Stops early on an oscillation or the halt flag; see
   * `edgesAddress`. Engines optimise between calls, so keep each to some milliseconds.
   */
  run(clock: number, edges: number): Status;
}
