import { DesignError, type AttributeValue } from "@lateen/netlist";
import { fault, withinStack } from "../fault";
import { readSources, type Library } from "../library/library";
import { instantiatedNowhere, modulesUnder } from "../library/survey";
import { DEEPEST_HIERARCHY } from "../limits";
import { problem } from "../problems";
import type { Sources } from "../source/files";
import type { BindItem, Item, ModuleSyntax } from "../syntax/items";
import type { Body, Design, Instance } from "../tree";
import { expandUnit } from "./bodies";
import { resolveType } from "./data-types";
import { bindsModule, sendDescents } from "./descents";
import { Elaboration, type Hindsight } from "./elaboration";
import { draftExpression } from "./expressions";
import type { Resolvers } from "./frame";
import { descentsInto, overridesOf, unitFor } from "./instances";
import { interfacePortsOf } from "./interfaces";
import { meaningOf } from "./meanings";
import { Restart } from "./names";
import { typedLiteral, valueLiteral } from "./parameter-values";

export interface ElaborateOptions {
  /** The top modules. If absent, all that nothing instantiates. */
  readonly tops?: readonly string[] | undefined;
  /** Of the first top, as a user types them: a number, or else text. */
  readonly parameters?: Readonly<Record<string, string>> | undefined;
  /** The same, as values. */
  readonly parameterValues?: Readonly<Record<string, AttributeValue>> | undefined;
  /** Keep an instance of an undefined module in `unknownInstances`, instead of refusing it. */
  readonly allowUnknown?: boolean | undefined;
}

const RESOLVERS: Resolvers = { meaning: meaningOf, type: resolveType, draft: draftExpression };

/** Reads the sources and elaborates them. Throws a `DesignError` for faults in what the tops need. */
export function elaborate(request: Sources & ElaborateOptions): Design {
  return elaborateLibrary(readSources(request), request);
}

export function elaborateLibrary(library: Library, options: ElaborateOptions): Design {
  const tops = options.tops ?? instantiatedNowhere(library).map(({ name }) => name);
  const hindsight: Hindsight = {
    sharing: true,
    descents: new Map(),
    fixedFormals: new Set(),
    isNew: false,
  };
  return withinStack(() => {
    for (let attempt = 0; ; attempt++) {
      try {
        hindsight.isNew = false;
        return elaborateOnce(
          new Elaboration(library, RESOLVERS, hindsight, options.allowUnknown ?? false),
          tops,
          options,
        );
      } catch (thrown) {
        if (!(thrown instanceof Restart)) throw thrown;
        if (attempt > 20 + hindsight.fixedFormals.size)
          throw new DesignError([
            problem("illegal", { rule: "each defparam here makes another, without end" }),
          ]);
      }
    }
  });
}

function addTop(elaboration: Elaboration, name: string, options: ElaborateOptions): void {
  const syntax = elaboration.definition(name);
  if (!syntax || syntax.kind === "primitive") {
    throw new DesignError([
      problem("no-top", {
        name,
        modules: [...elaboration.library.modules.keys()].slice(0, 8).join(", "),
      }),
    ]);
  }
  const given = [
    ...Object.entries(options.parameters ?? {}).map(([key, typed]) => ({
      name: key,
      value: typedLiteral(typed),
      place: -1,
    })),
    ...Object.entries(options.parameterValues ?? {}).map(([key, value]) => ({
      name: key,
      value: valueLiteral(value),
      place: -1,
    })),
  ];
  const [port] = interfacePortsOf(elaboration, syntax);
  if (port)
    throw fault(
      "top-with-interface",
      { module: name, name: port.declarator.name },
      port.declarator.place,
    );
  const settings = {
    overrides: overridesOf(elaboration.outside.frame, syntax, given),
    interfaces: new Map(),
    descents: descentsInto([...elaboration.hindsight.descents.values()], name),
  };
  const unit = unitFor(elaboration, syntax, settings, 0, syntax.place);
  const instance: Instance = {
    name,
    scope: unit.body.scope,
    body: unit.body,
    place: syntax.place,
    connections: [],
    interfaces: [],
  };
  unit.uses.push({ instance, parent: undefined });
  elaboration.tops.push(unit);
}

const isBind = (item: Item): item is BindItem => item.kind === "bind";

/** The binds outside modules, in those that the tops may need, and in those that hold nothing else. */
function gatherBinds(elaboration: Elaboration, tops: readonly string[]): void {
  const { library, outside, binds } = elaboration;
  const holders = instantiatedNowhere(library).filter(
    ({ items }) => items.length > 0 && items.every(isBind),
  );
  const modules = new Set<ModuleSyntax>([...modulesUnder(library, tops), ...holders]);
  const apart = [
    ...outside.frame.table.items,
    ...holders.filter(({ name }) => !tops.includes(name)).flatMap(({ items }) => items),
  ].filter(isBind);
  for (const item of new Set([
    ...apart,
    ...[...modules].flatMap(({ items }) => items.filter(isBind)),
  ])) {
    const target = bindsModule(item, (name) => library.modules.has(name));
    if (target !== undefined) binds.set(target, [...(binds.get(target) ?? []), item]);
  }
  for (const item of apart) elaboration.faults.attempt(() => sendDescents(outside.frame, item));
}

/** Bodies are shared, so a module that contains itself shows only as a cycle among them. */
function checkHeights(elaboration: Elaboration): void {
  const heights = new Map<Body, number>();
  const heightOf = ({ body, place }: Instance, depth: number): number => {
    const known = heights.get(body);
    if (depth + (known ?? 0) > DEEPEST_HIERARCHY)
      elaboration.faults.add(
        fault("recursive-module", { name: body.name, limit: DEEPEST_HIERARCHY }, place),
      );
    if (known === undefined)
      heights.set(
        body,
        body.instances.reduce((most, inner) => Math.max(most, 1 + heightOf(inner, depth + 1)), 0),
      );
    return heights.get(body) ?? 0;
  };
  for (const { uses } of elaboration.tops) if (uses[0]) heightOf(uses[0].instance, 0);
}

function elaborateOnce(
  elaboration: Elaboration,
  tops: readonly string[],
  options: ElaborateOptions,
): Design {
  const { faults, hindsight, unexpanded, library } = elaboration;
  for (const [index, name] of tops.entries())
    faults.attempt(() => addTop(elaboration, name, index === 0 ? options : {}));
  if (tops.length === 0)
    for (const found of library.files.flatMap((file) => file.faults)) faults.add(found);
  gatherBinds(elaboration, tops);
  for (let unit = unexpanded.pop(); unit; unit = unexpanded.pop()) expandUnit(unit);
  if (hindsight.isNew) throw new Restart();
  checkHeights(elaboration);
  for (const { path, origin } of [...elaboration.descents, ...hindsight.descents.values()]) {
    const missed = fault("no-target", { path }, origin.place);
    if (!origin.arrived) faults.add("bind" in origin ? missed.asWarning() : missed);
  }
  // Binding a body may call a package's function, whose own body is then due.
  const all = (): typeof unexpanded => [
    ...elaboration.units,
    elaboration.outside,
    ...elaboration.packages.values(),
  ];
  while (all().some((unit) => unit.later.length > 0)) {
    for (const unit of all()) for (const work of unit.later.splice(0)) faults.attempt(work);
  }
  faults.throwIfAny();
  const timed = all().filter(({ syntax }) => syntax);
  return {
    tops: elaboration.tops.flatMap(({ uses }) => uses[0]?.instance ?? []),
    packages: [elaboration.outside, ...elaboration.packages.values()].map(({ body }) => body),
    precision: timed.reduce(
      (finest, { body }) => Math.min(finest, body.timescale.precision),
      timed[0]?.body.timescale.precision ?? 0,
    ),
    warnings: faults.warnings(),
    locate: library.places.locate,
  };
}
