import { Option, type Command } from "commander";
import type { RunOptions } from "../benches/run";
import { withDesignOptions } from "../frame/options";

export function registerRun(program: Command): void {
  const command = program
    .command("run")
    .description("run a Verilog test bench")
    .argument("<files...>", "Verilog files or a project folder, and any +PLUSARGS")
    .addOption(
      new Option("--states <count>", "with 2, whatever would be x or z is 0")
        .choices(["2", "4"])
        .default("4"),
    )
    .option("--until <time>", "stop at this time, such as 10us")
    .option("-v, --vcd <file>", "write every signal to a VCD file")
    .option("--check-reset", "run no bench: reset the top design, and report what is still x")
    .option("--no-loop-limit", "never take a long loop in which no time passes for an endless one");
  withDesignOptions(command).action(async (words: string[], options: RunOptions) =>
    (await import("../benches/run")).runBench(words, options),
  );
}
