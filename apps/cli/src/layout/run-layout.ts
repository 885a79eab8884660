import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runLayoutFlow } from "@lateen/flow";
import { STEP_TITLES, toMicrons } from "@lateen/layout";
import { UsageError, printDiagnostics, report } from "../frame/output";
import { refuseOverwrite } from "../frame/overwrite";
import { withProgress } from "../frame/progress";
import { loadGatesOrDesign, loadGoal } from "../timing/gates";
import type { MappingOptions } from "../timing/options";
import {
  loadFloorplan,
  loadPdkOption,
  loadProjectLayout,
  loadSettings,
  type InputOptions,
} from "./inputs";
import { describeLayout } from "./text";

export interface LayoutOptions extends MappingOptions, InputOptions {
  readonly output: string;
  readonly keepNetlist?: boolean;
  readonly allowUntimed?: boolean;
}

/** The netlist is written under the name of the top module, which is most often that of its source too. */
function refuseSourceFolder(output: string, files: readonly string[]): void {
  const folder = realpathSync(output);
  if (files.some((file) => realpathSync(file) === folder))
    throw new UsageError(
      `${output} is the project's own folder; write to another, such as ${join(output, "layout")}`,
    );
}

export async function runLayout(files: readonly string[], options: LayoutOptions): Promise<void> {
  const { output, keepNetlist, allowUntimed, template, flatten } = options;
  const goal = { ...loadGoal(options), allowUntimed };
  const project = loadProjectLayout(files, options);
  const settings = loadSettings(project, options);
  const pdk = loadPdkOption(options);
  const floorplan = loadFloorplan(project, options, pdk.technology);
  const design = await loadGatesOrDesign(files, options, pdk.library);
  if (keepNetlist && !("gates" in design))
    throw new UsageError(
      "--keep-netlist needs a netlist of the PDK's cells, and this design is not one",
    );
  // Before the run, so that a bad folder costs no time.
  mkdirSync(output, { recursive: true });
  const inputs = [...files, ...(template === undefined ? [] : [template])];
  refuseSourceFolder(output, files);

  const result = await withProgress((show) =>
    runLayoutFlow(
      { design, pdk, goal, floorplan, settings, keepNetlist, flatten },
      { onProgress: ({ step, fraction }) => show(STEP_TITLES[step], fraction) },
    ),
  );
  const { timing, check, summary, problems, warnings, checksSetup, isDone } = result;
  await printDiagnostics([...warnings, ...problems]);
  const written = Object.keys(result.files).map((name) => join(output, name));
  for (const path of written) refuseOverwrite(path, inputs);
  for (const [name, content] of Object.entries(result.files))
    writeFileSync(join(output, name), content);
  const skews = timing.clocks.flatMap(({ skewNs }) => skewNs ?? []);
  const { units, process: described } = pdk.technology;
  report(options, {
    json: {
      done: isDone,
      top: result.layout.name,
      process: described.name,
      manufacturable: described.isManufacturable,
      ...summary,
      violations: check.count,
      violationCounts: check.counts,
      violationList: check.violations.map(({ code, args, message, where }) => ({
        code,
        args,
        message,
        whereUm: [where.x0, where.y0, where.x1, where.y1].map((length) => toMicrons(units, length)),
      })),
      worstSetupSlackNs: checksSetup ? timing.worstSetupSlackNs : null,
      worstHoldSlackNs: timing.worstHoldSlackNs,
      clockSkewNs: skews.length > 0 ? Math.max(...skews) : null,
      timingVerdict: timing.verdict,
      diagnostics: [...problems, ...warnings],
      files: written,
      seconds: process.uptime(),
    },
    text: describeLayout(result, written),
    failed: !isDone,
  });
}
