import { FALL, RISE } from "@lateen/gates";
import { EARLY, LATE, type Bound } from "../static/circuit";
import type { Call, SdcCommand, SdcContext } from "./call";
import type { PathEnds, PathException } from "./constraints";

const CORNERS = "-min -max -rise -fall";
const PATHS = "-from= -through= -to= -comment=";

function portDelay(drives: boolean): SdcCommand {
  return {
    options: `-clock= -clock_fall -add_delay ${CORNERS}`,
    operands: 2,
    run(call, { constraints: { portDelays } }) {
      const clock = call.clocks(call.word("-clock"))[0] ?? call.refuse("needs a clock that exists");
      const edge = call.has("-clock_fall") ? FALL : RISE;
      const named = call.pins(1, "port");
      const pins = named.filter((pin) => pin.drives === drives);
      if (named.length > 0 && pins.length === 0)
        call.warn(`names no ${drives ? "input" : "output"}`);
      for (const pin of pins) {
        const earlier = portDelays.get(pin) ?? [];
        const same = earlier.find((one) => one.clock === clock && one.edge === edge);
        const kept = call.has("-add_delay") ? earlier.filter((one) => one !== same) : [];
        // A delay that is added to one of the same edge counts only where it is worse.
        const delays = call.corners(same?.delays, call.time(0)).map((time, index) => {
          const old = call.has("-add_delay") ? same?.delays[index] : undefined;
          if (old === undefined || time === undefined) return time;
          return index >> 1 === LATE ? Math.max(old, time) : Math.min(old, time);
        });
        portDelays.set(pin, [...kept, { clock, edge, delays }]);
      }
    },
  };
}

function addException(
  call: Call,
  { constraints }: SdcContext,
  kind: PathException["kind"],
  value: number,
  bounds: readonly Bound[],
): void {
  const ends = (option: string): PathEnds | undefined => {
    if (!call.has(option)) return undefined;
    const objects = call.find(call.word(option), ["clock", "port", "cell", "pin"]);
    return {
      pins: new Set(objects.flatMap(({ pins }) => pins)),
      clocks: new Set(objects.flatMap(({ clock }) => clock ?? [])),
    };
  };
  if (!call.has("-from", "-through", "-to")) call.refuse("needs -from, -through or -to");
  const [from, to] = [ends("-from"), ends("-to")];
  const through = call
    .all("-through")
    .map(
      (word) =>
        new Set(call.find(word, ["pin", "port", "net", "cell"]).flatMap(({ pins }) => pins)),
    );
  for (const bound of bounds) {
    const counts =
      call.has("-start") || (bound === EARLY && !call.has("-end")) ? "launch" : "capture";
    constraints.exceptions.push({ kind, value, bound, counts, from, through, to });
  }
}

function delayLimit(bound: Bound): SdcCommand {
  return {
    options: PATHS,
    operands: 1,
    run: (call, context) => addException(call, context, "delay", call.time(0), [bound]),
  };
}

/** The commands about ports, exceptions and the conditions of the whole design. */
export const PATH_COMMANDS: Readonly<Record<string, SdcCommand>> = {
  set_input_delay: portDelay(true),
  set_output_delay: portDelay(false),
  set_input_transition: {
    options: CORNERS,
    operands: 2,
    run(call, { constraints: { inputSlews, drivingCells } }) {
      for (const pin of call.pins(1, "port")) {
        inputSlews.set(pin, call.corners(inputSlews.get(pin), call.time(0)));
        drivingCells.delete(pin);
      }
    },
  },
  set_driving_cell: {
    options: "-lib_cell= -library= -pin= -input_transition_rise= -input_transition_fall=",
    operands: 1,
    run(call, { constraints, circuit }) {
      const name = call.text("-lib_cell");
      const cell =
        circuit.library.cells.get(name) ??
        call.refuse(`names ${name}, which is not in the library`);
      const pin = call.has("-pin") ? call.text("-pin") : undefined;
      if (!cell.arcs.some(({ to }) => to === (pin ?? to)))
        call.refuse(`finds no such output of ${name}`);
      const slew = (option: string): number => (call.has(option) ? call.time(option) : 0);
      for (const port of call.pins(0, "port")) {
        constraints.drivingCells.set(port, {
          cell,
          pin,
          slews: [slew("-input_transition_rise"), slew("-input_transition_fall")],
        });
      }
    },
  },
  set_load: {
    options: `-pin_load ${CORNERS}`,
    operands: 2,
    run(call, { constraints: { loads }, circuit }) {
      const load = call.number(0) * circuit.library.capacitanceUnit;
      if (load < 0) call.refuse("needs a load of 0 or more");
      for (const pin of call.pins(1, "port")) loads.set(pin, call.corners(loads.get(pin), load));
    },
  },
  set_false_path: {
    options: `-setup -hold ${PATHS}`,
    operands: 0,
    run: (call, context) => addException(call, context, "false", 0, call.bounds),
  },
  set_multicycle_path: {
    options: `-setup -hold -start -end ${PATHS}`,
    operands: 1,
    run(call, context) {
      if (!Number.isInteger(call.number(0))) call.refuse("needs a whole number of cycles");
      addException(
        call,
        context,
        "cycles",
        call.number(0),
        call.has("-hold") ? call.bounds : [LATE],
      );
    },
  },
  set_max_delay: delayLimit(LATE),
  set_min_delay: delayLimit(EARLY),
  set_case_analysis: {
    options: "",
    operands: 2,
    run(call, { constraints, circuit }) {
      if (!/^(0|1|zero|one)$/.test(call.text(0))) call.refuse("needs 0 or 1");
      for (const pin of call.pins(1, "port", "pin")) {
        if (!pin.drives && circuit.loads[pin.wire]?.length !== 1)
          call.refuse("supports only inputs of the design and outputs of cells");
        constraints.constants.set(pin.wire, /1|one/.test(call.text(0)));
      }
    },
  },
  set_timing_derate: {
    options: "-early -late",
    operands: 1,
    run(call, { constraints }) {
      if (call.number(0) <= 0) call.refuse("needs a factor above 0");
      for (const bound of call.bounds) constraints.derates[bound] = call.number(0);
    },
  },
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
};
