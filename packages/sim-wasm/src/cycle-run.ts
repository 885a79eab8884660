import { findNet, netName, topPorts, type Netlist } from "@lateen/netlist";
import { misuse } from "./errors";
import type { ByteSink } from "./history/vcd";
import { programFor } from "./kernel/program";
import { DEFAULT_PERIOD, detectClocks, findClockInput } from "./live/clocks";
import { Simulator } from "./simulator";
import { END_OF_TIME, formatTime, parseDuration, type Duration } from "./time";
import type { SimulatorOptions } from "./types";

/** Enough to show the values behind a failed assertion. */
const HISTORY_BYTES = 16 * 2 ** 20;

export interface CycleRunOptions extends Pick<
  SimulatorOptions,
  "period" | "randomSeed" | "onPrint"
> {
  readonly cycles: number;
  /** The clocks to run, of which the first is counted. By default `clk`, or the only clock. */
  readonly clocks?:
    readonly { readonly name: string; readonly period?: Duration | undefined }[] | undefined;
  /** Values to hold inputs at, by name. */
  readonly inputs?: ReadonlyMap<string, bigint> | undefined;
  /** How many of the first cycles to hold the resets for. */
  readonly resetCycles?: number | undefined;
  /** The resets, if not those that are detected. */
  readonly resets?: readonly { readonly name: string; readonly activeLow: boolean }[] | undefined;
}

/** A run of whole clock periods with no bench, ready to start. */
export interface CycleRun {
  readonly simulator: Simulator;
  /** Inputs that look like clocks, but stand still. */
  readonly idleClocks: readonly string[];
  /**
   * Gives the bits of each output after the last period. A VCD file is complete even if it throws.
   * `vcd` must be done with each piece when it returns.
   */
  start(vcd?: ByteSink): Promise<Map<string, bigint>>;
}

/** Compiles a design and checks the options against it. */
export function prepareCycleRun(netlist: Netlist, options: CycleRunOptions): CycleRun {
  const { cycles, resetCycles = 0, period = DEFAULT_PERIOD, randomSeed, onPrint } = options;
  const detected = detectClocks(programFor(netlist)).map((net) => netName(netlist, net));
  const chosen = options.clocks ?? defaultClock(detected).map((name) => ({ name, period }));
  const clocks = new Map(
    chosen.map((clock) => [
      netName(netlist, findClockInput(netlist, clock.name)),
      clock.period ?? period,
    ]),
  );
  const idleClocks = detected.filter((name) => !clocks.has(name));
  const simulator = new Simulator(netlist, {
    clocks: Object.fromEntries([...idleClocks.map((name) => [name, false] as const), ...clocks]),
    historyBytes: HISTORY_BYTES,
    randomSeed,
    onPrint,
  });

  const cycle = parseDuration(chosen[0]?.period ?? period);
  if (cycle * BigInt(cycles) > END_OF_TIME) {
    throw misuse(
      "bad-duration",
      `${cycles} cycles of ${formatTime(cycle)} exceed the limit of ${formatTime(END_OF_TIME)}`,
    );
  }
  const resets = resetCycles > 0 ? (options.resets ?? simulator.resets) : [];
  if (resetCycles > 0 && resets.length === 0) {
    throw misuse("no-reset", "the design has no reset input that can be recognised");
  }
  const resetLevels = (active: boolean): [string, boolean][] =>
    resets.map(({ name, activeLow }) => [name, active !== activeLow]);
  const held = [...(options.inputs ?? []), ...resetLevels(true)];
  for (const [name] of held) simulator.getBits(name);
  for (const [name, value] of options.inputs ?? []) {
    if (clocks.has(name))
      throw misuse("bad-input", `${name} is a running clock, so it cannot be held`);
    const { width } = netlist.nets[findNet(netlist, name) ?? -1] ?? {};
    if (width !== undefined && (value >> BigInt(width) > 0n || value >> BigInt(width - 1) < -1n)) {
      throw misuse("bad-input", `${value} does not fit in ${name}, which is ${width} bits wide`);
    }
  }

  const start = async (vcd?: ByteSink): Promise<Map<string, bigint>> => {
    try {
      if (vcd) simulator.startVcd(vcd, { reuseBuffer: true });
      simulator.setAll(held);
      if (resetCycles > 0 && resetCycles <= cycles) {
        await simulator.runUntil(cycle * BigInt(resetCycles));
        simulator.setAll(resetLevels(false));
      }
      await simulator.runUntil(cycle * BigInt(cycles));
    } finally {
      simulator.stopVcd();
    }
    const outputs = topPorts(netlist).filter(({ direction }) => direction !== "input");
    return new Map(outputs.map(({ net }) => [netName(netlist, net), simulator.getBits({ net })]));
  };
  return { simulator, idleClocks, start };
}

function defaultClock(detected: readonly string[]): readonly string[] {
  if (detected.includes("clk")) return ["clk"];
  if (detected.length <= 1) return detected;
  throw misuse(
    "unknown-clock",
    `there is no port clk, and several could be the clock: ${detected.join(", ")}`,
  );
}
