import { at } from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";
import type { Engine, Subject } from "./subject";

const FEMTOSECONDS_PER_NANOSECOND = 1_000_000n;
/** Verilator traces memories up to this depth. */
const TRACED_ROWS = 32;

/**
 * Lateen as users run it: the `Simulator`, keeping its history. `now` gives seconds. With `traced`,
 * it formats a VCD of all signals and throws it away.
 */
export function lateen(
  { netlist, clocks, outputs }: Pick<Subject, "netlist" | "clocks" | "outputs">,
  now: () => number,
  traced = false,
): Engine {
  const periods = Object.fromEntries(clocks.map(({ name, period }) => [name, `${period}ns`]));
  const simulator = new Simulator(netlist, { clocks: periods, onPrint: () => {} });
  return (cycles) => {
    simulator.reset();
    if (traced) simulator.startVcd(() => {}, { memoryRows: TRACED_ROWS, reuseBuffer: true });
    const to = BigInt(cycles) * BigInt(at(clocks, 0).period) * FEMTOSECONDS_PER_NANOSECOND;
    const start = now();
    simulator.runSlice({ milliseconds: Infinity, to });
    simulator.stopVcd();
    const seconds = now() - start;
    return {
      cycles,
      seconds,
      outputs: outputs.map((name) => simulator.getBits(name).toString(16)),
    };
  };
}
