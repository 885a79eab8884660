/** False paths, multicycle paths and delay limits. */
import { EARLY, LATE, PORT, type Bound, type Circuit, type Pin } from "../static/circuit";
import { clockPins } from "../static/clocks";
import { placeOf } from "../tcl/interpreter";
import type { Value } from "../tcl/values";
import {
  transitionOf,
  type Call,
  type SdcCommand,
  type SdcCommands,
  type SdcContext,
} from "./call";
import type { PathException, PathPoint } from "./constraints";
import { fullName, type DesignObject } from "./objects";
import { afterRestating } from "./precedence";

const PATHS = `${["from", "through", "to"].map((at) => `-${at}= -rise_${at}= -fall_${at}=`).join(" ")} -rise -fall -comment=`;
const MOST_THROUGHS = 100;

type Rule = Pick<PathException, "kind" | "value" | "bounds" | "counts">;

/** An input, a register's clock pin or a latch's data pin. */
export function isStartpoint(circuit: Circuit, pin: Pin): boolean {
  if (pin.gate === PORT) return pin.drives;
  const passesLatch = circuit.cells[pin.gate]?.arcs.some(
    ({ role, from }) => role === "latch" && from === pin.name,
  );
  return passesLatch || clockPins(circuit, pin.gate).includes(pin);
}

/** A delay limit may start or end at any pin, and the others only where paths do. */
function isUsable(
  object: DesignObject,
  side: "from" | "to",
  rule: Rule,
  circuit: Circuit,
): boolean {
  const { kind, module, gate = -1 } = object;
  if (kind === "clock") return true;
  if (kind === "cell")
    return module === undefined && (side === "to" || clockPins(circuit, gate).length > 0);
  if (kind === "pin" && rule.kind === "delay") return true;
  if (module !== undefined) return false;
  return object.pins.some((pin) => (side === "from" ? isStartpoint(circuit, pin) : !pin.drives));
}

/** The pins behind an instance's are found on demand. If they cannot be, this refuses at the command's line. */
function requirePins(objects: readonly DesignObject[]): void {
  for (const object of objects) void object.pins;
}

/** Clocks and pins rank differently, so a list of both becomes two. */
function endsOf(
  call: Call,
  side: "from" | "to",
  rule: Rule,
  { circuit }: SdcContext,
): (PathPoint | undefined)[] {
  const [given, again] = call.options.filter(([name]) => name.endsWith(side));
  if (!given) return [undefined];
  if (again) call.refuse(`takes one -${side}`, "Put a list in braces: {a b}");
  const named = call.find(given[1], ["clock", "cell", "port", "pin"]);
  const usable = named.filter((object) => isUsable(object, side, rule, circuit));
  requirePins(usable);
  const unusable = named.find((object) => !isUsable(object, side, rule, circuit));
  if (unusable) {
    const fault = `cannot use ${fullName(unusable)}, since no path ${side === "from" ? "starts" : "ends"} there`;
    // A wildcard sweeps up cells that are no registers, but an instance has paths inside.
    if (usable.length === 0 || named.some(({ module }) => module !== undefined)) call.miss(fault);
    else call.warn(fault);
  }
  return [usable.filter(({ clock }) => clock), usable.filter(({ clock }) => !clock)]
    .filter((objects) => objects.length > 0)
    .map((objects) => ({ objects: new Set(objects), transition: transitionOf(given[0]) }));
}

function addException(call: Call, context: SdcContext, rule: Rule): void {
  const { constraints, tcl } = context;
  const waypoint = ([option, word]: readonly [string, Value]): PathPoint => {
    const objects = call.find(word, ["cell", "port", "pin", "net"]);
    requirePins(objects);
    return { objects: new Set(objects), transition: transitionOf(option) };
  };
  const through = call.options.filter(([name]) => name.endsWith("through")).map(waypoint);
  if (through.length > MOST_THROUGHS) call.refuse(`takes at most ${MOST_THROUGHS} of -through`);
  const [starts, ends] = [endsOf(call, "from", rule, context), endsOf(call, "to", rule, context)];
  if (through.length === 0 && starts.includes(undefined) && ends.includes(undefined))
    call.refuse("needs -from, -through or -to");
  const { origin } = tcl;
  const source = {
    command: call.name,
    place: () => placeOf(origin),
    isAccountedFor: call.hasMissed,
  };
  for (const from of starts) {
    for (const to of ends) {
      const exception = { ...rule, from, through, to, endTransition: call.transition, source };
      if (rule.kind !== "false") {
        constraints.exceptions = constraints.exceptions.flatMap((old) =>
          afterRestating(old, exception),
        );
        tcl.allow(100 * constraints.exceptions.length, 0);
      }
      constraints.exceptions.push(exception);
    }
  }
}

function delayLimit(bound: Bound): SdcCommand {
  return {
    options: PATHS,
    operands: 1,
    run: (call, context) =>
      addException(call, context, {
        kind: "delay",
        value: call.time(0),
        bounds: [bound],
        counts: "capture",
      }),
  };
}

export const EXCEPTION_COMMANDS: SdcCommands = {
  set_false_path: {
    options: `-setup -hold ${PATHS}`,
    operands: 0,
    onlyRelaxes: true,
    run: (call, context) =>
      addException(call, context, {
        kind: "false",
        value: 0,
        bounds: call.bounds,
        counts: "capture",
      }),
  },
  set_multicycle_path: {
    options: `-setup -hold -start -end ${PATHS}`,
    operands: 1,
    run(call, context) {
      const [value, { bounds }] = [call.number(0), call];
      if (!Number.isInteger(value)) call.refuse("needs a whole number of cycles");
      if (call.has("-start") && call.has("-end")) call.refuse("takes -start or -end, not both");
      const isHold = !bounds.includes(LATE);
      // More cycles for setup move the hold check later too.
      call.tightens = !isHold || value <= 0;
      const counts = call.has("-start") || (isHold && !call.has("-end")) ? "launch" : "capture";
      addException(call, context, { kind: "cycles", value, bounds, counts });
    },
  },
  set_max_delay: delayLimit(LATE),
  set_min_delay: delayLimit(EARLY),
};
