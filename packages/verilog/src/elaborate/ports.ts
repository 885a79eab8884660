// A module's ports, and what its instances connect to them.
import { constant } from "../evaluate/pure";
import { fault, illegal } from "../fault";
import type { InstanceSyntax, ModuleSyntax, PortSyntax } from "../syntax/items";
import type { Expr } from "../syntax/nodes";
import { bitWidth, indexAt, rangeLength, vectorType, writtenBy } from "../tree";
import type { Connection, Direction, Expression, Instance, Port, Type } from "../tree";
import { mask } from "../values";
import { constantOf } from "./constants";
import { assigned, settle } from "./draft";
import type { Frame, Meaning } from "./frame";
import { leavesOf } from "./interfaces";
import { likeliest } from "./names";
import { constantSlice, elementAt } from "./selects";
import { bindOutflow, bindTarget, held, isTarget } from "./targets";
import type { Growing, Unit } from "./unit";

function directionOf({ frame }: Unit, name: string): Direction | undefined {
  const declaration = frame.table.byName.get(name);
  return declaration?.kind === "data"
    ? (declaration.port ?? declaration).item.direction
    : undefined;
}

function declarePort(unit: Unit, syntax: PortSyntax, position: number): Port | undefined {
  const { frame, body } = unit;
  const { value, place } = syntax;
  if (!value || unit.interfaces.has(syntax.name)) return undefined;
  const name = syntax.name || `$${position + 1}`;
  if (value.kind === "name" && !syntax.direction && !directionOf(unit, value.name))
    throw fault("port-without-direction", { name: value.name }, place);
  const inside = settle(frame.draft(value));
  const direction =
    syntax.direction ?? directionOf(unit, writtenBy(inside)[0]?.variable.name ?? "");
  if (!direction) throw fault("port-without-direction", { name }, place);
  const isShared =
    inside.kind === "variable" &&
    !syntax.direction &&
    name === inside.variable.name &&
    !body.ports.some((port) => port.variable === inside.variable);
  if (isShared) return { name, direction, variable: inside.variable };
  const variable = unit.addVariable(
    frame,
    frame.declares(name) ? `${name}$${position + 1}` : name,
    inside.type,
    place,
    false,
  );
  variable.net = "wire";
  const outside: Expression = { kind: "variable", type: inside.type, place, variable };
  if (direction !== "output" && !isTarget(inside)) throw fault("not-assignable", { name }, place);
  if (direction === "input")
    body.assigns.push({ target: inside, value: outside, scope: frame.scope, place });
  else if (direction === "output")
    body.assigns.push({ target: outside, value: inside, scope: frame.scope, place });
  else body.aliases.push({ targets: [outside, inside], place });
  return { name, direction, variable };
}

export function declarePorts(unit: Unit): void {
  const { faults } = unit.elaboration;
  const written = unit.syntax?.ports ?? [];
  for (const [position, syntax] of written.entries()) {
    const port = faults.attempt(() => declarePort(unit, syntax, position));
    if (port) unit.body.ports.push(port);
    unit.portsInOrder.push(port);
    if (syntax.name) unit.portsByName.set(syntax.name, port);
  }
  if (written.some(({ value }) => value && value.kind !== "name")) return;
  const listed = new Set(written.map(({ value }) => (value?.kind === "name" ? value.name : "")));
  for (const item of unit.frame.table.items) {
    for (const { name, place } of item.kind === "data" && item.direction ? item.declarators : []) {
      if (!listed.has(name)) faults.add(fault("port-not-listed", { name }, place));
    }
  }
}

/** What is written for each port, by order, by name or by `.*`. */
function matchPorts(frame: Frame, unit: Unit, syntax: InstanceSyntax): Map<Port, Expr | undefined> {
  const given = new Map<Port, Expr | undefined>();
  const module = unit.body.name;
  for (const [position, { name, value, place }] of syntax.connections.entries()) {
    if (name === undefined && !value) continue;
    if (name === undefined && position >= unit.portsInOrder.length) {
      throw fault("too-many", { module, what: "ports", count: unit.portsInOrder.length }, place);
    } else if (name !== undefined && !unit.portsByName.has(name)) {
      throw fault(
        "no-port",
        { module, name, similar: likeliest(name, unit.portsByName.keys()) },
        syntax.place,
      ).also(`${module} is defined here`, unit.body.place);
    }
    const port = name === undefined ? unit.portsInOrder[position] : unit.portsByName.get(name);
    if (port && given.has(port)) throw illegal(`the port ${port.name} is connected twice`, place);
    if (port) given.set(port, value);
  }
  for (const port of syntax.wildcard ? unit.body.ports : []) {
    if (given.has(port) || (!frame.lookup(port.name) && defaultOf(unit, port))) continue;
    given.set(port, { kind: "name", name: port.name, place: syntax.place });
  }
  return given;
}

function defaultOf({ frame }: Unit, port: Port): Expr | undefined {
  const declaration = frame.table.byName.get(port.name);
  return port.direction === "input" && declaration?.kind === "data"
    ? declaration.declarator.initial
    : undefined;
}

/** What an input that is left open reads, if not z. */
function openInput(unit: Unit, port: Port, isNamed: boolean): Expression | undefined {
  const { type, place } = port.variable;
  const initial = isNamed ? undefined : defaultOf(unit, port);
  if (initial) return constantOf(unit.frame, initial, type);
  const pull = (unit.syntax as ModuleSyntax).settings.unconnectedDrive;
  return pull !== undefined && type.kind === "integral"
    ? constant(pull ? mask(type.width) : 0n, type, place)
    : undefined;
}

/** The part of `whole` for each of `count` instances from the left, or nothing if each gets all. */
export function shareOut(whole: Expression, count: number, each: Type): Expression[] | undefined {
  const { type, place } = whole;
  const depth = (of: Type): number => (of.kind === "array" ? 1 + depth(of.element) : 0);
  if (type.kind === "array" && depth(type) > depth(each)) {
    const length = rangeLength(type.range);
    const elements = Array.from({ length }, (_, position) =>
      elementAt(whole, indexAt(type.range, position)),
    );
    if (length === count) return elements;
    if (count % length === 0)
      return elements.flatMap(
        (element) =>
          shareOut(element, count / length, each) ??
          Array<Expression>(count / length).fill(element),
      );
  }
  const width = bitWidth(each);
  if (bitWidth(type) === width || count === 1 || (whole.kind === "constant" && whole.unsized))
    return undefined;
  if (type.kind !== "integral" || type.width !== width * count) {
    throw illegal(
      `${count} instances need ${width} or ${width * count} bits here, not ${bitWidth(type)}`,
      place,
    );
  }
  return Array.from({ length: count }, (_, position) =>
    constantSlice(whole, (count - 1 - position) * width, vectorType(width, false, type.fourState)),
  );
}

function checkWidths(frame: Frame, { name, variable }: Port, { type, place }: Expression): void {
  if (
    type.kind !== "integral" ||
    variable.type.kind !== "integral" ||
    type.width === variable.type.width
  )
    return;
  frame.warn(fault("port-width", { name, wanted: variable.type.width, given: type.width }, place));
}

function connection(
  frame: Frame,
  port: Port,
  syntax: Expr,
  share: Expression | undefined,
): Connection | undefined {
  const { type } = port.variable;
  const { place } = syntax;
  if (port.direction === "input") {
    const draft = share ?? frame.draft(syntax, type);
    if (draft.kind !== "open" && isTarget(draft)) checkWidths(frame, port, draft);
    return { kind: "input", port, place, value: assigned(draft, type) };
  }
  const isPattern = syntax.kind === "stream" || syntax.kind === "pattern";
  const outside = share ?? (isPattern ? bindTarget(frame, syntax) : settle(frame.draft(syntax)));
  if (!isTarget(outside)) {
    // Supplies are often inouts that are tied to constants.
    if (port.direction === "inout")
      return { kind: "input", port, place, value: assigned(outside, type) };
    frame.warn(fault("output-to-value", { name: port.name }, place));
    return undefined;
  }
  checkWidths(frame, port, outside);
  if (port.direction !== "output") return { kind: "joined", port, place, target: outside };
  if (isPattern) return { kind: "output", port, place, ...bindOutflow(frame, syntax, type) };
  return {
    kind: "output",
    port,
    place,
    target: outside,
    value: assigned(held(type, place), outside.type),
  };
}

/** `meaning` is one instance or an array of them. */
export function connectPorts(frame: Frame, syntax: InstanceSyntax, meaning: Meaning): void {
  const { faults } = frame.unit.elaboration;
  const leaves =
    meaning.kind === "instance"
      ? [meaning]
      : leavesOf(meaning).filter((leaf) => leaf.kind === "instance");
  const shares = new Map<Expr, Expression[] | undefined>();
  for (const [position, { instance, unit }] of leaves.entries()) {
    const given = matchPorts(frame, unit, syntax);
    const { connections } = instance as Growing<Instance>;
    for (const port of unit.body.ports) {
      const value = given.get(port);
      faults.attempt(() => {
        const isShared =
          value && meaning.kind === "array" && value.kind !== "fill" && value.kind !== "pattern";
        if (isShared && !shares.has(value))
          shares.set(
            value,
            shareOut(settle(frame.draft(value)), leaves.length, port.variable.type),
          );
        const open =
          value || port.direction !== "input" ? undefined : openInput(unit, port, given.has(port));
        const made = value
          ? connection(frame, port, value, shares.get(value)?.[position])
          : open && ({ kind: "input", port, place: syntax.place, value: open } as const);
        if (made) connections.push(made);
      });
    }
  }
}
