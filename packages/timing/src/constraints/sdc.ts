import type { Diagnostic } from "@lateen/netlist";
import type { Circuit, Pin } from "../static/circuit";
import { clockPins } from "../static/clocks";
import { evaluateArithmetic } from "./arithmetic";
import { Call, type SdcCommand, type SdcContext, type SdcWord } from "./call";
import { CLOCK_COMMANDS } from "./clock-commands";
import type { Constraints } from "./constraints";
import { DesignObjects, type DesignObject, type ObjectKind } from "./objects";
import { PATH_COMMANDS } from "./path-commands";
import { Tcl } from "./tcl";

/** These change no slack. */
const IGNORED =
  /^(puts|current_design|group_path|set_(max_(fanout|transition|capacitance|area)|dont_(touch|use)\w*|ideal_net\w*|wire_load_mode))$/;

function query(kind: ObjectKind): SdcCommand {
  return {
    options: "-hierarchical -quiet",
    operands: 1,
    run: (call) => call.find(call.operands[0] ?? "*", [kind], call.has("-hierarchical")),
  };
}

function allPorts(drives: boolean): SdcCommand {
  return {
    options: "-no_clocks",
    operands: 0,
    run(call, { objects, constraints }) {
      const clocks = call.has("-no_clocks")
        ? constraints.clocks.flatMap(({ sources }) => sources)
        : [];
      const isWanted = (pin: Pin): boolean => pin.drives === drives && !clocks.includes(pin);
      return objects.all("port").filter(({ pins }) => pins.every(isWanted));
    },
  };
}

const QUERIES: Readonly<Record<string, SdcCommand>> = {
  ...Object.fromEntries(
    (["clock", "port", "pin", "cell", "net"] as const).flatMap((kind) => [
      [`get_${kind}`, query(kind)],
      [`get_${kind}s`, query(kind)],
    ]),
  ),
  all_inputs: allPorts(true),
  all_outputs: allPorts(false),
  all_clocks: { options: "", operands: 0, run: (_, { objects }) => objects.all("clock") },
  all_registers: {
    options: "-cells",
    operands: 0,
    run: (_, { objects, circuit }) =>
      objects.all("cell").filter((__, gate) => clockPins(circuit, gate).length > 0),
  },
  set_units: {
    options: "-time= -capacitance= -resistance= -voltage= -current= -power=",
    operands: 0,
    run(call, { circuit: { library } }) {
      const differs = (
        option: string,
        ours: number,
        scales: Readonly<Record<string, number>>,
      ): boolean => {
        if (!call.has(option)) return false;
        const [, count, unit = ""] =
          /^([\d.]+)?\s*(.*)$/.exec(call.text(option).toLowerCase()) ?? [];
        return !(Math.abs((Number(count ?? 1) * (scales[unit] ?? NaN)) / ours - 1) < 1e-6);
      };
      if (
        differs("-time", library.timeUnit, { ps: 1e-3, ns: 1, us: 1e3 }) ||
        differs("-capacitance", library.capacitanceUnit, { ff: 1e-3, pf: 1 })
      ) {
        call.refuse(
          `must name the library's units, which are ${library.timeUnit} ns and ${library.capacitanceUnit} pF`,
        );
      }
    },
  },
};

const COMMANDS = new Map(Object.entries({ ...QUERIES, ...CLOCK_COMMANDS, ...PATH_COMMANDS }));

class Sdc extends Tcl<DesignObject> {
  readonly context: SdcContext;

  constructor(file: string, text: string, circuit: Circuit, constraints: Constraints) {
    super(file, text);
    this.context = {
      tcl: this,
      circuit,
      constraints,
      objects: new DesignObjects(circuit, constraints),
      warnings: [],
    };
  }

  protected call(name: string, words: readonly SdcWord[]): SdcWord {
    const command = COMMANDS.get(name);
    if (command)
      return command.run(new Call(name, command, words, this.context), this.context) ?? "";
    const [first, second, third] = words;
    const names = (word: SdcWord | undefined): string[] =>
      this.asList(word).map((item) => this.asText([item]));
    switch (name) {
      case "set":
        if (second !== undefined) this.variables.set(this.asText(first), second);
        return this.variables.get(this.asText(first)) ?? "";
      case "expr": {
        const text = this.substitute(words.map((word) => this.asText(word)).join(" "));
        const result = evaluateArithmetic(text);
        if (result === undefined)
          throw this.error(
            `cannot work out "${text.slice(0, 60)}"`,
            "expr supports + - * / and brackets.",
          );
        return result;
      }
      case "list":
      case "concat":
        return words.flatMap((word) => this.asList(word));
      case "lsearch":
        return String(names(words.at(-2)).indexOf(this.asText(words.at(-1))));
      case "lreplace": {
        const [from, to] = [Number(this.asText(second)), Number(this.asText(third))];
        if (Number.isNaN(from + to)) throw this.error("lreplace needs two numbers");
        return this.asList(first).filter((_, index) => index < from || index > to);
      }
      case "remove_from_collection":
      case "delete_from_list": {
        const unwanted = new Set(names(second));
        return this.asList(first).filter((item) => !unwanted.has(this.asText([item])));
      }
      default:
        if (IGNORED.test(name)) return "";
        throw this.error(
          `the command ${name.slice(0, 40)} is not supported`,
          "The page on timing lists the SDC commands that are.",
        );
    }
  }
}

/** Adds what an SDC file says to `constraints`, and gives its warnings. Throws where it is wrong. */
export function applySdc(
  text: string,
  file: string,
  circuit: Circuit,
  constraints: Constraints,
): Diagnostic[] {
  const sdc = new Sdc(file, text, circuit, constraints);
  sdc.run();
  return sdc.context.warnings;
}
