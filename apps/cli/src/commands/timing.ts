import type { Command } from "commander";
import { designCommand, wholeNumber } from "../frame/options";
import { percentage, withMappingOptions } from "../timing/options";
import type { TimingOptions } from "../timing/run-timing";

export function registerTiming(program: Command): void {
  const command = designCommand(program, "timing").description(
    "estimate a design's speed and timing yield; a mapped netlist is timed as it is",
  );
  withMappingOptions(command)
    .option("--spef <file>", "the extracted wires of a mapped netlist, .spef or .spef.gz")
    .option("--allow-untimed", "pass despite black boxes, registers without a clock and loops")
    .option(
      "--paths <count>",
      "how many paths to list, each for setup and hold (1, or 10 in JSON and CSV)",
      wholeNumber,
    )
    .option("--samples <count>", "estimate the yield from this many varied chips", wholeNumber)
    .option(
      "--global-variation <percent>",
      "the deviation of delay from chip to chip (5%)",
      percentage,
    )
    .option(
      "--local-variation <percent>",
      "the deviation of delay from cell to cell (3%)",
      percentage,
    )
    .option("--seed <number>", "the seed of the run (1)", wholeNumber)
    .option("--sample-seed <number>", "report the one varied chip that has this seed", wholeNumber)
    .option("--csv <folder>", "write the report's tables here")
    .action(async (files: string[], options: TimingOptions) =>
      (await import("../timing/run-timing")).runTiming(files, options),
    );
}
