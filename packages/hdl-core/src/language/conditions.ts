/** Signals that JavaScript itself took for true, as a module loader sees them while the code runs. */
import { DesignError, type Diagnostic } from "@lateen/netlist";
import type { TestedSignal } from "../source/truthiness";
import { currentFindings } from "./report";

let inBench: Set<TestedSignal> | undefined;

/** While a design is built this is a warning. In a bench, a loop on a signal throws. */
export function noteTestedSignal(place: TestedSignal): void {
  const findings = currentFindings();
  if (findings) return void findings.tested.add(place);
  if (place.isOptional || inBench?.has(place)) return;
  const problem = place.describe("bench");
  if (problem.severity === "error") throw new DesignError([problem]);
  inBench?.add(place);
}

export function describeTested(
  places: Iterable<TestedSignal>,
  during: "building" | "bench",
): Diagnostic[] {
  return [...places].filter((place) => !place.isOptional).map((place) => place.describe(during));
}

/** Runs a bench, and then tells `report` of the signals that it tested without reading them. */
export async function watchingConditions(
  bench: () => Promise<void>,
  report: ((warnings: readonly Diagnostic[]) => void) | undefined,
): Promise<void> {
  const places = (inBench = new Set<TestedSignal>());
  try {
    await bench();
  } finally {
    if (inBench === places) inBench = undefined;
    if (places.size > 0) report?.(describeTested(places, "bench"));
  }
}
