// Making instances, and finding the body that each shares with others of its parameters.
import { fault, illegal } from "../fault";
import { DEEPEST_HIERARCHY } from "../limits";
import type { InstanceSyntax, InstancesItem, ModuleSyntax } from "../syntax/items";
import type { Argument, Declarator, Expr } from "../syntax/nodes";
import { scopedName } from "../tree";
import type { Instance, InterfacePort, Place, Value } from "../tree";
import { attributesOf } from "./constants";
import { typeKey } from "./data-types";
import { declarationsOf } from "./declarations";
import type { Elaboration } from "./elaboration";
import type { Frame, Meaning } from "./frame";
import { arrayOf, connectInterface, interfacePortsOf, leavesOf } from "./interfaces";
import { likeliest } from "./names";
import { Unit, type ConnectedInterface, type Descent, type Growing, type Override } from "./unit";

const NOT_A_MODULE: Meaning = { kind: "other", what: "a primitive" };

/** The parameters that an instance can set, in order. */
export function settableParameters(syntax: ModuleSyntax): Declarator[] {
  return syntax.items.flatMap((item) =>
    item.kind === "parameter" && !item.local ? item.declarators : [],
  );
}

export function overridesOf(
  frame: Frame,
  syntax: ModuleSyntax,
  given: readonly Argument[],
): Map<string, Override> {
  const overrides = new Map<string, Override>();
  const { byName } = declarationsOf(syntax, syntax.items);
  const inOrder = given[0] && given[0].name === undefined ? settableParameters(syntax) : [];
  for (const [position, { value, place, ...argument }] of given.entries()) {
    if (argument.name === undefined && !value) continue;
    const name = argument.name ?? inOrder[position]?.name;
    if (name === undefined)
      throw fault(
        "too-many",
        { module: syntax.name, what: "parameters", count: inOrder.length },
        place,
      );
    const declaration = byName.get(name);
    if (declaration?.kind !== "parameter") {
      throw fault(
        "no-parameter",
        {
          module: syntax.name,
          name,
          similar: likeliest(
            name,
            settableParameters(syntax).map((one) => one.name),
          ),
        },
        place,
      );
    }
    if (declaration.item.local)
      throw illegal(`${name} is a localparam of ${syntax.name}, so it cannot be set`, place);
    if (value) overrides.set(name, { value, frame });
  }
  return overrides;
}

/** What is written for the port `name` of an instance, if anything is. */
export function connectionFor(
  syntax: ModuleSyntax,
  instance: InstanceSyntax,
  name: string,
): Expr | undefined {
  const { connections, wildcard, place } = instance;
  const position = syntax.ports.findIndex((port) => port.name === name);
  const given = connections.find((one, index) =>
    one.name === undefined ? index === position : one.name === name,
  );
  return given ? given.value : wildcard ? { kind: "name", name, place } : undefined;
}

function valueKey(value: Value): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object") return value.toString(16);
  if (Array.isArray(value)) return `[${value.map(valueKey).join()}]`;
  return "entries" in value
    ? valueKey([...value.entries].flat())
    : `${valueKey(value.bits)}x${valueKey(value.unknown)}`;
}

function keyOf(unit: Unit): string {
  const idOf = (thing: object): number => unit.elaboration.idOf(thing);
  const parameters = [...unit.overrides.keys()].sort().map((name) => {
    const meaning = unit.frame.own(name);
    if (meaning?.kind === "type") return `${name}=${typeKey(meaning.type, idOf)}`;
    const value = meaning?.kind === "constant" ? meaning.value : undefined;
    return (
      value &&
      `${name}=${typeKey(value.type, idOf)}${value.text === undefined ? ":" : '"'}${valueKey(value.value)}`
    );
  });
  const interfaces = [...unit.interfaces.values()].map(
    ({ elements, modport }) => `${elements.map((one) => one.unit.id).join()}.${modport}`,
  );
  return [
    unit.body.name,
    ...parameters,
    ...interfaces,
    ...unit.descents.map(({ path, origin }) => `${path}#${origin.id}`),
  ].join(" ");
}

export interface Specialisation {
  readonly overrides: ReadonlyMap<string, Override>;
  readonly interfaces: ReadonlyMap<string, ConnectedInterface>;
  readonly descents: readonly Descent[];
}

/** The unit of a module under these settings. A new one is queued for expansion. */
export function unitFor(
  elaboration: Elaboration,
  syntax: ModuleSyntax,
  given: Specialisation,
  depth: number,
  place: Place,
): Unit {
  const { unitsByKey, hindsight } = elaboration;
  const isPlain = given.overrides.size + given.interfaces.size + given.descents.length === 0;
  const plain = isPlain && hindsight.sharing ? unitsByKey.get(syntax.name) : undefined;
  if (plain) return plain;
  if (depth > DEEPEST_HIERARCHY)
    throw fault("recursive-module", { name: syntax.name, limit: DEEPEST_HIERARCHY }, place);
  const unit = new Unit(
    elaboration,
    syntax,
    declarationsOf(syntax, syntax.items),
    elaboration.outside.frame,
  );
  for (const [name, override] of given.overrides) unit.overrides.set(name, override);
  for (const [name, connected] of given.interfaces) unit.interfaces.set(name, connected);
  for (const descent of given.descents) {
    const { path, origin } = descent;
    if (!("override" in origin) || unit.frame.table.byName.get(path)?.kind !== "parameter")
      unit.descents.push(descent);
    else {
      unit.overrides.set(path, origin.override);
      origin.arrived = true;
    }
  }
  const key = keyOf(unit);
  const known = hindsight.sharing ? unitsByKey.get(key) : undefined;
  if (known) return known;
  unitsByKey.set(key, unit);
  unit.id = elaboration.units.push(unit);
  unit.depth = depth;
  elaboration.unexpanded.push(unit);
  for (const name of unit.interfaces.keys()) {
    for (const leaf of leavesOf(unit.frame.own(name) as Meaning))
      unit.body.interfacePorts.push((leaf as { port: InterfacePort }).port);
  }
  return unit;
}

/** Those of `descents` that pass through the instance at `path`, with the rest of their way. */
export function descentsInto(descents: readonly Descent[], path: string): Descent[] {
  return descents.flatMap((one) =>
    one.path === path || one.path.startsWith(`${path}.`)
      ? { ...one, path: one.path.slice(path.length + 1) }
      : [],
  );
}

const NONE = new Map<never, never>();

export function instantiate(frame: Frame, item: InstancesItem, syntax: InstanceSyntax): Meaning {
  const { elaboration } = frame.unit;
  const definition = item.gate ? undefined : elaboration.definition(item.module);
  if (item.gate || definition?.kind === "primitive") return NOT_A_MODULE;
  if (!definition) {
    if (elaboration.allowUnknown)
      return { kind: "other", what: "an instance of an unknown module" };
    if (frame.table.byName.has(item.module) || elaboration.outside.frame.declares(item.module))
      frame.lookup(item.module);
    throw fault(
      "missing-module",
      { name: item.module, similar: likeliest(item.module, elaboration.library.modules.keys()) },
      syntax.place,
    );
  }
  const overrides =
    item.parameters.length > 0 ? overridesOf(frame, definition, item.parameters) : NONE;
  const connected = interfacePortsOf(elaboration, definition).map((port) => {
    const { name, dimensions } = port.declarator;
    const value = connectionFor(definition, syntax, name);
    if (!value)
      throw illegal(
        `the interface port ${name} of ${definition.name} must be connected`,
        syntax.place,
      );
    return { name, isSingle: dimensions.length === 0, ...connectInterface(frame, port, value) };
  });
  let position = 0;
  return arrayOf(frame, syntax.dimensions, (suffix) => {
    // An array of instances shares out an array of interfaces.
    const shares = connected.map((one) =>
      suffix && one.isSingle && one.elements.length > 1
        ? { ...one, elements: one.elements.slice(position, position + 1) }
        : one,
    );
    position++;
    const name = syntax.name + suffix;
    const { descents, depth, body } = frame.unit;
    const settings = {
      overrides,
      interfaces: shares.length > 0 ? new Map(shares.map((one) => [one.name, one])) : NONE,
      descents:
        descents.length > 0 ? descentsInto(descents, scopedName(frame.scope, name)) : descents,
    };
    const unit = unitFor(elaboration, definition, settings, depth + 1, syntax.place);
    const interfaces = shares.flatMap(({ elements }) => elements.map((one) => one.route));
    const instance: Growing<Instance> = {
      name,
      scope: frame.scope,
      body: unit.body,
      place: syntax.place,
      connections: [],
      interfaces,
      attributes: attributesOf(frame, item.attributes),
    };
    unit.uses.push({ instance, parent: frame.unit });
    body.instances.push(instance);
    return { kind: "instance", instance, unit };
  });
}
