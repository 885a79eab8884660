// Choosing cells
export { catalogueOf, pinDelay, type Catalogue, type LogicFamily } from "./optimise/catalogue";
export { bufferAndSize } from "./optimise/optimise";

// Static timing
export { clockPorts, sdcTemplate } from "./constraints/template";
export type { PathStep, TimingPath } from "./static/paths";
export { reportTiming, sideOf } from "./static/report";
export type { EndpointSlack, PulseSlack, TimingReport } from "./static/report";
export type { ClockReport } from "./static/clock-report";
export { describeVerdict } from "./static/verdict";
export { Slacks, type Side } from "./static/slacks";
export { isFlowVariable } from "./constraints/environment";
export type { SdcFile } from "./constraints/sdc";
export { Timer, type TimingGoal } from "./static/timer";

// Statistical timing
export {
  histogram,
  periodForYield,
  roundStep,
  sampleSpread,
  yieldCurve,
  yieldInterval,
} from "./statistics/distribution";
export type { Bin, YieldPoint } from "./statistics/distribution";
export { MOST_SAMPLES, MonteCarlo } from "./statistics/monte-carlo";
export type { EndpointFailures, PathSpread, Sample, YieldReport } from "./statistics/monte-carlo";
export type { Extreme, Spread } from "./statistics/tally";
export {
  MOST_SEED,
  MOST_VARIATION,
  USUAL_VARIATION,
  varyChip,
  type Variation,
} from "./statistics/variation";

export { formatFrequency, formatNs, parsePeriod } from "./units";
export { timingTables, yieldTables } from "./csv";

// Real wires
export { PORT } from "./static/circuit";
export type { LumpedWire, RcWire, Resistor, Terminal } from "./wires/wiring";
export { BEFORE_LAYOUT, type WireParasitics, type Wiring } from "./wires/wiring";
export { readSpef } from "./wires/spef";
