// Calls of the built-in methods.
import type { MethodCall, Value } from "@lateen/verilog";
import type { Box } from "../code/code";
import { add, differ, equal } from "../code/words";
import { methodOf, positionsOf, type MethodInput } from "../runtime/methods";
import { Cell, type Reference } from "../runtime/references";
import { knownWord, laneOf } from "./bits";
import { boxedList, constantBox, itemOf, type Result } from "./boxes";
import type { Unit } from "./unit";
import { targetReference, write } from "./writes";

const get = (reference: Reference): Value => reference.get();
const newCell = (value: Value): Cell => new Cell(value);
const lengthOf = (list: Value[]): number => list.length;
const push = (list: Value[], value: Value): void => void list.push(value);

export function callMethod(unit: Unit, node: MethodCall): Result {
  const { receiver, args } = node;
  if (receiver.type.kind === "event") return triggered(unit, node);
  const method = methodOf(node, unit.program.system.random.unsigned);
  if (!method) throw unit.cannot(`The method ${node.name}`, node);
  if (method.changes) unit.noteRead(receiver);
  const reference = method.changes ? targetReference(unit, receiver) : undefined;
  const values = boxedList(unit, args, (arg) => unit.boxed(arg));
  const whole = reference ? unit.hostBox(get, reference) : unit.boxed(receiver);
  const keys = node.with ? withValues(unit, node, whole) : constantBox(unit, undefined);
  const run = (self: Value, given: Value[], by: Value[] | undefined, to?: Reference): Value => {
    const input: MethodInput = { self, args: given, keys: by };
    const result = method.run(input) ?? 0n;
    to?.set(input.self);
    return result;
  };
  const result = unit.hostBox(run, whole, values, keys, ...(reference ? [reference] : []));
  if (method.setsKey && args[0]) write(unit, args[0], itemOf(unit, values, 0));
  return result;
}

/** An event has been triggered in this time step if its count has moved since the step began. */
function triggered(unit: Unit, { receiver }: MethodCall): Result {
  const now = laneOf(unit.bits(receiver), 0).a;
  return knownWord(
    1,
    differ(
      now,
      laneOf(
        unit.sample(() => unit.bits(receiver)),
        0,
      ).a,
    ),
  );
}

/** The value of the `with` clause for each element. */
function withValues(unit: Unit, node: MethodCall, whole: Box): Box {
  const { item, index, value } = node.with as NonNullable<MethodCall["with"]>;
  const pairs = unit.hostBox((self: Value) => positionsOf(self, node.receiver.type), whole);
  const results = boxedList(unit, [], () => whole);
  const at = unit.variable(0);
  unit.region("loop", (loop) => {
    unit.leave(loop, equal(at, unit.hostWord(lengthOf, pairs)));
    const pair = itemOf(unit, pairs, at);
    [index, item].forEach((variable, side) => {
      unit.automatics.set(variable, unit.hostBox(newCell, itemOf(unit, pair, side)));
    });
    unit.host(push, results, unit.boxed(value));
    unit.set(at, add(at, 1));
  });
  unit.automatics.delete(item);
  unit.automatics.delete(index);
  return results;
}
