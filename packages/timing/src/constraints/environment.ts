/** The variables that OpenLane gives its SDC files in `::env`. */
import type { Library } from "@lateen/gates";
import type { Constraints } from "./constraints";

/** Whether a variable is one by which OpenLane describes constraints. */
export function isFlowVariable(name: string): boolean {
  return /^(CLOCK_|SYNTH_|IO_|OPENLANE_SDC_|OUTPUT_CAP_LOAD$|DESIGN_NAME$)|_CONSTRAINT$/.test(name);
}

/** OpenLane's own for sky130, in nanoseconds, femtofarads and per cent. Its releases spell them differently. */
const USUAL_SETTINGS = {
  IO_PCT: "0.2",
  IO_DELAY_CONSTRAINT: "20.0",
  IO_SYNC: "0",
  SYNTH_MAX_FANOUT: "10",
  MAX_FANOUT_CONSTRAINT: "10",
  SYNTH_CAP_LOAD: "33.442",
  OUTPUT_CAP_LOAD: "33.442",
  SYNTH_CLOCK_UNCERTAINTY: "0.25",
  SYNTH_CLOCK_UNCERTAINITY: "0.25",
  CLOCK_UNCERTAINTY_CONSTRAINT: "0.25",
  SYNTH_CLOCK_TRANSITION: "0.15",
  CLOCK_TRANSITION_CONSTRAINT: "0.15",
  SYNTH_MAX_TRAN: "0.75",
  MAX_TRANSITION_CONSTRAINT: "0.75",
  SYNTH_TIMING_DERATE: "0.05",
  TIME_DERATING_CONSTRAINT: "5.0",
};

function drivingCell({ cells }: Library): Record<string, string> {
  const inverters = [...cells.values()].filter(
    ({ usable, pins }) =>
      usable && pins.size === 2 && [...pins.values()].some(({ logic }) => logic?.op === "not"),
  );
  const cell = inverters.find(({ name }) => name.endsWith("_inv_2")) ?? inverters[0];
  return cell
    ? { SYNTH_DRIVING_CELL: cell.name, SYNTH_DRIVING_CELL_PIN: cell.arcs[0]?.to ?? "" }
    : {};
}

/** What a variable is taken to be if nothing sets it. The clock is the one that a period alone would make. */
export function usualEnvironment(
  library: Library,
  { clocks }: Constraints,
): Record<string, string> {
  const [clock, rival] = clocks;
  const isInUsualUnits = library.timeUnit === 1 && library.capacitanceUnit === 1;
  return {
    ...(isInUsualUnits && USUAL_SETTINGS),
    ...drivingCell(library),
    ...(clock && {
      CLOCK_PERIOD: (clock.period / library.timeUnit).toFixed(6).replace(/(\.\d+?)0+$/, "$1"),
    }),
    ...(clock && !rival && { CLOCK_PORT: clock.name }),
  };
}

/** The settings of an OpenLane `config.json`, without those that depend on the process or on others. */
export function configuredEnvironment(text: string): Record<string, string> {
  const parsed: unknown = JSON.parse(text);
  const spelt = (value: unknown): string | undefined => {
    if (typeof value === "boolean") return value ? "1" : "0";
    if (typeof value === "number") return String(value);
    if (Array.isArray(value)) return value.join(" ");
    return typeof value === "string" && !value.includes("::") ? value : undefined;
  };
  return Object.fromEntries(
    Object.entries(parsed ?? {}).flatMap(([name, value]) => {
      const setting = isFlowVariable(name) ? spelt(value) : undefined;
      return setting === undefined ? [] : [[name, setting]];
    }),
  );
}
