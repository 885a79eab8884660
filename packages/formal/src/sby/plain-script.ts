// A script that only reads and prepares Verilog needs no Yosys, and so gets Lateen's own reading.
import type { HdlRequest } from "@lateen/yosys";

/** Reads the sources in the script's order, each with the macros that the script gives it. */
const SCRIPT_FILE = "(script).v";

/** They change how Yosys holds a design, but not what the design does. */
const PREPARATION =
  /^(proc|flatten|opt|opt_clean|clean|check|stat|memory( -(nomap|nordff))*|read -(no)?verific)$/;
const READ_FLAGS = /^-(sv(20\d\d)?|formal|defer|vlog(95|2k)|noautowire|nomem2reg|mem2reg|noopt)$/;
const TOP_FLAGS = /^-(flatten|nordff|nomem|ifx|auto-top|check|simcheck|smtcheck|nokeepdc)$/;

class Script {
  readonly lines: string[] = [];
  readonly includeDirs: string[] = [];
  readonly parameters: { module?: string | undefined; name: string; value: string }[] = [];
  top: string | undefined;

  constructor(private readonly names: readonly string[]) {}

  /** False if the command does more than read or prepare. */
  obey(words: readonly string[]): boolean {
    const [command, first = "", ...rest] = words;
    if (PREPARATION.test(words.join(" "))) return true;
    if (command === "read" && first === "-define") return rest.every((word) => this.define(word));
    if (command === "read" && first === "-incdir") return this.includeDirs.push(...rest) > 0;
    if (command === "verilog_defines")
      return words.slice(1).every((word) => word.startsWith("-D") && this.define(word.slice(2)));
    if (command === "read" || command === "read_verilog") return this.read(words.slice(1));
    if (command === "prep" || command === "hierarchy" || command === "chparam")
      return this.prepare(command, words.slice(1));
    return false;
  }

  private define(assignment: string): boolean {
    const [, name, value = "1"] = /^([A-Za-z_][\w$]*)(?:=(.*))?$/.exec(assignment) ?? [];
    return name !== undefined && this.lines.push(`\`define ${name} ${value}`) > 0;
  }

  private read(given: readonly string[]): boolean {
    const words = given
      .join(" ")
      .replace(/(^| )(-[DI]) /g, "$1$2")
      .split(" ");
    const [on, off] = words.includes("-formal") ? ["FORMAL", "SYNTHESIS"] : ["SYNTHESIS", "FORMAL"];
    this.lines.push(`\`undef ${off}`, `\`define ${on} 1`);
    const local: string[] = [];
    const isPlain = words.every((word) => {
      if (word.startsWith("-D"))
        return local.push(word.slice(2).replace(/=.*/, "")) > 0 && this.define(word.slice(2));
      if (word.startsWith("-I")) return this.includeDirs.push(word.slice(2)) > 0;
      if (word.startsWith("-")) return READ_FLAGS.test(word);
      const pattern = new RegExp(
        `^${word
          .replace(/^\.\//, "")
          .replace(/[^\w*]/g, "\\$&")
          .replaceAll("*", "[^/]*")}$`,
      );
      const found = this.names.filter((name) => pattern.test(name) && !name.includes('"'));
      this.lines.push(...found.map((name) => `\`include "${name}"`));
      return found.length > 0;
    });
    this.lines.push(...local.map((name) => `\`undef ${name}`));
    return isPlain;
  }

  private prepare(command: string, given: readonly string[]): boolean {
    const words = [...given];
    const module = command === "chparam" ? words.pop() : undefined;
    for (let word = words.shift(); word !== undefined; word = words.shift()) {
      if (word === "-top") this.top = words.shift();
      else if (word === "-set" || word === "-chparam")
        this.parameters.push({ module, name: words.shift() ?? "", value: words.shift() ?? "" });
      else if (!TOP_FLAGS.test(word)) return false;
    }
    return true;
  }
}

/** Nothing if the script needs Yosys itself. */
export function plainRequest(
  script: readonly string[],
  files: Readonly<Record<string, string>>,
): HdlRequest | undefined {
  const plain = new Script(Object.keys(files));
  const commands = script
    .flatMap((line) => line.replace(/(^|\s)#.*/, "").split(/;(?:\s|$)/))
    .map((command) => command.trim())
    .filter(Boolean);
  if (!commands.every((command) => plain.obey(command.split(/\s+/)))) return undefined;
  const { top, includeDirs, parameters, lines } = plain;
  if (parameters.some(({ module = top }) => module !== top)) return undefined;
  return {
    sources: [SCRIPT_FILE],
    files: { ...files, [SCRIPT_FILE]: `${lines.join("\n")}\n` },
    top,
    options: {
      defines: { FORMAL: "" },
      includeDirs,
      parameters: Object.fromEntries(parameters.map(({ name, value }) => [name, value])),
    },
  };
}
