// The names that a list of items declares. It depends on the text alone, so it is worked out once.
import { Fault, fault } from "../fault";
import type * as Items from "../syntax/items";
import type { Item, Stmt } from "../syntax/items";
import type { Declarator, EnumSyntax, Expr, Name, TypeSyntax } from "../syntax/nodes";
import type { Place } from "../tree";

export interface DataDeclaration {
  readonly kind: "data";
  readonly item: Items.DataItem;
  readonly declarator: Declarator;
  /** The `input` or `output` of the same name, if it is a declaration of its own. */
  readonly port?: DataDeclaration | undefined;
}

export type Declaration =
  | DataDeclaration
  | {
      readonly kind: "parameter";
      readonly item: Items.ParameterItem;
      readonly declarator: Declarator;
    }
  | { readonly kind: "typedef"; readonly type: TypeSyntax; readonly declarator: Declarator }
  | { readonly kind: "enumerator"; readonly type: TypeSyntax & EnumSyntax; readonly place: Place }
  | {
      readonly kind: "instance";
      readonly item: Items.InstancesItem;
      readonly syntax: Items.InstanceSyntax;
    }
  /** The constructs that may make a block of this name. */
  | {
      readonly kind: "generate";
      readonly items: readonly Items.GenerateItem[];
      readonly place: Place;
    }
  | Items.BlockSyntax
  | Items.SubroutineItem
  | Items.TemplateItem
  | Items.ModportItem
  | Items.InterfacePortItem
  | Extract<Item, { kind: "genvar" | "unsupported" | "clocking" }>;

export interface Declarations {
  readonly items: readonly Item[];
  readonly byName: ReadonlyMap<string, Declaration>;
  readonly imports: readonly Items.ImportItem[];
  /** Enums with a member such as `S[4]`, whose names are known only once it is evaluated. */
  readonly rangedEnums: readonly (TypeSyntax & EnumSyntax)[];
  /** The name of each generate construct's block, should it have none of its own. */
  readonly blockNames: ReadonlyMap<Items.GenerateItem, string>;
  /** Names that become wires unless a scope around declares them. */
  readonly implicitNets: readonly Name[];
  /** The default clocking and `disable iff`. */
  readonly defaults: readonly DefaultItem[];
  readonly faults: readonly Fault[];
}

type DefaultItem = Extract<Item, { kind: "clocking" | "defaultDisable" }>;

const known = new WeakMap<object, Declarations>();

/** `owner` is the piece of syntax that has these items and statements. */
export function declarationsOf(
  owner: object,
  items: readonly Item[],
  statements: readonly Stmt[] = [],
): Declarations {
  let table = known.get(owner);
  if (!table) known.set(owner, (table = new Collector(items, statements)));
  return table;
}

export const NO_DECLARATIONS: Declarations = {
  items: [],
  byName: new Map(),
  imports: [],
  rangedEnums: [],
  blockNames: new Map(),
  implicitNets: [],
  defaults: [],
  faults: [],
};

export function placeOf(declaration: Declaration): Place {
  if ("declarator" in declaration) return declaration.declarator.place;
  return "syntax" in declaration ? declaration.syntax.place : declaration.place;
}

/** The `if` or `case` that is all of a block with no `begin`, and so makes no scope. */
export function directlyNested({
  enclosed,
  items,
}: Items.GenerateBlock): Items.GenerateChoice | undefined {
  return !enclosed && items[0]?.kind === "generateChoice" ? items[0] : undefined;
}

function blocksOf(item: Items.GenerateItem): Items.GenerateBlock[] {
  if (item.kind !== "generateChoice") return [item.kind === "generateFor" ? item.body : item];
  return [...item.arms.map((arm) => arm.body), ...(item.otherwise ? [item.otherwise] : [])].flatMap(
    (block) => {
      const nested = directlyNested(block);
      return nested ? blocksOf(nested) : block;
    },
  );
}

class Collector implements Declarations {
  readonly byName = new Map<string, Declaration>();
  readonly imports: Items.ImportItem[] = [];
  readonly rangedEnums: (TypeSyntax & EnumSyntax)[] = [];
  readonly blockNames = new Map<Items.GenerateItem, string>();
  readonly implicitNets: Name[] = [];
  readonly defaults: DefaultItem[] = [];
  readonly faults: Fault[] = [];

  constructor(
    readonly items: readonly Item[],
    statements: readonly Stmt[],
  ) {
    for (const item of items) this.collect(item);
    for (const statement of statements) this.namedBlocks(statement);
    let count = 0;
    for (const item of items) {
      if (item.kind === "assign") this.mayBeImplicit(item.target);
      else if (item.kind === "alias") item.targets.forEach(this.mayBeImplicit);
      else if (item.kind === "instances") {
        for (const { connections } of item.instances)
          for (const one of connections) if (!one.implicit) this.mayBeImplicit(one.value);
      } else if (
        item.kind === "generateBlock" ||
        item.kind === "generateFor" ||
        item.kind === "generateChoice"
      ) {
        let name = `genblk${++count}`;
        while (this.byName.has(name)) name = name.replace("genblk", "genblk0");
        this.blockNames.set(item, name);
        this.declareGenerated(name, item);
      }
    }
  }

  private readonly mayBeImplicit = (node: Expr | undefined): void => {
    if (node?.kind === "concat") node.parts.forEach(this.mayBeImplicit);
    else if (node?.kind === "name" && !node.from && !this.byName.has(node.name))
      this.implicitNets.push(node);
  };

  private declare(name: string, declaration: Declaration): void {
    const first = this.byName.get(name);
    if (!first) return void this.byName.set(name, declaration);
    if (
      first.kind === "data" &&
      declaration.kind === "data" &&
      !first.port &&
      !first.item.direction !== !declaration.item.direction
    ) {
      const [port, data] = first.item.direction ? [first, declaration] : [declaration, first];
      return void this.byName.set(name, { ...data, port });
    }
    const twice = fault("declared-twice", { name }, placeOf(declaration)).also(
      "it is first declared here",
      placeOf(first),
    );
    // Synthesis tools let a wire, a genvar or the name of a block be repeated.
    const isWire = (one: Declaration): boolean =>
      one.kind === "data" && one.item.net !== undefined && !one.declarator.initial;
    const harmless =
      (isWire(declaration) &&
        first.kind === "data" &&
        !first.item.isVar &&
        (first.item.net ?? first.item.direction) !== undefined) ||
      [first, declaration].some((one) => one.kind === "block") ||
      (first.kind === "genvar" && declaration.kind === "genvar");
    if (first.kind === "block" && declaration.kind !== "block") this.byName.set(name, declaration);
    this.faults.push(harmless ? twice.asWarning() : twice);
  }

  private declareGenerated(name: string, item: Items.GenerateItem): void {
    const first = this.byName.get(name);
    if (first?.kind === "generate")
      this.byName.set(name, { ...first, items: [...first.items, item] });
    else if (!first) this.byName.set(name, { kind: "generate", items: [item], place: item.place });
  }

  private collect(item: Item): void {
    switch (item.kind) {
      case "data":
      case "parameter":
        this.enumerators(item.type);
        for (const declarator of item.declarators) {
          if (declarator.initial?.kind === "type") this.enumerators(declarator.initial.type);
          this.declare(
            declarator.name,
            item.kind === "data"
              ? { kind: "data", item, declarator }
              : { kind: "parameter", item, declarator },
          );
        }
        return;
      case "typedef":
        this.enumerators(item.type);
        return this.declare(item.declarator.name, item);
      case "interfacePort":
        return this.declare(item.declarator.name, item);
      case "instances":
        for (const syntax of item.instances)
          if (syntax.name) this.declare(syntax.name, { kind: "instance", item, syntax });
        return;
      case "generateBlock":
      case "generateFor":
      case "generateChoice":
        for (const name of new Set(blocksOf(item).map((block) => block.name)))
          if (name) this.declareGenerated(name, item);
        return;
      case "import":
      case "export":
        return void this.imports.push(item);
      case "process":
        return this.namedBlocks(item.body);
      case "defaultDisable":
        return void this.defaults.push(item);
      case "clocking":
        if (item.isDefault) this.defaults.push(item);
        if (item.name && item.events) this.declare(item.name, item);
        return;
      default:
        if ("name" in item) this.declare(item.name, item);
    }
  }

  private enumerators(type: TypeSyntax | undefined): void {
    if (type?.kind === "struct" || type?.kind === "union")
      for (const field of type.fields) this.enumerators(field.type);
    if (type?.kind !== "enum") return;
    for (const { name, dimensions, place } of type.members) {
      const first = this.byName.get(name);
      if (dimensions.length > 0) this.rangedEnums.push(type);
      else if (first?.kind !== "enumerator" || first.place !== place)
        this.declare(name, { kind: "enumerator", type, place });
    }
  }

  /** Declares the named blocks that no other scope hides. */
  private namedBlocks(node: Stmt | undefined): void {
    if (!node) return;
    if (node.kind === "block") {
      if (node.name !== undefined) this.declare(node.name, node);
      else if (node.items.length === 0)
        for (const inner of node.statements) this.namedBlocks(inner);
    } else if (node.kind === "if" || node.kind === "case") {
      for (const arm of node.arms) this.namedBlocks(arm.body);
      this.namedBlocks(node.otherwise);
    } else if (
      "body" in node &&
      node.kind !== "foreach" &&
      (node.kind !== "loop" || node.items.length === 0)
    )
      this.namedBlocks(node.body);
  }
}
