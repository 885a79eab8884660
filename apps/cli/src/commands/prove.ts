import { InvalidArgumentError, Option, type Command } from "commander";
import type { EquivOptions } from "../formal/equiv";
import type { ProveOptions } from "../formal/prove";
import type { TruthOptions } from "../formal/truth";
import { collect, designCommand, wholeNumber, withDesignOptions } from "../frame/options";

const MOST_DEPTH = 10_000;

function countUpTo(most: number): (text: string) => number {
  return (text) => {
    const count = wholeNumber(text);
    if (count < 1 || count > most) throw new InvalidArgumentError(`Give 1 to ${most}.`);
    return count;
  };
}

function withProofOptions(command: Command): Command {
  return command
    .option("--depth <cycles>", "how many cycles to search (default 20)", countUpTo(MOST_DEPTH))
    .option("--timeout <seconds>", "when to give up (default 60)", countUpTo(1e6))
    .option("--multiclock", "let clocks and inputs change in any order")
    .option("--vcd-dir <folder>", "write a VCD file here for each trace")
    .option("--bench <file>", "save the first counterexample, or cover trace, as a test bench");
}

export function registerProve(program: Command): void {
  const command = program
    .command("prove")
    .description("prove a design's assertions, or run a SymbiYosys file")
    .argument("<files...>", "design files or a project folder; or a .sby file and its tasks")
    .addOption(
      new Option(
        "--mode <mode>",
        "check to a depth, prove for all time (default), or find covers",
      ).choices(["bmc", "prove", "cover"]),
    )
    .addOption(
      new Option("--engine <engine>", "how to prove for all time (default induction)").choices([
        "induction",
        "pdr",
      ]),
    )
    .option("--dumptasks", "list the tasks of a .sby file");
  withDesignOptions(withProofOptions(command)).action(
    async (names: string[], options: ProveOptions) => {
      const isSby = /\.sby$/i.test(names[0] ?? "");
      if (isSby) await (await import("../formal/sby")).proveSby(names, options);
      else await (await import("../formal/prove")).proveDesign(names, options);
    },
  );
}

export function registerEquiv(program: Command): void {
  const command = program
    .command("equiv")
    .description("prove that two designs show the same outputs in every cycle")
    .argument("<first>", "a design file or a project folder")
    .argument("[second]", "another, or a netlist of cells, unless --synthesis is given")
    .option("--second-top <name>", "the top of the second design, if it is not --top")
    .option("--with <file>", "a Verilog file that either design may need", collect)
    .option("--synthesis", "compare the design with the gates that it is mapped to")
    .option(
      "--liberty <file>",
      "the cell library of a netlist, or for --synthesis; may be repeated",
      collect,
    )
    .option("--after-reset", "start with a cycle of reset, and compare only after it");
  withDesignOptions(withProofOptions(command)).action(
    async (first: string, second: string | undefined, options: EquivOptions) =>
      (await import("../formal/equiv")).compareDesigns(first, second, options),
  );
}

export function registerTruth(program: Command): void {
  designCommand(program, "truth")
    .description(
      "print a combinational design's truth table, or find inputs that give some outputs",
    )
    .option("--find <output=value>", "find inputs for this output; may be repeated", collect)
    .option("--timeout <seconds>", "when to give up (default 60)", countUpTo(1e6))
    .action(async (names: string[], options: TruthOptions) =>
      (await import("../formal/truth")).printTruth(names, options),
    );
}
