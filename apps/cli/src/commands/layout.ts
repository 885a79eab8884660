import { InvalidArgumentError, Option, type Command } from "commander";
import { collect, designCommand } from "../frame/options";
import type { LayoutOptions } from "../layout/run-layout";
import { withMappingOptions } from "../timing/options";

function dieSize(text: string): LayoutOptions["die"] {
  const [, width, height] = /^(\d+\.?\d*)\s*[x×]\s*(\d+\.?\d*)$/i.exec(text) ?? [];
  if (!width || !height) throw new InvalidArgumentError("Give micrometres, such as 120x80.");
  return { width: Number(width), height: Number(height) };
}

export function registerLayout(program: Command): void {
  const command = designCommand(program, "layout")
    .description("place and route a design, check it, and write its GDS")
    .requiredOption("-o, --output <folder>", "write the GDS, DEF, LEF, SPEF and netlists here")
    .option(
      "--pdk <folder>",
      "the process, as a folder or a zip; by default $PDK_ROOT, or else a built-in one",
    );
  withMappingOptions(command)
    .addOption(
      new Option(
        "--tile <size>",
        "the outline and pins of a Tiny Tapeout tile, such as 1x1",
      ).conflicts(["template", "die"]),
    )
    .addOption(
      new Option("--template <file>", "take the outline and pins from a DEF file").conflicts("die"),
    )
    .option(
      "--die <size>",
      "the die in micrometres, such as 120x80; by default it follows the utilisation",
      dieSize,
    )
    .option(
      "--keep-netlist",
      "place and route mapped gates with no new clock tree, buffers or sizing",
    )
    .option("--set <name=value>", "a layout setting, such as density=0.6, repeatable", collect)
    .option("--allow-untimed", "pass although some cells or registers cannot be timed")
    .action(async (files: string[], options: LayoutOptions) =>
      (await import("../layout/run-layout")).runLayout(files, options),
    );
}
