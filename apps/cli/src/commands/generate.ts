import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { ExportFormat } from "@lateen/session";
import type { Command } from "commander";
import { designCommand, type DesignOptions } from "../frame/options";
import { UsageError, report } from "../frame/output";
import { refuseOverwrite } from "../frame/overwrite";

interface GenerateOptions extends DesignOptions {
  readonly output?: string;
  readonly type?: string;
  readonly name?: string;
  readonly sourceLocations?: boolean;
  readonly checks: boolean;
  readonly cutRegisters?: boolean;
  readonly simulationGuards: boolean;
}

export function registerGenerate(program: Command): void {
  designCommand(program, "generate")
    .description("export a design as Verilog, RTLIL, Yosys JSON or another format")
    .option("-o, --output <file>", "where to write; without it, standard output")
    .option(
      "-t, --type <format>",
      "the format, such as verilog, rtlil or json; by default from the extension",
    )
    .option("--name <module>", "rename the top module")
    .option("--source-locations", "say where each part came from (the default except in Verilog)")
    .option("--no-source-locations", "leave source locations out")
    .option("--no-checks", "leave out asserts, assumes, covers and prints")
    .option("--no-simulation-guards", "leave out the Verilog macros for event-driven simulators")
    .option("--cut-registers", "for binary BLIF: make each register an input and an output")
    .action(generate);
}

export async function chooseFormat(
  type: string | undefined,
  output: string | undefined,
): Promise<ExportFormat> {
  const { EXPORT_FORMATS, exportFormatOf, findExportFormat } = await import("@lateen/session");
  if (type === undefined && output === undefined) return EXPORT_FORMATS[0];
  const format = type === undefined ? exportFormatOf(output ?? "") : findExportFormat(type);
  if (format) return format;
  const known = EXPORT_FORMATS.map(({ id, extensions }) => `${id} (.${extensions[0]})`).join(", ");
  const fault =
    type === undefined
      ? `cannot tell the format from the name ${output}`
      : `there is no format ${type}`;
  throw new UsageError(`${fault}; give -t with one of: ${known}`);
}

async function generate(files: string[], options: GenerateOptions): Promise<void> {
  const output = options.output === "-" ? undefined : options.output;
  const format = await chooseFormat(options.type, output);
  if (options.json && output === undefined) throw new UsageError("--json needs -o FILE");
  if (options.cutRegisters && !("cutRegisters" in format.switches)) {
    throw new UsageError("--cut-registers is for binary BLIF");
  }
  refuseOverwrite(output, files);
  const { loadDesign } = await import("../frame/design");
  const { netlist } = await loadDesign(files, options);
  const { name, sourceLocations, checks, simulationGuards, cutRegisters } = options;
  const choices = { name, sourceLocations, checks, simulationGuards, cutRegisters };
  const contents = await format.write(netlist, choices);
  if (output === undefined) {
    process.stdout.write(contents);
    return;
  }
  mkdirSync(dirname(output), { recursive: true });
  writeFileSync(output, contents);
  const bytes = Buffer.byteLength(contents);
  report(options, {
    json: { output, format: format.id, bytes },
    text: `Wrote ${output} (${format.title}, ${bytes.toLocaleString("en")} bytes)`,
  });
}
