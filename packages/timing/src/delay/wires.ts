import type { Library, WireLoad } from "@lateen/gates";
import { at } from "@lateen/netlist";

/** What a driver sees: `near`, and `far` behind a resistance. */
export interface PiLoad {
  readonly near: number;
  readonly resistance: number;
  readonly far: number;
}

export interface WireEstimate extends PiLoad {
  /** The Elmore delay to a pin is `sharedLag + lagPerLoad` times the pin's capacitance. */
  readonly sharedLag: number;
  readonly lagPerLoad: number;
}

function wireLength({ lengths, slope }: WireLoad, fanout: number): number {
  let index = 0;
  while (index < lengths.length && at(lengths, index)[0] <= fanout) index++;
  const below = index > 0 ? lengths[index - 1] : undefined;
  const above = lengths[index];
  if (below && above)
    return below[1] + ((above[1] - below[1]) * (fanout - below[0])) / (above[0] - below[0]);
  const nearest = below ?? above;
  return nearest ? Math.max(0, nearest[1] + (fanout - nearest[0]) * slope) : 0;
}

/**
 * The wire from a driver of capacitance `own` to `loads`. A balanced tree gives each load an equal
 * share of the wire, and is reduced by matching three moments (O'Brien and Savarino, 1989).
 */
export function estimateWire(
  model: WireLoad | undefined,
  tree: Library["wireTree"],
  own: number,
  loads: readonly number[],
): WireEstimate {
  const length = model ? wireLength(model, loads.length) : 0;
  const capacitance = length * (model?.capacitance ?? 0);
  const resistance = length * (model?.resistance ?? 0);
  const total = loads.reduce((sum, load) => sum + load, capacitance);
  if (resistance === 0 || tree === "best" || total === 0) {
    return { near: own + total, resistance: 0, far: 0, sharedLag: 0, lagPerLoad: 0 };
  }
  if (loads.length === 0) return { near: own, resistance: 0, far: 0, sharedLag: 0, lagPerLoad: 0 };
  if (tree === "worst")
    return { near: own, resistance, far: total, sharedLag: resistance * total, lagPerLoad: 0 };
  const branchResistance = resistance / loads.length;
  const branchCapacitance = capacitance / loads.length;
  let squares = 0;
  let cubes = 0;
  for (const load of loads) {
    const branch = load + branchCapacitance;
    squares += branch * branch;
    cubes += branch * branch * branch;
  }
  const far = (squares * squares) / cubes;
  return {
    near: Math.max(0, own + total - far),
    resistance: (branchResistance * squares) / (far * far),
    far,
    sharedLag: branchResistance * branchCapacitance,
    lagPerLoad: branchResistance,
  };
}
