// Instances of primitives.
import { fault, illegal } from "../fault";
import type { InstanceSyntax, InstancesItem } from "../syntax/items";
import { LOGIC } from "../tree";
import type { Expression, Gate, IntegralType } from "../tree";
import { asVector, assigned } from "./draft";
import type { Frame } from "./frame";
import { arrayOf } from "./interfaces";
import { shareOut } from "./ports";
import { constantSlice } from "./selects";
import { bindDelay } from "./statements";
import { isTarget } from "./targets";

/** The least and the most terminals, and how many of `count` are outputs. */
function terminalsOf(
  primitive: Gate["primitive"],
  count: number,
): [least: number, most: number, outputs: number] {
  if (typeof primitive !== "string") return [primitive.inputCount + 1, primitive.inputCount + 1, 1];
  if (primitive === "buf" || primitive === "not") return [2, Infinity, count - 1];
  if (primitive.startsWith("pull")) return [1, Infinity, count];
  if (primitive.includes("tran")) return primitive.includes("if") ? [3, 3, 2] : [2, 2, 2];
  if (primitive.endsWith("cmos")) return [4, 4, 1];
  return /if|mos/.test(primitive) ? [3, 3, 1] : [2, Infinity, 1];
}

export function bindGates(
  frame: Frame,
  item: InstancesItem,
  syntax: InstanceSyntax,
  primitive: Gate["primitive"],
): void {
  const { place, connections } = syntax;
  const [least, most, outputs] = terminalsOf(primitive, connections.length);
  if (connections.length < least || connections.length > most)
    throw fault(
      "argument-count",
      { name: item.module, wanted: least, given: connections.length },
      place,
    );
  const terminals = connections.map(({ name, value }, index) => {
    if (name !== undefined || !value)
      throw illegal("a primitive's terminals are all given, by order", place);
    const node = asVector(frame.draft(value), "a terminal");
    if (index < outputs && !isTarget(node))
      throw fault("not-assignable", { name: "this terminal" }, value.place);
    return node;
  });
  const names: string[] = [];
  arrayOf(frame, syntax.dimensions, (suffix) => {
    names.push(syntax.name + suffix);
    return { kind: "other", what: "a primitive" };
  });
  // Synthesis tools take a gate on vectors for an array of gates.
  const count = syntax.dimensions.length > 0 ? names.length : (terminals[0]?.type.width ?? 1);
  const shares = terminals.map((terminal) =>
    shareOut(
      syntax.dimensions.length > 0 || terminal.type.width === 1 || count === 1
        ? terminal
        : assigned(terminal, terminals[0]?.type ?? LOGIC),
      count,
      LOGIC,
    ),
  );
  const delays =
    item.parameters.length > 0
      ? item.parameters.flatMap(({ value }) => (value ? bindDelay(frame, value) : []))
      : undefined;
  const strength =
    item.strength ??
    (item.module.startsWith("pull") && item.gate
      ? ({ zero: "pull", one: "pull" } as const)
      : undefined);
  for (let position = 0; position < count; position++) {
    const bits = terminals.map((terminal, index): Expression => {
      const share = shares[index]?.[position] ?? terminal;
      return (share.type as IntegralType).width === 1 ? share : constantSlice(share, 0, LOGIC);
    });
    const name = names[position] ?? syntax.name;
    frame.unit.body.gates.push({
      primitive,
      name,
      outputs: bits.slice(0, outputs),
      inputs: bits.slice(outputs),
      delays,
      strength,
      scope: frame.scope,
      place,
    });
  }
}
