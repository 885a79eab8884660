// Ports that are interfaces.
import { fault, illegal } from "../fault";
import type { ModuleSyntax } from "../syntax/items";
import type { Declarator, Dimension, Expr } from "../syntax/nodes";
import { indexAt, rangeLength } from "../tree";
import type { Route } from "../tree";
import { integerOf } from "./constants";
import { rangeOf } from "./data-types";
import { declarationsOf, type Declaration } from "./declarations";
import type { Elaboration } from "./elaboration";
import type { Frame, Meaning } from "./frame";
import { find, frameInside, routeInto, spelled, type Found } from "./names";
import type { ConnectedInterface } from "./unit";

export interface InterfacePortSyntax {
  readonly declarator: Declarator;
  /** Absent for a generic one. */
  readonly interface: string | undefined;
  readonly modport: string | undefined;
}

function asInterfacePort(
  { library }: Elaboration,
  declaration: Declaration | undefined,
): InterfacePortSyntax | undefined {
  if (declaration?.kind === "interfacePort")
    return {
      declarator: declaration.declarator,
      interface: declaration.interface,
      modport: declaration.modport,
    };
  if (declaration?.kind !== "data" || declaration.item.type.kind !== "named") return undefined;
  const written = declaration.item.type.name;
  const base = written.kind === "member" ? written.base : written;
  if (
    base.kind !== "name" ||
    base.from ||
    library.modules.get(base.name)?.[0]?.definition.kind !== "interface"
  )
    return undefined;
  return {
    declarator: declaration.declarator,
    interface: base.name,
    modport: written.kind === "member" ? written.name : undefined,
  };
}

export function interfacePortsOf(
  elaboration: Elaboration,
  syntax: ModuleSyntax,
): InterfacePortSyntax[] {
  let ports = elaboration.interfacePorts.get(syntax);
  if (!ports) {
    const { byName } = declarationsOf(syntax, syntax.items);
    ports = syntax.ports.flatMap(
      ({ name }) => asInterfacePort(elaboration, byName.get(name)) ?? [],
    );
    elaboration.interfacePorts.set(syntax, ports);
  }
  return ports;
}

/** Meanings for each element of `dimensions`. `make` gets a suffix such as `[1][0]`, from the left. */
export function arrayOf(
  frame: Frame,
  dimensions: readonly Dimension[],
  make: (suffix: string) => Meaning,
  suffix = "",
): Meaning {
  const [first, ...rest] = dimensions;
  if (!first) return make(suffix);
  const range = rangeOf(frame, first);
  frame.unit.elaboration.countGenerated(rangeLength(range), first.place);
  const indices = Array.from({ length: rangeLength(range) }, (_, position) =>
    indexAt(range, position),
  );
  return {
    kind: "array",
    range,
    elements: new Map(
      indices.map((index) => [index, arrayOf(frame, rest, make, `${suffix}[${index}]`)]),
    ),
  };
}

/** From the left. */
export function leavesOf(meaning: Meaning): Meaning[] {
  return meaning.kind === "array" ? [...meaning.elements.values()].flatMap(leavesOf) : [meaning];
}

/** What `syntax` connects an interface port to. */
export function connectInterface(
  frame: Frame,
  port: InterfacePortSyntax,
  syntax: Expr,
): ConnectedInterface {
  const isModport = syntax.kind === "member" && namesModport(frame, syntax.base, syntax.name);
  const found = findInstances(frame, isModport ? syntax.base : syntax);
  const leaves = found ? leavesOf(found.meaning) : [];
  const elements = leaves.flatMap((meaning) => {
    const unit =
      meaning.kind === "instance" || meaning.kind === "interface" ? meaning.unit : undefined;
    const fits =
      unit?.body.kind === "interface" && (port.interface ?? unit.body.name) === unit.body.name;
    return fits ? { unit, route: routeInto({ meaning, route: found?.route }) as Route } : [];
  });
  if (elements.length === 0)
    throw fault(
      "wrong-kind",
      { name: spelled(syntax), wanted: `an instance of ${port.interface ?? "an interface"}` },
      syntax.place,
    );
  const [first] = leaves;
  return {
    elements,
    modport:
      port.modport ??
      (isModport ? syntax.name : first?.kind === "interface" ? first.modport : undefined),
  };
}

function namesModport(frame: Frame, base: Expr, name: string): boolean {
  const found = findInstances(frame, base);
  const [first] = found ? leavesOf(found.meaning) : [];
  return first !== undefined && frameInside(first)?.table.byName.get(name)?.kind === "modport";
}

function findInstances(frame: Frame, syntax: Expr): Found | undefined {
  if (syntax.kind !== "range") return find(frame, syntax);
  const whole = find(frame, syntax.base);
  if (whole?.meaning.kind !== "array") return undefined;
  const [left, right] = [integerOf(frame, syntax.left), integerOf(frame, syntax.right)];
  const other =
    syntax.mode === ":" ? right : syntax.mode === "+:" ? left + right - 1 : left - right + 1;
  const elements = [...whole.meaning.elements].filter(
    ([index]) => index >= Math.min(left, other) && index <= Math.max(left, other),
  );
  return { meaning: { kind: "array", elements: new Map(elements) }, route: whole.route };
}

export function interfacePortMeaning(
  frame: Frame,
  { declarator }: { readonly declarator: Declarator },
): Meaning {
  const { name, dimensions, place } = declarator;
  const { elements, modport } = frame.unit.interfaces.get(name) as ConnectedInterface;
  const mismatch = illegal(
    `the port ${name} is connected to ${elements.length} interfaces, which is not its size`,
    place,
  );
  let count = 0;
  const meaning = arrayOf(frame, dimensions, (suffix) => {
    const unit = elements[count++]?.unit;
    if (!unit) throw mismatch;
    if (modport !== undefined && unit.frame.own(modport)?.kind !== "modport")
      throw fault("no-member", { owner: unit.body.name, name: modport }, place);
    return {
      kind: "interface",
      port: { name: name + suffix, body: unit.body, place },
      unit,
      modport,
    };
  });
  if (count !== elements.length) throw mismatch;
  return meaning;
}
