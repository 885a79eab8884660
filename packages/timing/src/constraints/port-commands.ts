/** What lies outside the ports. */
import { FALL, RISE } from "@lateen/gates";
import { LATE, type Pin } from "../static/circuit";
import type { Call, SdcCommand, SdcCommands } from "./call";
import { NO_CLOCK, type Drive } from "./constraints";

const CORNERS = "-min -max -rise -fall";

function portsOf(call: Call, index: number, drives: boolean): Pin[] {
  const named = call.pins(index, "port");
  const pins = named.filter((pin) => pin.drives === drives);
  if (named.length > 0 && pins.length === 0) call.miss(`names no ${drives ? "input" : "output"}`);
  return pins;
}

function portDelay(drives: boolean): SdcCommand {
  return {
    options: `-clock= -clock_fall -add_delay -source_latency_included -network_latency_included ${CORNERS}`,
    operands: 2,
    run(call: Call, { constraints: { portDelays } }) {
      const [clock, rival] = call.has("-clock") ? call.clocks(call.word("-clock")) : [NO_CLOCK];
      if (!clock) call.refuse("needs a clock that exists");
      if (rival) call.refuse("needs one clock, not several");
      const edge = call.has("-clock_fall") ? FALL : RISE;
      const includes = {
        source: call.has("-source_latency_included"),
        network: call.has("-network_latency_included"),
      };
      for (const pin of portsOf(call, 1, drives)) {
        const earlier = portDelays.get(pin) ?? [];
        const same = earlier.find((one) => one.clock === clock && one.edge === edge);
        const kept = call.has("-add_delay") ? earlier.filter((one) => one !== same) : [];
        // A delay that is added to one of the same edge counts only where it is worse.
        const delays = call.corners(same?.delays, call.time(0)).map((time, index) => {
          const old = call.has("-add_delay") ? same?.delays[index] : undefined;
          if (old === undefined || time === undefined) return time;
          return index >> 1 === LATE ? Math.max(old, time) : Math.min(old, time);
        });
        portDelays.set(pin, [...kept, { clock, edge, delays, includes }]);
      }
    },
  };
}

function amount(call: Call, what: string): number {
  return call.number(0) >= 0 ? call.number(0) : call.refuse(`needs a ${what} of 0 or more`);
}

export const PORT_COMMANDS: SdcCommands = {
  set_input_delay: portDelay(true),
  set_output_delay: portDelay(false),
  set_input_transition: {
    options: CORNERS,
    operands: 2,
    run(call, { constraints: { inputSlews }, circuit }) {
      const slew = amount(call, "slew") * circuit.library.timeUnit;
      for (const pin of portsOf(call, 1, true))
        inputSlews.set(pin, call.corners(inputSlews.get(pin), slew));
    },
  },
  set_driving_cell: {
    options: `-lib_cell= -library= -pin= -from_pin= -input_transition_rise= -input_transition_fall= -no_design_rule -dont_scale ${CORNERS}`,
    operands: 1,
    run(call, { constraints: { drives }, circuit }) {
      const name = call.nameIn("-lib_cell") ?? call.refuse("needs -lib_cell");
      const cell =
        circuit.library.cells.get(name) ??
        call.refuse(`names ${name}, which is not in the library`);
      const [from, to] = [call.nameIn("-from_pin"), call.nameIn("-pin")];
      if (!cell.arcs.some((arc) => arc.to === (to ?? arc.to) && arc.from === (from ?? arc.from)))
        call.refuse(`finds no such output of ${name}`);
      const slew = (option: string): number => (call.has(option) ? call.time(option) : 0);
      const drive: Drive = {
        cell,
        from,
        to,
        slews: [slew("-input_transition_rise"), slew("-input_transition_fall")],
      };
      for (const pin of portsOf(call, 0, true))
        drives.set(pin, call.corners(drives.get(pin), drive));
    },
  },
  set_drive: {
    options: CORNERS,
    operands: 2,
    run(call, { constraints: { drives }, circuit }) {
      const drive: Drive = {
        resistance: amount(call, "resistance") * circuit.library.resistanceUnit,
      };
      for (const pin of portsOf(call, 1, true))
        drives.set(pin, call.corners(drives.get(pin), drive));
    },
  },
  set_load: {
    options: `-pin_load -wire_load ${CORNERS}`,
    operands: 2,
    run(call, { constraints, circuit }) {
      const load = amount(call, "load") * circuit.library.capacitanceUnit;
      const { netLoads } = constraints;
      const loads = call.has("-wire_load") ? constraints.wireLoads : constraints.loads;
      for (const { kind, pins, wire = 0 } of call.find(call.word(1), ["port", "net"])) {
        const pin = pins.at(-1);
        if (kind === "net") netLoads.set(wire, call.corners(netLoads.get(wire), load));
        else if (pin) loads.set(pin, call.corners(loads.get(pin), load));
      }
    },
  },
};
