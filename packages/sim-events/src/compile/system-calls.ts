// Calls of system tasks and functions.
import { LOGIC, PURE_FUNCTIONS, planDisplay } from "@lateen/verilog";
import type { Expression, IntegralType, SystemCall, Value } from "@lateen/verilog";
import { DesignError } from "@lateen/netlist";
import type { Box } from "../code/code";
import { isSet } from "../code/words";
import { Edge } from "../model/signal";
import { problem } from "../problems";
import { formatLevel } from "../runtime/strengths";
import type { CallSite, Handler, SystemTask } from "../system/tasks";
import { SYSTEM_TASKS } from "../system/table";
import { SAMPLED_FUNCTIONS, sampledFunction } from "./assertions";
import { knownWord } from "./bits";
import { boxedList, constantBox, isVector, itemOf, type Result } from "./boxes";
import { unknownIn } from "./logic";
import { referenceTo } from "./reads";
import type { Unit } from "./unit";
import { levelOf } from "./wiring";
import { targetReference, write } from "./writes";

export function callSystem(unit: Unit, node: SystemCall): Result {
  const { program, at } = unit;
  const { name, args, place } = node;
  const [first] = args;
  if (SAMPLED_FUNCTIONS.includes(name)) return sampledFunction(unit, node);
  if (name === "$isunknown" && first && isVector(first.type))
    return knownWord(1, isSet(unknownIn(unit.bits(first))));
  const pure = PURE_FUNCTIONS.get(name);
  if (pure) {
    const types = args.map(({ type }) => type);
    return unit.hostBox(
      (values: Value[]) => pure.apply(values, types),
      boxedList(unit, args, (arg) => unit.boxed(arg)),
    );
  }
  unit.callsSystem = true;
  if (args.length === 0 && (name === "$random" || name === "$urandom")) {
    const { random } = program.system;
    return knownWord(32, unit.hostWord(name === "$random" ? random.signed : random.unsigned));
  }
  const task = SYSTEM_TASKS.get(name);
  if (!task)
    throw new DesignError([
      problem("unknown-system-task", { name }, { src: program.design.locate(place) }),
    ]);
  if (args.length < (task.needs?.[0] ?? 0)) throw unit.misused(node, task.needs?.[1] ?? "");
  const site: CallSite = { system: program.system, at, call: node };
  const handler = task.prepare(site);
  if (task.postponed) return postpone(unit, node, task, handler);
  const values = argumentList(unit, node, task);
  const result = unit.hostBox((given: Value[]) => handler(given) ?? 0n, values);
  args.forEach((arg, index) => {
    if (task.writes?.(index) && arg.kind !== "omitted" && arg.kind !== "constant")
      write(unit, arg, itemOf(unit, values, index));
  });
  return result;
}

function argumentList(unit: Unit, { args }: SystemCall, task: SystemTask): Box {
  const withStrength = new Set(
    planDisplay(args).flatMap((piece) =>
      typeof piece === "object" && piece.spec.letter === "v" ? [piece.argument] : [],
    ),
  );
  return boxedList(unit, args, (arg, index) => {
    if (task.names?.(index)) return constantBox(unit, 0n);
    if (index === task.memory?.position)
      return task.memory.written ? targetReference(unit, arg) : referenceTo(unit, arg);
    return withStrength.has(arg) && isVector(arg.type) ? strengthText(unit, arg) : unit.boxed(arg);
  });
}

/** What `%v` shows. */
function strengthText(unit: Unit, base: Expression): Box {
  const { width } = base.type as IntegralType;
  const bits = Array.from({ length: width }, (_, index): Expression => {
    return {
      kind: "slice",
      base,
      offset: width - 1 - index,
      scale: 1,
      type: LOGIC,
      place: base.place,
    };
  });
  const texts = boxedList(unit, bits, (bit) => unit.hostBox(formatLevel, levelOf(unit, bit)));
  return unit.hostBox((list: string[]) => list.join("_"), texts);
}

/** `$strobe` and `$monitor` evaluate their arguments at the end of a time step. */
function postpone(unit: Unit, node: SystemCall, task: SystemTask, handler: Handler): Result {
  const { program } = unit;
  const { system, scheduler } = program;
  const evaluator = program.newUnit(unit.at, { place: node.place, entry: true });
  let values: Value[] = [];
  evaluator.host((given: Value[]) => (values = given), argumentList(evaluator, node, task));
  const evaluate = (): Value[] => {
    program.linked.function(evaluator.routine)();
    return values;
  };
  if (task.postponed === "once") {
    return unit.hostBox(() => void scheduler.postponed.push(() => handler(evaluate())));
  }
  const flag = program.memory.allocate(2);
  const named = new Set(
    node.args.flatMap((arg) => (arg.kind === "variable" ? unit.signal(arg) : [])),
  );
  for (const read of evaluator.reads) {
    if (!("signal" in read)) continue;
    const { signal, from, to } = read;
    signal.listeners.push({ from, to, edges: Edge.any, kind: "flag", address: flag });
    if (named.has(signal))
      signal.listeners.push({ from, to, edges: Edge.any, kind: "flag", address: flag + 1 });
  }
  const monitor = system.monitors.add(node, flag, evaluate, handler);
  return unit.hostBox(() => system.monitors.start(monitor));
}
