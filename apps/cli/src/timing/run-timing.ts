import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTextFile } from "@lateen/gates";
import {
  MOST_SAMPLES,
  MOST_SEED,
  MOST_VARIATION,
  USUAL_VARIATION,
  timingTables,
  yieldCurve,
  yieldTables,
  type Variation,
} from "@lateen/timing";
import { UsageError, printDiagnostics, report } from "../frame/output";
import { loadGatesOrDesign, loadGoal } from "./gates";
import { loadLibrary } from "./library";
import type { MappingOptions } from "./options";
import { runShowingProgress } from "./progress";
import { describePath, describeSummary, describeYield } from "./text";

export interface TimingOptions extends MappingOptions {
  readonly spef?: string;
  readonly allowUntimed?: boolean;
  readonly paths?: number;
  readonly samples?: number;
  readonly globalVariation?: number;
  readonly localVariation?: number;
  readonly seed?: number;
  readonly sampleSeed?: number;
  readonly csv?: string;
}

function chooseVariation({
  samples,
  seed,
  sampleSeed,
  globalVariation,
  localVariation,
}: TimingOptions): Variation {
  if (
    (samples ?? sampleSeed) === undefined &&
    (globalVariation ?? localVariation ?? seed) !== undefined
  ) {
    throw new UsageError("variation and --seed need --samples, with a count");
  }
  if (samples === 0 || (samples ?? 0) > MOST_SAMPLES)
    throw new UsageError(`--samples must be from 1 to ${MOST_SAMPLES}`);
  if (Math.max(seed ?? 0, sampleSeed ?? 0) > MOST_SEED)
    throw new UsageError(`a seed can be at most ${MOST_SEED}`);
  const variation = {
    global: globalVariation ?? USUAL_VARIATION.global,
    local: localVariation ?? USUAL_VARIATION.local,
  };
  if (Math.max(variation.global, variation.local) > MOST_VARIATION)
    throw new UsageError(`variation can be at most ${100 * MOST_VARIATION}%`);
  return variation;
}

export async function runTiming(files: readonly string[], options: TimingOptions): Promise<void> {
  const { samples, seed = 1, sampleSeed, csv, paths = options.json || csv ? 10 : 1 } = options;
  if ((options.period ?? options.sdc) === undefined)
    throw new UsageError("give a clock, with --period 10ns or --sdc FILE");
  const variation = chooseVariation(options);
  const { spef, allowUntimed } = options;
  const [goal, library] = [{ ...loadGoal(options), allowUntimed }, loadLibrary(options.liberty)];
  const wiring =
    spef === undefined
      ? undefined
      : { file: spef, text: readTextFile(readFileSync(spef), spef, "SPEF") };
  const { title, gates, warnings, timing, statistics } = await runShowingProgress({
    target: "liberty",
    design: await loadGatesOrDesign(files, options, library),
    flatten: options.flatten,
    library,
    goal,
    wiring,
    time: { paths, chip: sampleSeed === undefined ? undefined : { variation, seed: sampleSeed } },
    sample: samples === undefined ? undefined : { variation, seed, paths, total: samples },
  });
  await printDiagnostics([...warnings, ...timing.warnings]);

  if (csv !== undefined) {
    mkdirSync(csv, { recursive: true });
    const tables = { ...timingTables(timing), ...(statistics && yieldTables(statistics)) };
    for (const [name, text] of Object.entries(tables))
      writeFileSync(join(csv, `${name}.csv`), text);
  }
  const subject = `${gates.name}, ${gates.gates.length.toLocaleString("en")} cells of ${title}`;
  const heading = `${subject}${sampleSeed === undefined ? "" : `, the sample with seed ${sampleSeed}`}\n${timing.note}`;
  report(options, {
    json: {
      library: library.name,
      illustrative: library.illustrative,
      cells: gates.gates.length,
      ...timing,
      statistics: statistics && { ...statistics, yieldCurve: yieldCurve(statistics) },
    },
    text: [
      heading,
      ...timing.paths.map(describePath),
      describeSummary(timing),
      ...(statistics ? [describeYield(statistics)] : []),
    ].join("\n\n"),
    failed: !timing.passed,
  });
}
