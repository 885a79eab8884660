import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { writeGateVerilog } from "@lateen/gates";
import { extensionOf } from "@lateen/text";
import type { FpgaFamily, SynthesisTarget } from "@lateen/yosys";
import { loadDesign } from "../frame/design";
import { UsageError, printDiagnostics, report } from "../frame/output";
import { refuseOverwrite } from "../frame/overwrite";
import { loadGatesOrDesign, loadGoal } from "./gates";
import { loadLibrary } from "./library";
import type { MappingOptions } from "./options";
import { runShowingProgress } from "./progress";
import { describeFits, describeSummary, describeUsage } from "./text";

export interface SynthOptions extends MappingOptions {
  readonly target: SynthesisTarget;
  readonly output?: string;
}

interface Outcome {
  readonly json: object;
  readonly sections: readonly (string | undefined)[];
  netlist(): string;
}

async function toCells(files: readonly string[], options: SynthOptions): Promise<Outcome> {
  if (extensionOf(options.output ?? "") === "json")
    throw new UsageError("standard cells are written as Verilog, so name a .v file");
  const [goal, library] = [loadGoal(options), loadLibrary(options.liberty)];
  const { title, gates, modules, warnings, timing } = await runShowingProgress({
    target: "liberty",
    design: await loadGatesOrDesign(files, options, library),
    flatten: options.flatten,
    library,
    goal,
    time: goal.periodNs || goal.sdc ? { paths: 0 } : undefined,
  });
  await printDiagnostics([...warnings, ...(timing?.warnings ?? [])]);
  const { worstSetupSlackNs, worstHoldSlackNs, clocks } = timing ?? {};
  const { name, illustrative } = library;
  return {
    json: {
      library: name,
      illustrative,
      cells: gates.gates.length,
      area: modules[0]?.area,
      modules,
      worstSetupSlackNs,
      worstHoldSlackNs,
      verdict: timing?.verdict,
      clocks,
    },
    sections: [
      `${gates.name} on ${title}`,
      describeUsage(modules, true),
      timing && `${timing.note}\n${describeSummary(timing)}`,
    ],
    netlist: () => writeGateVerilog(gates, title),
  };
}

async function toFpga(
  files: readonly string[],
  options: SynthOptions,
  target: FpgaFamily,
): Promise<Outcome> {
  if ((options.liberty ?? options.period ?? options.sdc) !== undefined) {
    throw new UsageError(
      "--liberty, --period and --sdc are for standard cells; nextpnr times an FPGA",
    );
  }
  const { netlist } = await loadDesign(files, options);
  const {
    title,
    gates,
    modules,
    devices,
    warnings,
    json = "",
  } = await runShowingProgress({ target, design: netlist, flatten: options.flatten });
  await printDiagnostics(warnings);
  return {
    json: { cells: gates.gates.length, modules, devices },
    sections: [`${gates.name} on ${title}`, describeUsage(modules, false), describeFits(devices)],
    netlist: () =>
      extensionOf(options.output ?? "") === "json" ? json : writeGateVerilog(gates, title),
  };
}

export async function runSynth(files: readonly string[], options: SynthOptions): Promise<void> {
  const { target, output } = options;
  refuseOverwrite(output, files);
  const outcome = await (target === "liberty"
    ? toCells(files, options)
    : toFpga(files, options, target));
  if (output !== undefined) {
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, outcome.netlist());
  }
  const text = [...outcome.sections, output && `Wrote ${output}`].filter(Boolean).join("\n\n");
  report(options, { json: { target, ...outcome.json, output }, text });
}
