import { LONGEST_WAIT, type Pins, type Script } from "@lateen/caravel-model";
import type { LiveRun } from "../session/live-run";

const PATIENCE_MS = 5000;
/** Long enough for what a change sets off, such as a power-on reset, to show. */
const SETTLING_CYCLES = 8;

/**
 * Plays a script as changes of the run's inputs, so that it is repeated after an edit and travels
 * in a link. A wait that does not end, or a failure of the design, cuts it short.
 */
export function playScript(live: LiveRun, start: (pins: Pins) => Script<unknown> | void): void {
  const pins: Pins = {
    get: (path) => live.simulator.getBits(path),
    set: (input, bits) => live.setInput({ input, bits }),
  };
  for (const { signal, level } of start(pins) ?? []) {
    if (pins.get(signal) === level) continue;
    live.advance({
      until: `${signal} == ${level}`,
      cycles: LONGEST_WAIT,
      milliseconds: PATIENCE_MS,
    });
    if (pins.get(signal) !== level) return;
  }
  live.advance({ cycles: SETTLING_CYCLES, milliseconds: PATIENCE_MS });
}
