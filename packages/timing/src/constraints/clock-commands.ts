import { at } from "@lateen/netlist";
import type { Pin } from "../static/circuit";
import { isPeriod } from "../units";
import {
  transitionOf,
  type Call,
  type SdcCommand,
  type SdcCommands,
  type SdcContext,
} from "./call";
import { makeClock, type Clock } from "./constraints";
import { clocksReaching, generatedWaveform } from "./generated-clocks";
import { fullName } from "./objects";

const PERIOD_FAULT = "needs a period from 1 ps to 1 s";

/** A clock runs along a whole wire, so it must be defined where it reaches all of it. */
function sourcesOf(call: Call, { circuit }: SdcContext): Pin[] {
  if (call.operands.length === 0) return [];
  const sources = call.find(call.word(0), ["port", "pin", "net"]).flatMap((object) => {
    const { kind, pins, wire = 0 } = object;
    const [drivers, loads] = [at(circuit.drivers, wire), at(circuit.loads, wire)];
    const own = pins.filter(({ drives }) => drives);
    if (own.length > 0) return own;
    if (kind === "port") return pins;
    if (pins.length === loads.length) return drivers.length > 0 ? drivers : pins;
    return call.refuse(
      `cannot start a clock at ${fullName(object)}, since its wire has other loads`,
      "Name the port or the cell's output that drives it.",
    );
  });
  if (sources.length > 0) return sources;
  const inputs = circuit.netlist.ports.filter(
    ({ direction, wires }) => direction === "input" && wires.length === 1,
  );
  const names = inputs.slice(0, 12).map(({ name }) => name);
  return call.refuse(
    "names no port or pin of the design",
    `Its one-bit inputs are: ${names.join(", ")}`,
  );
}

/** The command that defined each clock last. */
const definitions = new WeakMap<Clock, Call>();

/** A clock that is defined again stays the one that earlier constraints name. */
function define(call: Call, context: SdcContext): Clock {
  const { constraints, circuit } = context;
  const sources = sourcesOf(call, context);
  const name =
    call.nameIn("-name") ?? (sources[0] ? circuit.nameOf(sources[0]) : call.refuse("needs -name"));
  const clock = constraints.clocks.find((old) => old.name === name) ?? makeClock(name, 1, sources);
  const isKept = (old: Clock): boolean => {
    if (old === clock || old.sources.length === 0 || call.has("-add")) return true;
    old.sources = old.sources.filter((pin) => !sources.includes(pin));
    if (old.sources.length === 0) call.warn(`replaces the clock ${old.name}; -add would keep both`);
    return old.sources.length > 0;
  };
  constraints.clocks = [...new Set([...constraints.clocks.filter(isKept), clock])];
  definitions.set(clock, call);
  return Object.assign(clock, { sources, derivation: undefined });
}

const createClock: SdcCommand = {
  options: "-name= -period= -waveform= -add -comment=",
  operands: 1,
  run(call, context) {
    const { constraints, circuit } = context;
    const period = call.time("-period");
    if (!isPeriod(period)) call.refuse(PERIOD_FAULT);
    const times = call.has("-waveform")
      ? call.numbers("-waveform").map((time) => time * circuit.library.timeUnit)
      : [0, period / 2];
    const [rise = NaN, fall = NaN] = times;
    if (times.length !== 2 || !(fall > rise && fall < rise + period))
      call.refuse("needs a -waveform of one rise and a later fall, less than a period apart");
    if (constraints.clocksAreImplied) {
      if (constraints.clocks.some((clock) => context.constrainedClocks.has(clock)))
        call.miss(
          "replaces the clocks of the period alone, which earlier lines name; move it before them",
        );
      constraints.clocks = [];
    }
    constraints.clocksAreImplied = false;
    Object.assign(define(call, context), { period, edges: [rise, fall] });
  },
};

const createGeneratedClock: SdcCommand = {
  options:
    "-name= -source= -master_clock= -divide_by= -multiply_by= -duty_cycle= -edges= -edge_shift= -combinational -invert -add -comment=",
  operands: 1,
  run(call: Call, context) {
    call.word(0);
    const named = call.has("-master_clock") ? call.clocks(call.word("-master_clock")) : undefined;
    const pins = named ? [] : call.pins("-source", "port", "pin");
    const clock = define(call, context);
    const derive = (isLast: boolean): void => {
      const [master, rival] = named ?? clocksReaching(context, pins, clock);
      if (definitions.get(clock) !== call || (!isLast && (!master || rival))) return;
      if (!master) call.refuse("finds no clock at its -source");
      if (rival)
        call.refuse(
          `finds both ${master.name} and ${rival.name} at its -source`,
          "Choose one with -master_clock.",
        );
      for (let up: Clock | undefined = master; up; up = up.derivation?.master)
        if (up === clock) call.refuse("would make a clock its own master");
      Object.assign(clock, generatedWaveform(call, master, context.circuit.library.timeUnit));
      if (!isPeriod(clock.period)) call.refuse(PERIOD_FAULT);
    };
    derive(false);
    // Its master may yet be defined, or defined again.
    context.last.push(() => derive(true));
  },
};

/** Clocks, named themselves or by where they are defined. */
function clocksOrSources(call: Call, index: number, { constraints }: SdcContext): Clock[] {
  return call.find(call.word(index), ["clock", "port", "pin"]).flatMap((object) => {
    if (object.clock) return [object.clock];
    const here = constraints.clocks.filter(({ sources }) =>
      sources.some((pin) => object.pins.includes(pin)),
    );
    if (here.length > 0) return here;
    return call.refuse(`needs a clock or the source of one, not ${fullName(object)}`);
  });
}

const uncertainty: SdcCommand = {
  options: "-setup -hold -from= -rise_from= -fall_from= -to= -rise_to= -fall_to=",
  operands: 2,
  run(call: Call, context) {
    const value = call.time(0);
    const [start, end] = ["from", "to"].map((side) =>
      call.options.findLast(([name]) => name.endsWith(side)),
    );
    if (!start && !end) {
      for (const clock of clocksOrSources(call, 1, context))
        for (const bound of call.bounds) clock.uncertainty[bound] = value;
      return;
    }
    if (!start || !end) call.refuse("needs both -from and -to, or neither");
    const [fromEdge, toEdge] = [transitionOf(start[0]), transitionOf(end[0])];
    const captures = call.clocks(end[1]);
    for (const from of call.clocks(start[1])) {
      for (const to of captures) {
        for (const bound of call.bounds)
          context.constraints.uncertainties.push({ from, fromEdge, to, toEdge, bound, value });
      }
    }
  },
};

function propagation(isPropagated: boolean): SdcCommand {
  return {
    options: "",
    operands: 1,
    run(call, context) {
      for (const clock of clocksOrSources(call, 0, context))
        clock.isPropagated = isPropagated && clock.sources.length > 0;
    },
  };
}

export const CLOCK_COMMANDS: SdcCommands = {
  create_clock: createClock,
  create_generated_clock: createGeneratedClock,
  set_clock_uncertainty: uncertainty,
  set_propagated_clock: propagation(true),
  unset_propagated_clock: propagation(false),
  set_clock_latency: {
    options: "-source -min -max -early -late -rise -fall",
    operands: 2,
    run(call, context) {
      const key = call.has("-source") ? "sourceLatency" : "networkLatency";
      for (const clock of clocksOrSources(call, 1, context))
        clock[key] = call.corners(clock[key], call.time(0));
    },
  },
  set_clock_transition: {
    options: "-rise -fall -min -max",
    operands: 2,
    run(call) {
      for (const clock of call.clocks(call.word(1)))
        clock.slew = call.corners(clock.slew, call.time(0));
    },
  },
  set_clock_groups: {
    options:
      "-name= -group= -asynchronous -logically_exclusive -physically_exclusive -allow_paths -comment=",
    operands: 0,
    onlyRelaxes: true,
    run(call, { constraints }) {
      const groups = call.all("-group").map((word) => new Set(call.clocks(word)));
      if (!call.has("-allow_paths")) constraints.clockGroups.push(groups);
    },
  },
};
