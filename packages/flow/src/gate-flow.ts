import {
  libraryTitle,
  moduleUsage,
  type GateNetlist,
  type Library,
  type ModuleUsage,
} from "@lateen/gates";
import { designError, type Diagnostic, type Netlist } from "@lateen/netlist";
import {
  BEFORE_LAYOUT,
  MonteCarlo,
  Timer,
  readSpef,
  reportTiming,
  varyChip,
  type TimingGoal,
  type TimingReport,
  type Variation,
  type Wiring,
  type YieldReport,
} from "@lateen/timing";
import type { DeviceFit, FpgaFamily, SynthesisListeners } from "@lateen/yosys";

/** Which chips to draw at random. */
export interface Draw {
  readonly variation: Variation;
  readonly seed: number;
}

interface FpgaRequest {
  readonly target: FpgaFamily;
  readonly design: Netlist;
  readonly flatten?: boolean | undefined;
}

export interface SpefFile {
  readonly file: string;
  readonly text: string;
}

export interface CellRequest {
  readonly target: "liberty";
  /** Gates are taken as they stand, and any other design is synthesised. */
  readonly design: Netlist | GateNetlist;
  readonly flatten?: boolean | undefined;
  readonly library: Library;
  readonly goal: TimingGoal;
  /** The wires of gates that are given: as they are, or as a SPEF file. */
  readonly wiring?: Wiring | SpefFile | undefined;
  /** Times the nominal chip, or the one that `chip` draws. */
  readonly time?: { readonly paths: number; readonly chip?: Draw | undefined } | undefined;
  /** Times `total` chips. Asked again for the same gates, it adds to those that it has. */
  readonly sample?: (Draw & { readonly paths: number; readonly total: number }) | undefined;
}

export type GateRequest = FpgaRequest | CellRequest;

export interface GateListeners extends SynthesisListeners {
  readonly onSamples?: ((fraction: number) => void) | undefined;
}

export interface GateResult {
  /** What the design is mapped to. */
  readonly title: string;
  readonly gates: GateNetlist;
  readonly modules: readonly ModuleUsage[];
  /** Those of synthesis. */
  readonly warnings: readonly Diagnostic[];
  readonly devices: readonly DeviceFit[];
  /** For an FPGA: the netlist as Yosys JSON, which nextpnr reads. */
  readonly json?: string | undefined;
  readonly timing?: TimingReport | undefined;
  readonly statistics?: YieldReport | undefined;
}

type ResultOf<Request> = GateResult &
  (Request extends { time: object } ? { readonly timing: TimingReport } : unknown);

/** Synthesises, times and samples a design, as far as the request asks. Yosys loads only if needed. */
export function runGateFlow<Request extends GateRequest>(
  request: Request,
  listeners?: GateListeners,
): Promise<ResultOf<Request>>;
export async function runGateFlow(
  request: GateRequest,
  listeners: GateListeners = {},
): Promise<GateResult> {
  if (request.target !== "liberty") return toFpga(request, listeners);
  const { design, library, goal, flatten, time, sample } = request;
  const wiring = "gates" in design ? request.wiring : BEFORE_LAYOUT;
  if (request.wiring && wiring !== request.wiring) {
    throw designError({
      code: "spef",
      message:
        "extracted wires belong to a netlist of the library's cells, and this design is not one",
      fix: "Use the netlist that layout wrote with them, and its library.",
    });
  }
  const { gates, warnings } =
    "gates" in design
      ? { gates: design, warnings: [] }
      : await (
          await import("@lateen/yosys")
        ).synthesise(design, { target: "liberty", library, goal, flatten }, listeners);
  const mapped = {
    title: libraryTitle(library),
    gates,
    modules: moduleUsage(gates, library),
    warnings,
    devices: [],
  };
  if (!time && !sample) return mapped;

  listeners.onStage?.("Timing");
  const analysis = analysisOf(gates, { library, goal, wiring });
  const { timer } = analysis;
  const timing =
    time &&
    reportTiming(
      timer,
      time.paths,
      time.chip && varyChip(timer, time.chip.variation, time.chip.seed),
    );
  const hasChecks = timing?.endpoints.length !== 0;
  return {
    ...mapped,
    timing: timing && { ...timing, warnings: [...analysis.warnings, ...timing.warnings] },
    statistics: sample && hasChecks ? drawSamples(analysis, sample, listeners) : undefined,
  };
}

async function toFpga(
  { design, target, flatten }: FpgaRequest,
  listeners: GateListeners,
): Promise<GateResult> {
  const { FPGA_FAMILIES, deviceFits, synthesise } = await import("@lateen/yosys");
  const { gates, warnings, json } = await synthesise(design, { target, flatten }, listeners);
  const modules = moduleUsage(gates, undefined);
  const devices = deviceFits(target, gates);
  return { title: FPGA_FAMILIES[target].title, gates, modules, warnings, devices, json };
}

type Conditions = Pick<CellRequest, "library" | "goal" | "wiring">;

/** What is kept between requests about the same gates under the same conditions. */
interface Analysis extends Conditions {
  readonly timer: Timer;
  /** From reading the wires. */
  readonly warnings: readonly Diagnostic[];
  samples?: { readonly key: string; readonly run: MonteCarlo };
}

const analyses = new WeakMap<GateNetlist, Analysis>();

function analysisOf(gates: GateNetlist, conditions: Conditions): Analysis {
  const { library, goal, wiring: given } = conditions;
  let analysis = analyses.get(gates);
  if (analysis?.library !== library || analysis.goal !== goal || analysis.wiring !== given) {
    const { wiring, warnings } =
      given && "text" in given
        ? readSpef(given.text, given.file, gates)
        : { wiring: given, warnings: [] };
    analysis = { ...conditions, warnings, timer: new Timer(gates, library, goal, wiring) };
    analyses.set(gates, analysis);
  }
  return analysis;
}

const SAMPLES_A_REPORT = 100;

function drawSamples(
  analysis: Analysis,
  { variation, seed, paths, total }: NonNullable<CellRequest["sample"]>,
  { onSamples }: GateListeners,
): YieldReport {
  const key = JSON.stringify([variation, seed, paths]);
  if (analysis.samples?.key !== key)
    analysis.samples = { key, run: new MonteCarlo(analysis.timer, variation, seed, paths) };
  const { run } = analysis.samples;
  for (const first = run.count; run.count < total;) {
    onSamples?.((run.count - first) / (total - first));
    run.extendTo(Math.min(total, run.count + Math.max(SAMPLES_A_REPORT, Math.ceil(total / 100))));
  }
  return run.report();
}
