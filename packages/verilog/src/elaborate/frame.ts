import { Fault, fault } from "../fault";
import type {
  BlockSyntax,
  GenerateItem,
  ModportItem,
  SubroutineItem,
  TemplateItem,
} from "../syntax/items";
import type { EventSyntax, Expr, PropertySyntax, TypeSyntax } from "../syntax/nodes";
import type {
  Constant,
  Instance,
  InterfacePort,
  Place,
  Range,
  Scope,
  Subroutine,
  Type,
  Variable,
} from "../tree";
import {
  NO_DECLARATIONS,
  declarationsOf,
  placeOf,
  type Declaration,
  type Declarations,
} from "./declarations";
import type { Draft } from "./draft";
import type { Unit } from "./unit";

export interface SubroutineMeaning {
  readonly kind: "subroutine";
  readonly subroutine: Subroutine;
  readonly item: SubroutineItem;
  /** Its own scope. */
  readonly frame: Frame;
  /** The copy in which some arguments, by their order, are these constants. */
  withArguments(fixed: readonly (Constant | undefined)[]): Subroutine;
}

/** What a name stands for. */
export type Meaning =
  /** `of` is the function whose result it is. */
  | {
      readonly kind: "variable";
      readonly variable: Variable;
      readonly isConst?: boolean | undefined;
      readonly of?: SubroutineMeaning;
    }
  | { readonly kind: "constant"; readonly value: Constant }
  | { readonly kind: "type"; readonly type: Type }
  | SubroutineMeaning
  | { readonly kind: "scope"; readonly frame: Frame }
  /** The blocks of a generate loop, or an array of instances or of interface ports. */
  | {
      readonly kind: "array";
      readonly elements: ReadonlyMap<number, Meaning>;
      readonly range?: Range | undefined;
    }
  | { readonly kind: "instance"; readonly instance: Instance; readonly unit: Unit }
  | {
      readonly kind: "interface";
      readonly port: InterfacePort;
      readonly unit: Unit;
      readonly modport?: string | undefined;
    }
  | { readonly kind: "template"; readonly item: TemplateItem; readonly frame: Frame }
  /** What a template's formal was given, and where. */
  | { readonly kind: "actual"; readonly value: PropertySyntax; readonly frame: Frame }
  | { readonly kind: "modport"; readonly item: ModportItem }
  | { readonly kind: "clocking"; readonly events: readonly EventSyntax[]; readonly frame: Frame }
  /** Something that has no value, such as `a genvar outside its loop`. */
  | { readonly kind: "other"; readonly what: string };

/** The parts of elaboration that call each other. A frame reaches them through this. */
export interface Resolvers {
  meaning(frame: Frame, declaration: Declaration, name: string): Meaning | undefined;
  type(frame: Frame, syntax: TypeSyntax): Type;
  draft(frame: Frame, syntax: Expr, expected?: Type): Draft;
}

const RESOLVING = Symbol("resolving");

/** A scope while it is elaborated. A name gets its meaning when first asked for, in any order. */
export class Frame {
  private readonly meanings = new Map<string, Meaning | Fault | typeof RESOLVING | undefined>();
  private blocks: Map<BlockSyntax, Frame> | undefined;
  /** The enums and structs written here, each of which is one type however often it is reached. */
  types: Map<TypeSyntax, Type> | undefined;
  /** The scopes that each generate construct here has made. */
  generated:
    Map<GenerateItem, { meaning: Meaning | undefined; name: string; frames: Frame[] }> | undefined;
  /** Whether variables declared here are automatic unless they say otherwise. */
  automatic: boolean;
  subroutine: Subroutine | undefined;

  constructor(
    readonly unit: Unit,
    readonly scope: Scope,
    readonly table: Declarations,
    readonly parent: Frame | undefined,
  ) {
    this.automatic = parent?.automatic ?? false;
    this.subroutine = parent?.subroutine;
  }

  inner(
    kind: Scope["kind"],
    name: string,
    place: Place,
    table = NO_DECLARATIONS,
    hardwareName?: string,
  ): Frame {
    const frame = new Frame(
      this.unit,
      { kind, name, hardwareName, parent: this.scope, place },
      table,
      this,
    );
    if (kind === "block" && this.unit.syntax?.automatic && !this.subroutine) frame.automatic = true;
    return frame;
  }

  block(syntax: BlockSyntax): Frame {
    this.blocks ??= new Map();
    let frame = this.blocks.get(syntax);
    if (!frame) {
      frame = this.inner(
        "block",
        syntax.name ?? "",
        syntax.place,
        declarationsOf(syntax, syntax.items, syntax.statements),
      );
      this.blocks.set(syntax, frame);
    }
    return frame;
  }

  define(name: string, meaning: Meaning): void {
    this.meanings.set(name, meaning);
  }

  declares(name: string): boolean {
    return this.table.byName.has(name) || this.meanings.has(name);
  }

  /** What this very scope declares. */
  own(name: string): Meaning | undefined {
    const known = this.meanings.get(name);
    if (known === RESOLVING)
      throw fault("circular", { name }, placeOf(this.table.byName.get(name) as Declaration));
    if (known instanceof Fault) throw known;
    if (known) return known;
    const declaration = this.table.byName.get(name);
    if (!declaration) return this.rangedEnumerator(name);
    this.meanings.set(name, RESOLVING);
    try {
      const { elaboration } = this.unit;
      const meaning = elaboration.outsideLoops(() =>
        elaboration.resolvers.meaning(this, declaration, name),
      );
      this.meanings.set(name, meaning);
      return meaning;
    } catch (thrown) {
      if (thrown instanceof Fault) this.meanings.set(name, thrown);
      throw thrown;
    }
  }

  private rangedEnumerator(name: string): Meaning | undefined {
    for (const type of this.table.rangedEnums) {
      if (type.members.some((member) => name.startsWith(member.name))) this.type(type);
    }
    return this.meanings.get(name) as Meaning | undefined;
  }

  /** What a name means here, by the scopes around and their imports. */
  lookup(name: string): Meaning | undefined {
    // In `parameter W = W`, the second is that of a scope further out.
    if (this.meanings.get(name) === RESOLVING)
      return this.imported(name) ?? this.parent?.lookup(name) ?? this.own(name);
    return this.own(name) ?? this.imported(name) ?? this.parent?.lookup(name);
  }

  private imported(name: string): Meaning | undefined {
    const { imports } = this.table;
    if (imports.length === 0) return undefined;
    const named = imports.find((one) => one.kind === "import" && one.name === name);
    for (const { kind, from, name: only, place } of named ? [named] : imports) {
      if (kind === "export" || (only !== undefined && !named)) continue;
      // What another file imports outside its modules must not stop this one.
      if (!this.parent && !this.unit.elaboration.offers(from, name)) continue;
      const meaning = this.unit.elaboration.package(from, place).exported(name);
      if (meaning) return meaning;
    }
    return undefined;
  }

  /** What `package::name` means, if this is the package. */
  exported(name: string): Meaning | undefined {
    return (
      this.own(name) ??
      (this.table.imports.some((one) => one.kind === "export") ? this.imported(name) : undefined)
    );
  }

  type(syntax: TypeSyntax): Type {
    return this.unit.elaboration.resolvers.type(this, syntax);
  }

  draft(syntax: Expr, expected?: Type): Draft {
    return this.unit.elaboration.resolvers.draft(this, syntax, expected);
  }

  /** For what the standard forbids but synthesis tools let pass: a warning as they read, and else an error. */
  object(found: Fault): void {
    if (!this.unit.elaboration.library.synthesis) throw found;
    this.warn(found);
  }

  warn(found: Fault): void {
    const { elaboration } = this.unit;
    if (elaboration.deadCode === 0) elaboration.faults.add(found.asWarning());
  }
}
