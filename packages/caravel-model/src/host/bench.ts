import { DesignError, findNet, inSituation, type SourceLocation } from "@lateen/netlist";
import { formatTime, type Bench } from "@lateen/sim-wasm";
import { LONGEST_WAIT, refuse, type Pins, type Script } from "./scripts";

export function pinsOf(t: Bench): Pins {
  if (findNet(t.netlist, "cpu_request") === undefined) {
    refuse(
      "this design is not a Caravel chip",
      "test Caravel(MyProject()), and not the project alone",
    );
  }
  return { get: (path) => t.getBits(path), set: (input, bits) => t.set(input, bits) };
}

/** Runs a script in a bench. What it refuses is blamed on `src`, the bench's own line. */
export async function perform<Result>(
  t: Bench,
  src: SourceLocation | undefined,
  start: (pins: Pins) => Script<Result>,
): Promise<Result> {
  try {
    const script = start(pinsOf(t));
    for (let step = script.next(); ; step = script.next()) {
      if (step.done) return step.value;
      if ("cycles" in step.value) {
        await t.tick(step.value.cycles);
        continue;
      }
      const { signal, level } = step.value;
      if (t.getBits(signal) !== level)
        await t.until(signal, { equals: level, within: LONGEST_WAIT });
    }
  } catch (error) {
    const [problem] = error instanceof DesignError ? error.diagnostics : [];
    if (problem?.code !== "caravel-host") throw error;
    throw new DesignError([inSituation(`at ${formatTime(t.time)}:`, { ...problem, src })]);
  }
}
