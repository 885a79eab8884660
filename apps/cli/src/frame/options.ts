import type { PassChoice } from "@lateen/project";
import { InvalidArgumentError, type Command } from "commander";
import type { JsonOption } from "./output";

/** The options that `designCommand` adds. */
export interface DesignOptions extends JsonOption {
  readonly top?: string;
  readonly define?: Readonly<Record<string, string>>;
  readonly param?: Readonly<Record<string, string>>;
  readonly include?: readonly string[];
  readonly pass?: readonly PassChoice[];
  /** False after `--no-passes`. */
  readonly passes?: boolean;
}

/** Adds a command that takes FILES, with the options that all such commands share. */
export function designCommand(program: Command, name: string): Command {
  const command = program
    .command(name)
    .argument(
      "<files...>",
      ".ts, .v, .sv, .il or Yosys .json files, a .f list of files, or a project folder",
    );
  return withDesignOptions(command);
}

/** The shared options alone, for a command with arguments of its own. */
export function withDesignOptions(command: Command): Command {
  return command
    .option("--top <name>", "the top design: a TypeScript export or a Verilog module")
    .option("-D, --define <name[=value]>", "define a Verilog macro", collectAssignment(false))
    .option(
      "-P, --param <name=value>",
      "set a parameter of the top module",
      collectAssignment(true),
    )
    .option("-I, --include <folder>", "look here for Verilog includes", collect)
    .option(
      "--pass <file[,option=value...]>",
      "run a netlist pass on the top; may be repeated",
      collectPass,
    )
    .option("--no-passes", "leave out the passes that lateen.json lists")
    .option("--json", "print one JSON object and nothing else");
}

/** Parses an option that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Parses a count, such as `1000`, `1_000_000` or `1e6`. */
export function wholeNumber(text: string): number {
  const value = /^\d[\d_]*(\.\d+)?(e\d+)?$/i.test(text) ? Number(text.replaceAll("_", "")) : NaN;
  if (!Number.isSafeInteger(value)) throw new InvalidArgumentError("Give a whole number.");
  return value;
}

function collectPass(text: string, earlier: readonly PassChoice[] = []): PassChoice[] {
  const [file = "", ...settings] = text.split(/,(?=[A-Za-z_]\w*=)/);
  return [
    ...earlier,
    { file, options: settings.reduce((all, one) => collectAssignment(false)(one, all), {}) },
  ];
}

type Assignments = Record<string, string>;

function collectAssignment(
  needsValue: boolean,
): (text: string, earlier?: Assignments) => Assignments {
  return (text, earlier) => {
    const [, name, value] = /^([A-Za-z_][\w$]*)(?:=(.*))?$/s.exec(text) ?? [];
    if (name === undefined || (needsValue && !value)) {
      throw new InvalidArgumentError("Write it as NAME=VALUE.");
    }
    return { ...earlier, [name]: value ?? "" };
  };
}
