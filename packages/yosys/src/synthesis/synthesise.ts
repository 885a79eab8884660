import { withTieCells, withoutUnusedGates, type GateNetlist, type Library } from "@lateen/gates";
import { toRtlil } from "@lateen/hdl-core";
import { designError, withSplitPads, type Diagnostic, type Netlist } from "@lateen/netlist";
import { bufferAndSize, type TimingGoal } from "@lateen/timing";
import { blackBoxDeclarations } from "../export/black-boxes";
import type { JsonCell, JsonDesign } from "../import/json";
import { runYosysOrThrow, type RunListeners } from "../run/runner";
import { mapCells } from "./cell-map";
import { flattenMapped } from "./flatten";
import { FPGA_FAMILIES, type FpgaFamily } from "./fpga";
import { withMemoryMacros } from "./macros";
import { matchPlaces } from "./matching";
import {
  checkSize,
  checkStorage,
  floatingWarnings,
  isMapped,
  powerUpWarnings,
  reviewBlackBoxes,
  roughGateCount,
} from "./review";
import { placesIn, withNearSources } from "./sources";

export type SynthesisTarget = "liberty" | FpgaFamily;

export type SynthesisOptions = {
  /** Optimise across modules. The result is often smaller and faster, but is all one module. */
  readonly flatten?: boolean | undefined;
} & (
  | { readonly target: FpgaFamily }
  | {
      readonly target: "liberty";
      readonly library: Library;
      /** What to buffer and size for. Without it, only fan-out is limited. */
      readonly goal?: TimingGoal | undefined;
    }
);

export interface SynthesisListeners extends RunListeners {
  readonly onStage?: ((stage: string, fraction?: number) => void) | undefined;
}

export interface Synthesis {
  readonly gates: GateNetlist;
  readonly warnings: readonly Diagnostic[];
  /** For an FPGA: the netlist as Yosys JSON, which nextpnr reads. */
  readonly json?: string | undefined;
}

/** Maps a design to a library's cells or an FPGA's. Asserts and prints are left out. */
export async function synthesise(
  design: Netlist,
  options: SynthesisOptions,
  listeners: SynthesisListeners = {},
): Promise<Synthesis> {
  const free = design.cells.find(({ kind }) => kind === "anyValue" || kind === "anyConstant");
  if (free) {
    throw designError({
      code: "unmappable",
      message: "a value that a proof chooses cannot be built",
      src: free.src,
      fix: "Make it an input.",
    });
  }
  const flatten = options.flatten ?? false;
  if (options.target === "liberty")
    return toLibrary(design, options.library, options.goal ?? {}, flatten, listeners);
  const warnings = reviewBlackBoxes(design, options.target);
  const json = await runFlow(design, {}, FPGA_FAMILIES[options.target].script(flatten), listeners);
  return {
    gates: withNearSources(
      flattenMapped(JSON.parse(json) as JsonDesign, design, placesIn(design)),
      undefined,
    ),
    warnings,
    json,
  };
}

/** A command that says, even in a quiet run, how far Yosys has come. */
const stage = (name: string): string => `log -stderr -nolog Stage: ${name}`;
const STAGE = /^Stage: (.+)$/m;

async function runFlow(
  design: Netlist,
  files: Record<string, string>,
  steps: readonly string[],
  { onLoad, onStage }: SynthesisListeners,
): Promise<string> {
  const { output } = await runYosysOrThrow({
    files: {
      ...files,
      "design.il": toRtlil(design, { checks: false }),
      "boxes.il": blackBoxDeclarations(design),
    },
    script: [
      "read_rtlil design.il",
      "read_rtlil boxes.il",
      stage("Optimising the logic"),
      "hierarchy -auto-top",
      ...steps,
      "write_json",
    ],
    quiet: true,
    onLoad,
    onLog(text) {
      const [, name] = STAGE.exec(text) ?? [];
      if (name) onStage?.(name);
    },
  });
  return output;
}

/** Beyond this many gates, ABC's search for other forms of the logic, its slowest step, is left out. */
const MOST_RESTRUCTURED = 40_000;

function abcScript(design: Netlist): string {
  return `&get -n; &st; ${roughGateCount(design) > MOST_RESTRUCTURED ? "" : "&dch;"} &nf; &put\n`;
}

async function toLibrary(
  written: Netlist,
  library: Library,
  goal: TimingGoal,
  flatten: boolean,
  listeners: SynthesisListeners,
): Promise<Synthesis> {
  // Yosys would choose whatever suits it for a register with no power-up value; simulation has 0.
  const cells = written.cells.map((cell) =>
    "uninitialised" in cell ? { ...cell, uninitialised: undefined } : cell,
  );
  const { design, macros, warnings } = withMemoryMacros(withSplitPads({ ...written, cells }));
  checkSize(design);
  const { mappings, genlib, storageTypes } = mapCells(library);
  checkStorage(design, library, storageTypes);
  const steps = [
    `synth -nofsm -noabc -nordff ${flatten ? "-flatten" : ""} -run coarse:check`,
    ...(storageTypes.length > 0
      ? [`dfflegalize ${storageTypes.map((type) => `-cell ${type} 01`).join(" ")}`]
      : []),
    "opt_expr -noclkinv -undriven -mux_undef; setundef -zero; opt_merge; opt_clean",
    "write_json",
    stage("Choosing cells"),
    "abc -genlib cells.genlib -script map.abc",
    "opt_clean",
  ];
  const json = await runFlow(
    design,
    { "cells.genlib": genlib, "map.abc": abcScript(design) },
    steps,
    listeners,
  );
  listeners.onStage?.("Tracing cells to the source");
  const second = json.lastIndexOf("\n{");
  const [generic, modules] = [
    JSON.parse(json.slice(0, second)) as JsonDesign,
    JSON.parse(json.slice(second)) as JsonDesign,
  ];
  const placeOf = placesIn(design);
  const matched = matchPlaces(generic, modules, mappings, placeOf);
  const flat = flattenMapped(
    modules,
    design,
    (object) => matched.get(object as JsonCell) ?? placeOf(object),
    mappings,
  );
  if (isMapped(written, library)) return { gates: flat, warnings: [] };
  const mapped = withNearSources(withoutUnusedGates(flat, library), library);
  const sized = bufferAndSize(mapped, library, goal, (fraction) =>
    listeners.onStage?.("Buffering and sizing", fraction),
  );
  return {
    gates: { ...withTieCells(sized.circuit.netlist, library), macros },
    warnings: [...warnings, ...floatingWarnings(written), ...powerUpWarnings(written)],
  };
}
