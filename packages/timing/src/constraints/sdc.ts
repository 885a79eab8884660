import { designError, type Diagnostic } from "@lateen/netlist";
import type { Circuit } from "../static/circuit";
import { newTcl } from "../tcl";
import { folderOf, joinPaths, type ReadFile } from "../tcl/files";
import type { TclCommand } from "../tcl/interpreter";
import { asList, type Value } from "../tcl/values";
import { Call, type SdcContext } from "./call";
import { CLOCK_COMMANDS } from "./clock-commands";
import { CONDITION_COMMANDS } from "./condition-commands";
import type { Constraints } from "./constraints";
import { configuredEnvironment, usualEnvironment } from "./environment";
import { EXCEPTION_COMMANDS } from "./exception-commands";
import { Misses } from "./misses";
import { DesignObjects } from "./objects";
import { PORT_COMMANDS } from "./port-commands";
import { QUERIES } from "./queries";

export interface SdcFile {
  readonly file: string;
  readonly text: string;
  /** What `$::env(NAME)` gives, before the `config.json` beside the file and OpenLane's defaults. */
  readonly env?: Readonly<Record<string, string>> | undefined;
  /** The project's other files, for `source`: by path, or as a function that reads one. */
  readonly others?: Readonly<Record<string, string>> | ReadFile | undefined;
}

/** Passing over these makes no slack better. */
const PASSED_OVER =
  "group_path set_max_area set_max_dynamic_power set_max_leakage_power set_dont_touch set_dont_touch_network set_dont_use set_size_only set_fix_hold set_ideal_net set_ideal_network set_wire_load_mode set_fanout_load set_critical_range";

const COMMANDS = Object.entries({
  ...QUERIES,
  ...CLOCK_COMMANDS,
  ...PORT_COMMANDS,
  ...EXCEPTION_COMMANDS,
  ...CONDITION_COMMANDS,
});

function addCommands(context: SdcContext): void {
  const { tcl, misses, last } = context;
  const define = (name: string, run: TclCommand["run"]): unknown =>
    tcl.commands.set(name, { takes: [0, Infinity], run });
  const excuse = (words: readonly Value[]): void =>
    words.forEach((word) => misses.use(misses.behindList(word), false));
  for (const [name, command] of COMMANDS) {
    define(name, (words) => {
      const waiting = last.length;
      const result = command.run(new Call(name, command, words, context), context);
      last.push(...last.splice(waiting).map((work) => tcl.inThisPlace(work)));
      return result;
    });
  }
  for (const name of PASSED_OVER.split(" ")) define(name, excuse);
  // Counting is how a script asks whether something exists.
  tcl.commands.set("llength", {
    takes: [1, 1],
    run(words) {
      excuse(words);
      return String(asList(words[0] ?? "").length);
    },
  });
}

/** `::env`, which notes the values that were read though nobody gave them. */
class Environment extends Map<string, Value> {
  readonly assumed = new Map<string, string>();
  private readonly usual: Map<string, string>;

  constructor(usual: Record<string, string>, given: Record<string, string>) {
    super();
    for (const [name, value] of Object.entries({ ...usual, ...given })) super.set(name, value);
    this.usual = new Map(Object.entries(usual).filter(([name]) => !Object.hasOwn(given, name)));
  }

  override get(name: string): Value | undefined {
    const usual = this.usual.get(name);
    if (usual !== undefined) this.assumed.set(name, usual);
    return super.get(name);
  }

  override set(name: string, value: Value): this {
    this.usual.delete(name);
    return super.set(name, value);
  }
}

function readConfiguration({ file, text }: SdcFile, read: ReadFile): Record<string, string> {
  const path = joinPaths(folderOf(file), "config.json");
  const configuration = /env\(|\bsource\b/.test(text) ? read(path) : undefined;
  try {
    return configuration === undefined ? {} : configuredEnvironment(configuration);
  } catch {
    throw designError({
      code: "sdc",
      message: `${path}, which gives ${file} its variables, is not JSON`,
    });
  }
}

/** Adds what an SDC file says to `constraints`, and gives its warnings. Throws where it is wrong. */
export function applySdc(sdc: SdcFile, circuit: Circuit, constraints: Constraints): Diagnostic[] {
  const { others = {} } = sdc;
  const read: ReadFile =
    typeof others === "function"
      ? others
      : (path) => (Object.hasOwn(others, path) ? others[path] : undefined);
  const tcl = newTcl(read);
  const environment = new Environment(usualEnvironment(circuit.library, constraints), {
    ...readConfiguration(sdc, read),
    ...sdc.env,
  });
  tcl.variables.variable("env").members = environment;
  const objects = new DesignObjects(circuit, constraints);
  const misses = new Misses();
  const context: SdcContext = {
    tcl,
    circuit,
    constraints,
    objects,
    misses,
    warnings: [],
    constrainedClocks: new Set(),
    last: [],
  };
  addCommands(context);
  tcl.run(sdc);
  // A generated clock may be the master of one that was defined before it.
  for (let round = 0; round < Math.min(10, context.last.length); round++)
    context.last.forEach((work) => work());

  const assumed = [...environment.assumed].map(([name, value]) => `${name}=${value}`).join(" ");
  if (assumed) {
    context.warnings.push({
      severity: "warning",
      code: "sdc-defaults",
      message: `nothing sets these variables of ${sdc.file}, so they have their defaults: ${assumed}`,
      fix: "Set others in a config.json beside it, or with --env NAME=VALUE.",
    });
  }
  return [...misses.diagnostics(), ...context.warnings];
}
