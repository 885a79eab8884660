import { InvalidArgumentError, type Command } from "commander";
import { collect, type DesignOptions } from "../frame/options";

/** The options that `lateen synth` and `lateen timing` share. */
export interface MappingOptions extends DesignOptions {
  readonly liberty?: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  readonly period?: string;
  readonly sdc?: string;
  readonly flatten?: boolean;
}

function eachVariable(text: string, earlier: MappingOptions["env"]): MappingOptions["env"] {
  const [, name, value = ""] = /^(\w+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Write it as NAME=VALUE.");
  return { ...earlier, [name]: value };
}

export function withMappingOptions(command: Command): Command {
  return command
    .option(
      "--liberty <file>",
      "a .lib or .lib.gz file, repeatable; by default an illustrative library",
      collect,
    )
    .option("-p, --period <time>", "the clock period, such as 10ns or 50MHz")
    .option("--sdc <file>", "timing constraints; clocks created there replace --period")
    .option(
      "--env <name=value>",
      "a variable for $::env in the constraints, repeatable",
      eachVariable,
    )
    .option("--flatten", "optimise across modules, which are then not reported apart");
}

/** Parses a percentage, such as `5%`, as a share. */
export function percentage(text: string): number {
  if (!/^(\d+\.?\d*%|0)$/.test(text))
    throw new InvalidArgumentError("Give a percentage, such as 5%.");
  return Number.parseFloat(text) / 100;
}
