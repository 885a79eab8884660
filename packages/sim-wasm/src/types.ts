import type { Constant, Data, Memory, Plain } from "@lateen/hdl-core";
import type { NetId, Netlist, SourceLocation } from "@lateen/netlist";
import type { Duration } from "./time";

/**
 * Something to read or write: a value of the language, such as `dut.count` or `dut.a.slice(0, 4)`,
 * or the path of any named signal, such as `"cpu.pc"`, `"cpu.regs[3]"` or `"bus.request.valid"`.
 */
export type Signal = Data | string | { readonly net: NetId };

/** What `get` gives: a `bigint`, or for a typed value an enum's name, an object or an array. */
export type Reading<S> = S extends Data ? Plain<S> : bigint;

/** What `set` and `expect` take: a number, or an enum's name, an object or an array. */
export type Writing<S> = S extends Data ? Constant<S> : number | bigint | boolean | string | object;

/** What `m.memory` returned, or the path of a memory. */
export type MemoryRef = Pick<Memory, "depth" | "addressWidth"> | string;
export type RowOf<M> = M extends Memory<infer Row> ? Row : string;

/** A signal, which holds while it is not 0, or a function, which is called at every instant. */
export type Condition = Signal | (() => unknown);

export interface EdgeOptions {
  /** A clock domain's name, or a clock signal. By default `sync`, or the only clock there is. */
  readonly domain?: Signal | undefined;
  /** Counts only the edges just before which this holds, as a handshake does. */
  readonly when?: Condition | undefined;
  /** Fails after this many cycles, or this much time, without such an edge. */
  readonly within?: number | Duration | undefined;
}

export interface WaitOptions {
  /** Fails after this many cycles, or this much time. By default `maxCycles`. */
  readonly within?: number | Duration | undefined;
}

export interface UntilOptions<S> extends WaitOptions {
  /** Waits for this value, instead of for any but 0. */
  readonly equals?: Writing<S> | undefined;
}

export interface ClockOptions {
  readonly period?: Duration | undefined;
  /** Delays every edge. With none, the clock starts low and rises at half a period. */
  readonly phase?: Duration | undefined;
}

export interface SimulatorOptions {
  /** The period of each clock that `clocks` does not mention. Default `"10ns"`. */
  readonly period?: Duration | undefined;
  /**
   * Clocks by domain or port name: a period, `{ period, phase }`, or `false` to leave that one to
   * the bench. Clock ports that are not mentioned run too, unless this is `false` as a whole.
   */
  readonly clocks?: false | Readonly<Record<string, Duration | ClockOptions | false>> | undefined;
  /** Powers up with random bits in registers, latches and memories, as an ASIC does. */
  readonly randomSeed?: number | undefined;
  /**
   * A bench fails once it has waited this many times, or this many cycles for one condition.
   * Default 10 million.
   */
  readonly maxCycles?: number | undefined;
  /** `run` fails after this much real time. Default 60; `Infinity` for no limit. */
  readonly timeoutSeconds?: number | undefined;
  /** Takes what the design prints. By default whole lines go to `console.log`. */
  readonly onPrint?: ((text: string, time: bigint) => void) | undefined;
  /** The memory that `history` may use. Default 256 MiB. */
  readonly historyBytes?: number | undefined;
  /** The design's netlist with its Verilog instances linked in. */
  readonly netlist?: Netlist | undefined;
}

export interface RunOptions {
  /** The place to name for a fault of the bench as a whole. By default the call of `run`. */
  readonly src?: SourceLocation | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Called about 20 times a second. The run pauses until a promise that it returns settles. */
  readonly betweenSlices?: (() => void | Promise<void>) | undefined;
}

/** A clock that the simulator drives. Times are in femtoseconds. */
export interface ClockInfo {
  /** The name of its port. */
  readonly name: string;
  readonly net: NetId;
  readonly period: bigint;
  readonly phase: bigint;
}

export interface ResetInfo {
  /** The name of its port. */
  readonly name: string;
  readonly net: NetId;
  readonly activeLow: boolean;
}

/** How often one `m.cover` has held. */
export interface CoverCount {
  readonly name: string;
  /** The path of the instance; empty for the top. */
  readonly scope: string;
  readonly src: SourceLocation | undefined;
  readonly count: number;
  readonly firstTime: bigint | undefined;
}

/** A comparison of a signal's number with a constant. In a list, all must hold. */
export interface Breakpoint {
  readonly signal: Signal;
  readonly op: "==" | "!=" | "<" | "<=" | ">" | ">=";
  /** A number, or the name of an enum's member. */
  readonly value: bigint | number | string;
}

export interface SliceOptions {
  /** How much real time the slice may take. */
  readonly milliseconds: number;
  /** The simulated time at which to stop. */
  readonly to?: bigint | undefined;
  /** Stops when these come to hold together. If they hold already, that means the next time. */
  readonly until?: readonly Breakpoint[] | undefined;
}
