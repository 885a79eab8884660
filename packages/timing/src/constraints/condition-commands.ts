/** The conditions under which a design is timed, and the limits that it must keep. */
import { at } from "@lateen/netlist";
import type { Pin } from "../static/circuit";
import type { Call, SdcCommand, SdcCommands, SdcContext } from "./call";
import type { Clock, Constraints, Scoped } from "./constraints";

/** Sets a value on the objects of operand 1, or on the whole design. */
function setScoped(
  call: Call,
  { circuit }: SdcContext,
  targets: readonly Scoped<number>[],
  value: number,
): void {
  const isGlobal = call.operands.length < 2 || call.text(1) === circuit.netlist.name;
  const keys: (Pin | Clock | undefined)[] = isGlobal
    ? [undefined]
    : call
        .find(call.word(1), ["clock", "cell", "port", "pin"])
        .flatMap(({ clock, pins }): readonly (Pin | Clock)[] => (clock ? [clock] : pins));
  for (const target of targets) for (const key of keys) target.set(key, value);
}

function limit(
  name: keyof Constraints["limits"],
  unit?: "timeUnit" | "capacitanceUnit",
): SdcCommand {
  return {
    options: "-clock_path -data_path",
    operands: 2,
    onlyRelaxes: true,
    run(call, context) {
      const value = call.number(0) * (unit ? context.circuit.library[unit] : 1);
      setScoped(call, context, [context.constraints.limits[name]], value);
    },
  };
}

function hold(call: Call, index: number, level: boolean, { constraints }: SdcContext): void {
  for (const pin of call.pins(index, "port", "pin")) constraints.constants.set(pin, level);
}

const tied = (level: boolean): SdcCommand => ({
  options: "",
  operands: 1,
  onlyRelaxes: true,
  run: (call, context) => hold(call, 0, level, context),
});

const disableTiming: SdcCommand = {
  options: "-from= -to=",
  operands: 1,
  onlyRelaxes: true,
  run(call, { constraints: { disabledPins, disabledArcs }, circuit }) {
    const arc = { from: call.nameIn("-from"), to: call.nameIn("-to") };
    const disable = (gate: number): void => {
      const lacking = [arc.from, arc.to].find((pin) => pin && !circuit.cells[gate]?.pins.has(pin));
      if (lacking)
        call.refuse(`finds no pin ${lacking} on ${at(circuit.netlist.gates, gate).name}`);
      disabledArcs.set(gate, [...(disabledArcs.get(gate) ?? []), arc]);
    };
    for (const object of call.find(call.word(0), ["lib_cell", "cell", "port", "pin"])) {
      const { kind, gate, path } = object;
      if (kind === "lib_cell")
        circuit.cells.forEach((cell, id) => cell?.name === path && disable(id));
      else if (kind !== "cell") object.pins.forEach((pin) => disabledPins.add(pin));
      else if (gate === undefined)
        call.refuse("cannot take an instance of a module", "Name its cells or its pins.");
      else disable(gate);
    }
  },
};

const UNITS = [
  ["-time", "timeUnit", { ps: 1e-3, ns: 1, us: 1e3 }],
  ["-capacitance", "capacitanceUnit", { ff: 1e-3, pf: 1 }],
] as const;

export const CONDITION_COMMANDS: SdcCommands = {
  set_case_analysis: {
    options: "",
    operands: 2,
    onlyRelaxes: true,
    run(call, context) {
      if (!/^(0|1|zero|one)$/.test(call.text(0))) call.refuse("needs 0 or 1");
      hold(call, 1, /1|one/.test(call.text(0)), context);
    },
  },
  set_logic_zero: tied(false),
  set_logic_one: tied(true),
  set_disable_timing: disableTiming,
  set_timing_derate: {
    options: "-early -late -clock -data -cell_delay -net_delay -cell_check",
    operands: 2,
    run(call, { constraints: { derates }, circuit }) {
      if (call.number(0) <= 0) call.refuse("needs a factor above 0");
      if (call.operands.length > 1 && call.text(1) !== circuit.netlist.name)
        call.refuse("applies only to the whole design");
      const options = { cell: "-cell_delay", wire: "-net_delay", check: "-cell_check" } as const;
      const named = (["cell", "wire", "check"] as const).filter((part) => call.has(options[part]));
      for (const path of ["clock", "data"] as const) {
        if (call.has("-clock", "-data") && !call.has(`-${path}`)) continue;
        for (const part of named.length > 0 ? named : (["cell", "wire"] as const))
          for (const bound of call.bounds) derates[path][part][bound] = call.number(0);
      }
    },
  },
  set_clock_gating_check: {
    options: "-setup= -hold=",
    operands: 1,
    run(call, context) {
      call.operands.unshift("");
      ["-hold", "-setup"].forEach((option, bound) => {
        const margins = at(context.constraints.gatingMargins, bound);
        if (call.has(option)) setScoped(call, context, [margins], call.time(option));
      });
    },
  },
  set_min_pulse_width: {
    options: "-high -low",
    operands: 2,
    run(call, context) {
      const levels = (["high", "low"] as const).filter(
        (level) => call.has(`-${level}`) || !call.has("-high", "-low"),
      );
      setScoped(
        call,
        context,
        levels.map((level) => context.constraints.leastPulses[level]),
        call.time(0),
      );
    },
  },
  set_max_time_borrow: {
    options: "",
    operands: 2,
    run: (call, context) =>
      setScoped(call, context, [context.constraints.mostBorrowed], call.time(0)),
  },
  set_max_transition: limit("slew", "timeUnit"),
  set_max_capacitance: limit("load", "capacitanceUnit"),
  set_max_fanout: limit("fanout"),
  set_wire_load_model: {
    options: "-name= -library=",
    operands: 1,
    run(call, { constraints, circuit: { library } }) {
      constraints.wireLoad = call.text("-name");
      if (library.wireLoads.has(constraints.wireLoad)) return;
      call.refuse(
        "names a model that the library lacks",
        `It has: ${[...library.wireLoads.keys()].join(", ") || "none"}`,
      );
    },
  },
  set_units: {
    options: "-time= -capacitance= -resistance= -voltage= -current= -power=",
    operands: 0,
    run(call, { circuit: { library } }) {
      for (const [option, ours, scales] of UNITS.filter(([name]) => call.has(name))) {
        const [, count = 1, unit] =
          /^([\d.]+)?\s*(.*)$/.exec(call.text(option).toLowerCase()) ?? [];
        const scale = Object.entries<number>(scales).find(([name]) => name === unit)?.[1] ?? NaN;
        if (Math.abs((Number(count) * scale) / library[ours] - 1) < 1e-6) continue;
        call.refuse(
          `must name the library's units, which are ${library.timeUnit} ns and ${library.capacitanceUnit} pF`,
        );
      }
    },
  },
  current_design: {
    options: "",
    operands: 1,
    run(call, { circuit: { netlist } }) {
      if (call.operands.length > 0 && call.text(0) !== netlist.name)
        call.warn(`names ${call.text(0).slice(0, 200)}, but the design is ${netlist.name}`);
      return netlist.name;
    },
  },
};
