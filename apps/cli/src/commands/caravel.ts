import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { CaravelSetup } from "@lateen/caravel-session";
import type { Workspace } from "@lateen/session";
import { Option, type Command } from "commander";
import { collect, designCommand, type DesignOptions } from "../frame/options";
import { UsageError, printDiagnostics, report } from "../frame/output";

interface CaravelOptions extends DesignOptions {
  readonly output?: string;
  readonly chip?: CaravelSetup["chip"];
  readonly userDefines?: string;
  readonly mode?: readonly string[];
  readonly strict?: boolean;
}

export function registerCaravel(program: Command): void {
  designCommand(program, "caravel")
    .description("check a design's pad set-up inside Caravel, and write its hand-off")
    .option("-o, --output <zip>", "write the wrapper, the Verilog, user_defines.v and the C")
    .addOption(new Option("--chip <chip>", "the harness").choices(["caravel", "caravan"]))
    .option("--user-defines <file>", "take the power-on modes from this user_defines.v")
    .option(
      "--mode <pads=mode>",
      "a mode for firmware to give, as in 8-15=USER_STD_OUTPUT",
      collect,
    )
    .option("--strict", "fail if there is a warning")
    .action(caravel);
}

async function parseModes(assignments: readonly string[]): Promise<Record<number, number>> {
  const { parseMode } = await import("@lateen/caravel-session");
  const { ALL_PADS } = await import("@lateen/caravel-model");
  const entries = assignments.flatMap((text) => {
    const [, first, last = first, mode = ""] = /^(\d+)(?:-(\d+))?=(.*)$/.exec(text) ?? [];
    const word = parseMode(mode);
    const pads = ALL_PADS.filter((pad) => pad >= Number(first) && pad <= Number(last));
    if (word === undefined || pads.at(-1) !== Number(last)) {
      throw new UsageError(
        `--mode ${text}: give pads from 0 to 37 and a mode, as in 8-15=USER_STD_OUTPUT or 9=0x1808`,
      );
    }
    return pads.map((pad) => [pad, word]);
  });
  return Object.fromEntries(entries);
}

/** The project's saved set-up, with what the command line says laid over it. */
async function chooseSetup(
  workspace: Workspace,
  stored: unknown,
  options: CaravelOptions,
): Promise<CaravelSetup> {
  const { modeTexts, readCaravelSetup } = await import("@lateen/caravel-session");
  const { readUserDefines } = await import("@lateen/caravel-model");
  const saved = readCaravelSetup(stored);
  const chip = options.chip ?? saved.chip;
  const modes = { ...saved.modes, ...modeTexts(await parseModes(options.mode ?? [])) };
  const hasOwn = Object.keys(saved.userDefines).length > 0;
  const file =
    options.userDefines ??
    workspace.files.paths.find((path) => !hasOwn && basename(path) === "user_defines.v");
  if (file === undefined) return { ...saved, chip, modes };
  const text = workspace.files.read(file);
  if (text === undefined) throw new UsageError(`there is no file ${file}`);
  return { ...saved, chip, modes, userDefines: modeTexts(readUserDefines(text, { chip, file })) };
}

async function caravel(files: string[], options: CaravelOptions): Promise<void> {
  const { output } = options;
  if (output !== undefined && !/\.zip$/i.test(output))
    throw new UsageError("-o takes the name of a .zip file");
  const { openWorkspace } = await import("../frame/design");
  const { handOff, warningsAfterStartUp } = await import("@lateen/caravel-session");
  const { workspace, top, settings } = openWorkspace(files, options);
  const setup = await chooseSetup(workspace, settings.views.caravel, options);
  const design = await workspace.design(top);
  await printDiagnostics(design.warnings);

  const warnings = await warningsAfterStartUp(workspace, design.netlist, setup);
  const lines = warnings.map(({ message, fix }) => `warning: ${message}\n  ${fix}`);
  if (warnings.length === 0) lines.push("No warnings after start-up.");
  const made = output === undefined ? undefined : handOff(design.netlist, setup);
  if (output !== undefined && made) {
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, made.zip);
    lines.push(`Wrote ${output}:`, ...Object.keys(made.files).map((path) => `  ${path}`));
  }
  const { chip, userDefines, modes } = setup;
  report(options, {
    json: { chip, userDefines, modes, warnings, output, files: made && Object.keys(made.files) },
    text: lines.join("\n"),
    failed: options.strict === true && warnings.length > 0,
  });
}
