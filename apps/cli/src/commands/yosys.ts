import type { Command } from "commander";

export function registerYosys(program: Command): void {
  program
    .command("yosys")
    .description("run the bundled Yosys, with its own arguments")
    .argument("[args...]", "such as: -p 'read_verilog top.v; synth; stat'")
    .helpOption(false)
    .allowUnknownOption()
    .passThroughOptions()
    .action(async (args: string[]) => {
      const { runYosysOnDisk } = await import("../yosys/on-disk");
      process.exitCode = (await runYosysOnDisk(args)) === 0 ? 0 : 1;
    });
}
