import { LONGEST_WAIT, type Obstacle, type Pins, type Script } from "@lateen/caravel-model";
import type { LiveRun } from "@lateen/session";

const PATIENCE_MS = 5000;
/** Long enough for what a change sets off, such as a power-on reset, to show. */
const SETTLING_CYCLES = 8;

const STUCK: Obstacle = {
  cause: "it did not come to an end",
  fix: "look for a stopped core clock, or for bit-banging in reg_mprj_xfer",
};
const FAILED: Obstacle = { cause: "the design stopped the run", fix: "see Problems" };

/**
 * Plays a script as changes of the run's inputs, so that it is repeated after an edit and travels
 * in a link. A wait that does not end, or a failure of the design, cuts it short.
 */
export function playScript(
  live: LiveRun,
  start: (pins: Pins) => Script<Obstacle | undefined>,
): Obstacle | undefined {
  const pins: Pins = {
    get: (path) => live.simulator.getBits(path),
    set: (input, bits) => live.setInput({ input, bits }),
  };
  const script = start(pins);
  for (let step = script.next(); ; step = script.next()) {
    if (step.done) {
      live.advance({ cycles: SETTLING_CYCLES, milliseconds: PATIENCE_MS });
      return step.value;
    }
    if ("cycles" in step.value) {
      live.advance({ cycles: step.value.cycles, milliseconds: PATIENCE_MS });
      if (live.state.halt === "failure") return script.return(FAILED).value as Obstacle;
      continue;
    }
    const { signal, level } = step.value;
    if (pins.get(signal) === level) continue;
    live.advance({
      until: `${signal} == ${level}`,
      cycles: LONGEST_WAIT,
      milliseconds: PATIENCE_MS,
    });
    if (pins.get(signal) === level) continue;
    return script.return(live.state.halt === "failure" ? FAILED : STUCK).value as Obstacle;
  }
}
