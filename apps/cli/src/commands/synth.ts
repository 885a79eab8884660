import { Option, type Command } from "commander";
import { designCommand } from "../frame/options";
import { withMappingOptions } from "../timing/options";
import type { SynthOptions } from "../timing/run-synth";

export function registerSynth(program: Command): void {
  const command = designCommand(program, "synth")
    .description("map a design to standard cells or an FPGA, and report its size")
    .addOption(
      new Option("-t, --target <target>", "what to map to")
        .choices(["liberty", "ice40", "ecp5"])
        .default("liberty"),
    )
    .option(
      "-o, --output <file>",
      "write the gates as Verilog; for an FPGA, a .json file is for nextpnr",
    );
  withMappingOptions(command).action(async (files: string[], options: SynthOptions) =>
    (await import("../timing/run-synth")).runSynth(files, options),
  );
}
