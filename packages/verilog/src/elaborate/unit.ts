import type { BindItem, ModuleSyntax } from "../syntax/items";
import type { Expr } from "../syntax/nodes";
import type { Body, Instance, Place, Port, Route, Timescale, Type, Variable } from "../tree";
import type { Declarations } from "./declarations";
import type { Elaboration } from "./elaboration";
import { Frame } from "./frame";

/** `T` while it is being filled in. */
export type Growing<T> = {
  -readonly [K in keyof T]: T[K] extends readonly (infer Item)[] ? Item[] : T[K];
};

/** A parameter's value from outside, and the scope in which that is written. */
export interface Override {
  readonly value: Expr;
  readonly frame: Frame;
}

/** A `defparam` or `bind` on its way down to the instance that it names. */
export interface Descent {
  /** What is left of the name, such as `lane[0].u.WIDTH`. */
  readonly path: string;
  readonly origin: { readonly place: Place; readonly id: number; arrived: boolean } & (
    { readonly override: Override } | { readonly bind: BindItem }
  );
}

/** What an interface port is connected to: one instance, or the elements of an array from the left. */
export interface ConnectedInterface {
  readonly elements: readonly { readonly unit: Unit; readonly route: Route }[];
  readonly modport?: string | undefined;
}

const SECONDS: Timescale = { unit: 0, precision: 0 };

/** Its own `timeunit`, or else the `timescale` in force, or else the `timeunit` outside any module. */
function timescaleOf(
  syntax: ModuleSyntax | undefined,
  { items }: Declarations,
  outside: Frame | undefined,
): Timescale {
  let { unit, precision } = syntax?.settings.timescale ?? outside?.unit.body.timescale ?? SECONDS;
  for (const item of items) {
    if (item.kind !== "timeunit") continue;
    unit = item.unit ?? unit;
    precision = item.precision ?? Math.min(precision, unit);
  }
  return { unit, precision };
}

/** A body while it is elaborated. */
export class Unit {
  readonly body: Growing<Body>;
  readonly frame: Frame;
  readonly overrides = new Map<string, Override>();
  readonly interfaces = new Map<string, ConnectedInterface>();
  readonly descents: Descent[] = [];
  /** By the header, with gaps for the ports that are empty or interfaces. */
  readonly portsInOrder: (Port | undefined)[] = [];
  readonly portsByName = new Map<string, Port | undefined>();
  /** Scopes with the instances that `bind` adds. */
  readonly bound: Frame[] = [];
  /** Its instances, each with the unit in which it stands. A top stands in none. */
  readonly uses: { readonly instance: Instance; readonly parent: Unit | undefined }[] = [];
  /** What can be done only once the whole hierarchy stands. */
  readonly later: (() => void)[] = [];
  id = 0;
  depth = 0;

  /** `syntax` is absent for `$unit`. */
  constructor(
    readonly elaboration: Elaboration,
    readonly syntax: ModuleSyntax | undefined,
    table: Declarations,
    outside: Frame | undefined,
  ) {
    const place = syntax?.place ?? -1;
    this.body = {
      kind: syntax?.kind ?? "package",
      name: syntax?.name ?? "$unit",
      place,
      scope: { kind: "body", name: "", parent: undefined, place },
      parameters: [],
      ports: [],
      interfacePorts: [],
      variables: [],
      assigns: [],
      gates: [],
      aliases: [],
      processes: [],
      instances: [],
      unknownInstances: [],
      timescale: timescaleOf(syntax, table, outside),
    };
    this.frame = new Frame(this, this.body.scope, table, outside);
  }

  addVariable(
    frame: Frame,
    name: string,
    type: Type,
    place: Place,
    automatic: boolean,
  ): Growing<Variable> {
    const { body } = this;
    const index = automatic ? -1 : body.variables.length;
    const variable = {
      name,
      type,
      scope: frame.scope,
      body,
      place,
      net: undefined,
      automatic,
      index,
      initial: undefined,
      delays: undefined,
      attributes: undefined,
    };
    if (!automatic) body.variables.push(variable);
    return variable;
  }
}
