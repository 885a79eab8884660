import { DesignError } from "@lateen/netlist";
import { Faults, fault, locateFault } from "../fault";
import { Interpreter } from "../evaluate/interpreter";
import type { Entry, Library } from "../library/library";
import { MOST_ERRORS, MOST_GENERATED } from "../limits";
import type { BindItem, Definition, ModuleSyntax } from "../syntax/items";
import type { FormalSyntax } from "../syntax/nodes";
import type { Constant, Place, Variable } from "../tree";
import { declarationsOf } from "./declarations";
import type { Frame, Resolvers } from "./frame";
import type { InterfacePortSyntax } from "./interfaces";
import { Unit, type Descent } from "./unit";

/** What one attempt found out too late, and the next knows from the start. */
export interface Hindsight {
  /** False once a name has reached upwards from a module with several instances. */
  sharing: boolean;
  /** Each `defparam` and `bind` that names an instance from the top, by that name and its place. */
  readonly descents: Map<string, Descent>;
  /** The arguments of tasks and functions that must be constants, because a width follows them. */
  readonly fixedFormals: Set<FormalSyntax>;
  isNew: boolean;
}

/** The state of elaborating one design. */
export class Elaboration {
  readonly faults: Faults;
  /** Every module's unit, parents first. */
  readonly units: Unit[] = [];
  readonly unitsByKey = new Map<string, Unit>();
  /** Units whose generate constructs and instances are yet to be made. */
  readonly unexpanded: Unit[] = [];
  readonly tops: Unit[] = [];
  readonly packages = new Map<string, Unit>();
  /** What stands outside any module, in all files together. */
  readonly outside: Unit;
  /** The binds that name a module, by that name. */
  readonly binds = new Map<string, BindItem[]>();
  readonly descents: Descent[] = [];
  readonly interfacePorts = new Map<ModuleSyntax, InterfacePortSyntax[]>();
  /** System tasks do nothing in a constant function. */
  readonly interpreter = new Interpreter({
    system: ({ type }) => (type.kind === "void" ? () => 0n : undefined),
  });
  /** Above 0 inside a branch that a constant condition rules out. */
  deadCode = 0;
  /** Above 0 inside an expression that must be constant. */
  constantDepth = 0;
  expressionDepth = 0;
  /** The loop counters and arguments around what is being bound, with their values once fixed. */
  counters = new Map<Variable, Constant | undefined>();
  private generated = 0;
  private readonly checked = new Set<Definition>();
  private readonly ids = new WeakMap<object, number>();
  private lastId = 0;

  constructor(
    readonly library: Library,
    readonly resolvers: Resolvers,
    readonly hindsight: Hindsight,
    readonly allowUnknown: boolean,
  ) {
    this.faults = new Faults(library.places);
    const items = library.files.flatMap((file) => file.items);
    this.outside = new Unit(this, undefined, declarationsOf(items, items), undefined);
  }

  /** A number that stands for an object in a key. */
  idOf(thing: object): number {
    if (!this.ids.has(thing)) this.ids.set(thing, ++this.lastId);
    return this.ids.get(thing) ?? 0;
  }

  /** Runs `work` as if nothing were being bound around it. */
  apart<T>(work: () => T): T {
    const { deadCode, constantDepth } = this;
    this.deadCode = this.constantDepth = 0;
    try {
      return this.outsideLoops(work);
    } finally {
      Object.assign(this, { deadCode, constantDepth });
    }
  }

  /** For what is bound once and serves every turn, such as a declaration. */
  outsideLoops<T>(work: () => T): T {
    const { counters } = this;
    if (counters.size === 0) return work();
    this.counters = new Map();
    try {
      return work();
    } finally {
      this.counters = counters;
    }
  }

  countGenerated(count: number, place: Place): void {
    this.generated += count;
    if (this.generated <= MOST_GENERATED) return;
    this.faults.add(
      fault(
        "too-large",
        { what: "generate blocks and arrays of instances", limit: `${MOST_GENERATED} in all` },
        place,
      ),
    );
  }

  /** The module, interface or primitive of this name. Its syntax errors count from now on. */
  definition(name: string): Definition | undefined {
    return this.use(this.library.modules.get(name));
  }

  private use(entries: readonly Entry[] | undefined): Definition | undefined {
    const [first, second] = entries ?? [];
    if (!first || this.checked.has(first.definition)) return first?.definition;
    const { definition, file } = first;
    this.checked.add(definition);
    if (second) {
      const twice = fault(
        "duplicate-module",
        { kind: definition.kind, name: definition.name },
        second.definition.place,
      );
      this.faults.add(twice.also("it is also defined here", definition.place));
    }
    const faults = [...file.faults, ...definition.faults];
    // What is left of a module after a syntax error would only give false errors.
    const errors = faults.filter((one) => one.isError).slice(0, MOST_ERRORS);
    if (errors.length > 0)
      throw new DesignError(errors.map((one) => locateFault(one, this.library.places)));
    for (const found of faults) this.faults.add(found);
    return definition;
  }

  /** Whether a package may have a name, judged without using the package. */
  offers(packageName: string, name: string): boolean {
    const syntax = this.library.packages.get(packageName)?.[0]?.definition as
      ModuleSyntax | undefined;
    const table = syntax && declarationsOf(syntax, syntax.items);
    return (
      table !== undefined &&
      (table.byName.has(name) ||
        table.rangedEnums.length > 0 ||
        table.imports.some((one) => one.kind === "export"))
    );
  }

  package(name: string, place: Place): Frame {
    let unit = name === "$unit" ? this.outside : this.packages.get(name);
    if (!unit) {
      const syntax = this.use(this.library.packages.get(name)) as ModuleSyntax | undefined;
      if (!syntax && this.outside.frame.table.byName.get(name)?.kind === "unsupported")
        throw fault("unsupported", { construct: "a class" }, place);
      if (!syntax) throw fault("no-package", { name }, place);
      unit = new Unit(this, syntax, declarationsOf(syntax, syntax.items), this.outside.frame);
      this.packages.set(name, unit);
      for (const found of unit.frame.table.faults) this.faults.add(found);
    }
    return unit.frame;
  }
}
