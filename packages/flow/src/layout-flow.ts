import { libraryTitle, portBitNames, writeGateVerilog, type GateNetlist } from "@lateen/gates";
import {
  FIRST_WIRE,
  KEEP_NETLIST,
  LayoutRun,
  checkLayout,
  copyOfLayout,
  extractParasitics,
  gatesOf,
  layerSettings,
  layoutFromGates,
  layoutProblem,
  layoutToGds,
  readGds,
  summarise,
  traceLayout,
  withPortableNames,
  writeDef,
  writeGds,
  writeLef,
  writeSpef,
  type CheckReport,
  type Floorplan,
  type GridMap,
  type Layout,
  type LayoutSummary,
  type Parasitics,
  type Pdk,
  type ProgressListener,
  type Routing,
  type SettingsLayer,
  type Step,
} from "@lateen/layout";
import type { Diagnostic, Netlist } from "@lateen/netlist";
import {
  Timer,
  reportTiming,
  type TimingGoal,
  type TimingReport,
  type Wiring,
} from "@lateen/timing";
import { runGateFlow, type GateListeners } from "./gate-flow";

export interface LayoutRequest {
  /** Gates are taken as they stand, and any other design is synthesised. */
  readonly design: Netlist | GateNetlist;
  readonly pdk: Pdk;
  /** With neither a period nor constraints, only hold is checked. */
  readonly goal: TimingGoal;
  readonly floorplan?: Floorplan | undefined;
  /** The layers above the technology's, the lowest first: user, project. */
  readonly settings?: readonly (SettingsLayer | undefined)[] | undefined;
  readonly flatten?: boolean | undefined;
  /** Adds no clock tree and no buffers, and changes no sizes. */
  readonly keepNetlist?: boolean | undefined;
  /** How many paths the timing report lists, each for setup and hold. */
  readonly paths?: number | undefined;
}

export interface LayoutListeners extends Omit<GateListeners, "onStage" | "onSamples"> {
  readonly onProgress?: ProgressListener | undefined;
}

export interface LayoutResult {
  readonly layout: Layout;
  /** The netlist that was laid out. Its wire `net + FIRST_WIRE` is the layout's `net`. */
  readonly gates: GateNetlist;
  /** For each of those gates, the index of its instance. */
  readonly gateInstances: readonly number[];
  /** The extracted wires, with which `runGateFlow` samples the yield of these gates. */
  readonly wiring: Wiring;
  /** The timer behind `timing`. It is the one part of the result that is not plain data. */
  readonly timer: Timer;
  readonly timing: TimingReport;
  /** False if no period was given. Setup slacks are then against a clock too slow to matter. */
  readonly checksSetup: boolean;
  readonly check: CheckReport;
  /** Why routing failed, if it did, and what would cure it. */
  readonly problems: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  /** No violation, no problem, and timing passes. */
  readonly isDone: boolean;
  /** For each region, the share of its tracks that wires want. */
  readonly congestion: GridMap;
  readonly summary: LayoutSummary;
  /** By file name, such as `counter.gds`. */
  readonly files: Readonly<Record<string, string | Uint8Array>>;
}

/** Stands in for a period that is not given, so that clocks are still found, balanced and checked for hold. */
const SLOW_PERIOD_NS = 10_000;
const MOST_REVISIONS = 2;
const HOLD_WEIGHT = 100;
/** A layout that misses setup by more than this share of its period is not routed again. */
const MOST_REVISED_SHORTFALL = 0.05;

/** What is found by reading the GDS back. */
interface SignOff extends Pick<
  LayoutResult,
  "gates" | "gateInstances" | "timer" | "timing" | "check"
> {
  readonly layout: Layout;
  readonly routing: Routing;
  readonly gds: Uint8Array;
  readonly parasitics: Parasitics;
}

function signOff(
  { context }: LayoutRun,
  routing: Routing,
  { pdk, paths = 10 }: LayoutRequest,
  onProgress?: ProgressListener,
): SignOff {
  const layout = copyOfLayout(context.layout);
  const begin = (step: Step): void => onProgress?.({ step, fraction: 0, snapshot: () => layout });
  begin("extract");
  const { netlist: gates, instances: gateInstances } = gatesOf(layout);
  const gds = writeGds(layoutToGds(layout, pdk.cells));
  const drawn = traceLayout(layout, readGds(gds));
  const parasitics = extractParasitics(drawn, gates);
  begin("time");
  const timer = new Timer(gates, pdk.library, context.goal, {
    ...parasitics.wiring,
    propagatedClocks: true,
  });
  const timing = reportTiming(timer, paths);
  begin("check");
  return {
    layout,
    routing,
    gates,
    gateInstances,
    gds,
    parasitics,
    timer,
    timing,
    check: checkLayout(drawn),
  };
}

/** How far a layout is from done. A missed hold counts for more than a missed setup, which a slower clock cures. */
function shortfallOf({ check, routing, timing }: SignOff): number {
  if (check.count > 0 || routing.problems.length > 0) return Infinity;
  const lack = (slack: number | null): number => Math.max(0, -(slack ?? 0));
  return lack(timing.worstSetupSlackNs) + HOLD_WEIGHT * lack(timing.worstHoldSlackNs);
}

function isWorthRevising({ timing, routing }: SignOff): boolean {
  if (routing.problems.length > 0) return false;
  const [setup, hold] = [timing.worstSetupSlackNs ?? 0, timing.worstHoldSlackNs ?? 0];
  const period = Math.min(...timing.clocks.map(({ periodNs }) => periodNs));
  return hold < 0 || (setup < 0 && -setup < MOST_REVISED_SHORTFALL * period);
}

/** By net of the layout. */
function capacitancesOf({ wires }: Parasitics): (number | undefined)[] {
  const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
  return Array.from(
    wires.slice(FIRST_WIRE),
    (wire) => wire && sum(wire.capacitances) + sum(wire.couplings),
  );
}

function unusedOutputs({ ports }: Layout, gates: GateNetlist): Diagnostic[] {
  const own = new Set(gates.ports.flatMap(portBitNames));
  const unused = ports.filter(({ name, direction }) => direction === "output" && !own.has(name));
  return unused
    .slice(0, 1)
    .map(({ name }) =>
      layoutProblem("layout-unused-outputs", { count: unused.length, first: name }),
    );
}

function filesOf(
  { layout: finished, gds, parasitics }: SignOff,
  { library }: Pdk,
): LayoutResult["files"] {
  const layout = withPortableNames(finished);
  const gates = gatesOf(layout).netlist;
  const stem = layout.name.replace(/[^\w$.-]|^\./g, "_");
  return {
    [`${stem}.gds`]: gds,
    [`${stem}.def`]: writeDef(layout),
    [`${stem}.lef`]: writeLef(layout),
    [`${stem}.v`]: writeGateVerilog(gates, libraryTitle(library)),
    [`${stem}.powered.v`]: writeGateVerilog(gatesOf(layout, true).netlist, libraryTitle(library)),
    [`${stem}.spef`]: writeSpef({ ...parasitics, netlist: gates }),
  };
}

/**
 * Synthesises a design, lays it out, and then extracts, times and checks what was drawn. A design that
 * does not fit throws a `DesignError`. One that does not route or misses its time has `isDone` false.
 */
export async function runLayoutFlow(
  request: LayoutRequest,
  listeners: LayoutListeners = {},
): Promise<LayoutResult> {
  const { design, pdk, floorplan, keepNetlist } = request;
  const { technology, library } = pdk;
  const { onProgress } = listeners;
  const { process } = technology;
  const settings = layerSettings(
    process.settings,
    ...(request.settings ?? []),
    keepNetlist ? KEEP_NETLIST : {},
  );
  const checksSetup = (request.goal.periodNs ?? request.goal.sdc) !== undefined;
  const periodNs = checksSetup ? request.goal.periodNs : SLOW_PERIOD_NS;
  const goal = { derivesClocks: true, ...request.goal, periodNs };
  const synthesis = await runGateFlow(
    { target: "liberty", design, library, goal, flatten: request.flatten },
    {
      ...listeners,
      onStage: (detail, fraction = 0) => onProgress?.({ step: "synthesis", fraction, detail }),
    },
  );

  const unplaced = layoutFromGates(synthesis.gates, technology, library, keepNetlist);
  const run = new LayoutRun({ layout: unplaced, library, goal, settings }, onProgress);
  let best = signOff(run, run.all(floorplan), request, onProgress);
  for (let revision = 0; revision < MOST_REVISIONS && settings.repairsTiming; revision++) {
    const routing = isWorthRevising(best) && run.revise(capacitancesOf(best.parasitics));
    const revised = routing && signOff(run, routing, request, onProgress);
    if (!revised || shortfallOf(revised) >= shortfallOf(best)) break;
    best = revised;
  }

  const { layout, routing, gates, gateInstances, timer, timing, check } = best;
  const warnings = [
    ...synthesis.warnings,
    ...timing.warnings,
    ...unusedOutputs(layout, gates),
    ...(checksSetup ? [] : [layoutProblem("layout-no-period", {})]),
    ...(process.isManufacturable
      ? []
      : [layoutProblem("layout-not-manufacturable", { process: process.name })]),
  ];
  return {
    layout,
    gates,
    gateInstances,
    wiring: { ...best.parasitics.wiring, propagatedClocks: true },
    timer,
    timing,
    checksSetup,
    check,
    problems: routing.problems,
    warnings,
    isDone: check.count === 0 && routing.problems.length === 0 && timing.passed,
    congestion: routing.congestion,
    summary: summarise(layout),
    files: filesOf(best, pdk),
  };
}
