import { BOUNDS, type Pin } from "../static/circuit";
import { isPeriod } from "../units";
import type { Call, SdcCommand, SdcContext } from "./call";
import { makeClock, type Clock, type PathEnds } from "./constraints";

function define(
  call: Call,
  { constraints, circuit }: SdcContext,
  period: number,
  edges: readonly [number, number],
): void {
  if (!isPeriod(period)) call.refuse("needs a period from 1 ps to 1 s");
  const sources = call.operands.length > 0 ? call.pins(0, "port", "pin", "net") : [];
  if (call.operands.length > 0 && sources.length === 0) {
    const inputs = circuit.netlist.ports.filter(
      ({ direction, wires }) => direction === "input" && wires.length === 1,
    );
    call.refuse(
      "names no port or pin of the design",
      `Its one-bit inputs are: ${inputs
        .slice(0, 12)
        .map(({ name }) => name)
        .join(", ")}`,
    );
  }
  const name = call.has("-name") || !sources[0] ? call.text("-name") : circuit.nameOf(sources[0]);
  const isReplaced = (old: Clock): boolean =>
    constraints.clocksAreImplied ||
    old.name === name ||
    (!call.has("-add") && old.sources.some((pin) => sources.includes(pin)));
  constraints.clocks = [
    ...constraints.clocks.filter((old) => !isReplaced(old)),
    makeClock(name, period, sources, edges),
  ];
  constraints.clocksAreImplied = false;
}

/** The clocks defined on a pin's wire, or on one that reaches it through logic. */
function clocksBehind({ constraints, circuit }: SdcContext, pins: readonly Pin[]): Clock[] {
  const wires = new Set(pins.map(({ wire }) => wire));
  for (const wire of wires) {
    const found = constraints.clocks.filter(({ sources }) =>
      sources.some((pin) => pin.wire === wire),
    );
    if (found.length > 0) return found;
    for (const { gate } of circuit.drivers[wire] ?? []) {
      if (!circuit.cells[gate]?.storage)
        circuit.gatePins[gate]?.forEach((pin) => wires.add(pin.wire));
    }
  }
  return [];
}

const ends = (clocks: readonly Clock[]): PathEnds => ({ pins: new Set(), clocks: new Set(clocks) });

export const CLOCK_COMMANDS: Readonly<Record<string, SdcCommand>> = {
  create_clock: {
    options: "-name= -period= -waveform= -add -comment=",
    operands: 1,
    run(call, context) {
      const period = call.time("-period");
      if (!call.has("-waveform")) return define(call, context, period, [0, period / 2]);
      const times = context.tcl
        .asList(call.word("-waveform"))
        .map((time) => Number(time) * context.circuit.library.timeUnit);
      const [rise = NaN, fall = NaN] = times;
      if (times.length !== 2 || !(fall > rise && fall < rise + period)) {
        call.refuse("needs a -waveform of one rise and a later fall, less than a period apart");
      }
      define(call, context, period, [rise, fall]);
    },
  },
  create_generated_clock: {
    options: "-name= -source= -master_clock= -divide_by= -multiply_by= -invert -add -comment=",
    operands: 1,
    run(call, context) {
      const masters = call.has("-master_clock")
        ? call.clocks(call.word("-master_clock"))
        : clocksBehind(context, call.pins("-source", "port", "pin"));
      const master = masters[0] ?? call.refuse("finds no clock at its -source");
      const ratio = call.has("-multiply_by")
        ? 1 / call.number("-multiply_by")
        : call.number("-divide_by");
      const period = master.period * ratio;
      const [first, second] = master.edges;
      // A divider of even ratio toggles on rising edges alone, whatever its master's duty cycle.
      const [rise, fall] =
        ratio % 2 === 0 ? [first, first + period / 2] : [first * ratio, second * ratio];
      define(call, context, period, call.has("-invert") ? [fall, rise + period] : [rise, fall]);
    },
  },
  set_clock_uncertainty: {
    options: "-setup -hold -from= -to=",
    operands: 2,
    run(call, { constraints }) {
      const value = call.time(0);
      for (const bound of call.bounds) {
        if (!call.has("-from", "-to")) {
          for (const clock of call.clocks(call.word(1))) clock.uncertainty[bound] = value;
          continue;
        }
        for (const from of call.clocks(call.word("-from"))) {
          for (const to of call.clocks(call.word("-to")))
            constraints.uncertainties.push({ from, to, bound, value });
        }
      }
    },
  },
  set_clock_latency: {
    options: "-source -min -max -early -late",
    operands: 2,
    run(call) {
      for (const clock of call.clocks(call.word(1))) {
        const latencies = call.has("-source") ? clock.sourceLatency : clock.networkLatency;
        for (const bound of call.bounds) latencies[bound] = call.time(0);
      }
    },
  },
  set_clock_transition: {
    options: "-rise -fall",
    operands: 2,
    run(call) {
      for (const clock of call.clocks(call.word(1))) {
        for (const transition of call.transitions) clock.slew[transition] = call.time(0);
      }
    },
  },
  set_clock_groups: {
    options: "-name= -group= -asynchronous -logically_exclusive -physically_exclusive -comment=",
    operands: 0,
    run(call, { constraints }) {
      const groups = call.all("-group").map((word) => call.clocks(word));
      if (groups.length === 1)
        groups.push(constraints.clocks.filter((clock) => !groups[0]?.includes(clock)));
      for (const group of groups) {
        const [from, to] = [ends(group), ends(groups.filter((other) => other !== group).flat())];
        for (const bound of BOUNDS) {
          constraints.exceptions.push({
            kind: "false",
            value: 0,
            bound,
            counts: "capture",
            from,
            through: [],
            to,
          });
        }
      }
    },
  },
  set_propagated_clock: {
    options: "",
    operands: 1,
    run: (call) => call.warn("is ignored: clocks stay ideal, so their skew is not timed"),
  },
};
