// The syntax tree's statements, items and modules.
import type { Fault } from "../fault";
import type { Settings } from "../source/settings";
import type {
  Direction,
  DriveStrength,
  GateKind,
  NetKind,
  Place,
  Primitive,
  Process,
  Qualifier,
} from "../tree";
import type {
  Argument,
  AttributeSyntax,
  Declarator,
  Dimension,
  EventSyntax,
  Expr,
  FormalSyntax,
  Member,
  PropertySyntax,
  TimingSyntax,
  TypeSyntax,
} from "./nodes";

interface Placed {
  readonly place: Place;
}

export interface BlockSyntax extends Placed {
  readonly kind: "block";
  readonly name?: string | undefined;
  /** Present for a `fork`. */
  readonly join?: "all" | "any" | "none" | undefined;
  readonly items: readonly Item[];
  readonly statements: readonly Stmt[];
}

export interface AssignSyntax extends Placed {
  readonly kind: "assign";
  readonly target: Expr;
  readonly value: Expr;
  /** The operator of `+=` or `++`, without the `=`. */
  readonly operator?: string | undefined;
  readonly nonblocking: boolean;
  readonly timing?: TimingSyntax | undefined;
  readonly repeat?: Expr | undefined;
}

export interface IfSyntax extends Placed {
  readonly kind: "if";
  readonly arms: readonly (Placed & { readonly condition: Expr; readonly body: Stmt })[];
  readonly otherwise?: Stmt | undefined;
  readonly qualifier?: Qualifier | undefined;
}

export interface CaseSyntax extends Placed {
  readonly kind: "case";
  readonly match: "case" | "casez" | "casex" | "inside";
  readonly subject: Expr;
  readonly arms: readonly (Placed & { readonly labels: readonly Member[]; readonly body: Stmt })[];
  readonly otherwise?: Stmt | undefined;
  readonly qualifier?: Qualifier | undefined;
  readonly full: boolean;
}

export interface LoopSyntax extends Placed {
  readonly kind: "loop";
  /** The variables that a `for` declares. */
  readonly items: readonly Item[];
  readonly start: readonly Stmt[];
  readonly condition?: Expr | undefined;
  readonly step: readonly Stmt[];
  readonly bodyFirst: boolean;
  readonly body: Stmt;
}

export interface ForeachSyntax extends Placed {
  readonly kind: "foreach";
  readonly array: Expr;
  readonly indices: readonly (string | undefined)[];
  readonly body: Stmt;
}

export interface AssertionSyntax extends Placed {
  readonly kind: "assertion";
  readonly flavor: "assert" | "assume" | "cover";
  readonly mode: "immediate" | "deferred" | "concurrent";
  readonly label?: string | undefined;
  readonly property: PropertySyntax;
  readonly pass?: Stmt | undefined;
  readonly fail?: Stmt | undefined;
  readonly attributes?: AttributeSyntax | undefined;
}

export type Stmt =
  | BlockSyntax
  | AssignSyntax
  | IfSyntax
  | CaseSyntax
  | LoopSyntax
  | ForeachSyntax
  | AssertionSyntax
  | (Placed &
      (
        | { readonly kind: "evaluate"; readonly expression: Expr }
        | { readonly kind: "repeat" | "wait"; readonly operand: Expr; readonly body: Stmt }
        | { readonly kind: "break" | "continue" | "waitFork" | "disableFork" }
        | { readonly kind: "return"; readonly value?: Expr | undefined }
        | { readonly kind: "disable"; readonly target: Expr }
        | { readonly kind: "timed"; readonly timing: TimingSyntax; readonly body: Stmt }
        | {
            readonly kind: "trigger";
            readonly event: Expr;
            readonly nonblocking: boolean;
            readonly timing?: TimingSyntax | undefined;
          }
        | {
            readonly kind: "force" | "proceduralAssign";
            readonly target: Expr;
            readonly value: Expr;
          }
        | { readonly kind: "release" | "deassign"; readonly target: Expr }
        | { readonly kind: "unsupported"; readonly construct: string }
      ));

/** Nets, variables, or ports if it has a direction. */
export interface DataItem extends Placed {
  readonly kind: "data";
  readonly direction?: Direction | undefined;
  readonly net?: NetKind | undefined;
  /** Written with `var`. */
  readonly isVar?: boolean | undefined;
  readonly isConst?: boolean | undefined;
  /** Yosys's `rand`: a value that a proof may choose. */
  readonly isRandom?: boolean | undefined;
  readonly lifetime?: "static" | "automatic" | undefined;
  readonly type: TypeSyntax;
  readonly declarators: readonly Declarator[];
  readonly delays?: readonly Expr[] | undefined;
  readonly strength?: DriveStrength | undefined;
  readonly attributes?: AttributeSyntax | undefined;
}

export interface ParameterItem extends Placed {
  readonly kind: "parameter";
  readonly local: boolean;
  /** Absent for a parameter that is itself a type. */
  readonly type?: TypeSyntax | undefined;
  readonly declarators: readonly Declarator[];
}

/** A port that is an interface. One whose type is a bare name stays a `data` item until resolved. */
export interface InterfacePortItem extends Placed {
  readonly kind: "interfacePort";
  /** Absent for the generic `interface`. */
  readonly interface?: string | undefined;
  readonly modport?: string | undefined;
  readonly declarator: Declarator;
}

export interface SubroutineItem extends Placed {
  readonly kind: "task" | "function";
  readonly name: string;
  readonly lifetime?: "static" | "automatic" | undefined;
  readonly result: TypeSyntax;
  readonly formals: readonly FormalSyntax[];
  readonly items: readonly Item[];
  readonly statements: readonly Stmt[];
}

export interface InstanceSyntax extends Placed {
  /** Empty for a primitive that has none. */
  readonly name: string;
  readonly dimensions: readonly Dimension[];
  readonly connections: readonly Argument[];
  /** Has `.*`. */
  readonly wildcard: boolean;
}

export interface InstancesItem extends Placed {
  readonly kind: "instances";
  readonly module: string;
  /** Set if `module` is a built-in primitive. */
  readonly gate?: GateKind | undefined;
  /** Of a primitive, its delays. */
  readonly parameters: readonly Argument[];
  readonly strength?: DriveStrength | undefined;
  readonly instances: readonly InstanceSyntax[];
  readonly attributes?: AttributeSyntax | undefined;
}

export interface GenerateBlock extends Placed {
  readonly kind: "generateBlock";
  readonly name?: string | undefined;
  /** Written with `begin` and `end`. */
  readonly enclosed: boolean;
  readonly items: readonly Item[];
}

export interface GenerateFor extends Placed {
  readonly kind: "generateFor";
  readonly genvar: string;
  readonly start: Expr;
  readonly condition: Expr;
  /** The genvar's next value. */
  readonly next: Expr;
  readonly body: GenerateBlock;
}

/** A generate `if`, whose arms have one label each, or with `subject` a generate `case`. */
export interface GenerateChoice extends Placed {
  readonly kind: "generateChoice";
  readonly subject?: Expr | undefined;
  readonly arms: readonly { readonly labels: readonly Expr[]; readonly body: GenerateBlock }[];
  readonly otherwise?: GenerateBlock | undefined;
}

export type GenerateItem = GenerateBlock | GenerateFor | GenerateChoice;

export interface BindItem extends Placed {
  readonly kind: "bind";
  readonly target: Expr;
  /** The instances after `:`. */
  readonly only: readonly Expr[];
  readonly instances: InstancesItem;
}

/** A named sequence, property or `let`. */
export interface TemplateItem extends Placed {
  readonly kind: "template";
  readonly name: string;
  readonly formals: readonly FormalSyntax[];
  readonly body: PropertySyntax;
}

export interface ModportItem extends Placed {
  readonly kind: "modport";
  readonly name: string;
  readonly ports: readonly {
    readonly name: string;
    readonly direction?: Direction | undefined;
    readonly value?: Expr | undefined;
  }[];
}

export interface ImportItem extends Placed {
  readonly kind: "import" | "export";
  readonly from: string;
  /** Absent for `*`. */
  readonly name?: string | undefined;
}

export interface AssignItem extends Placed {
  readonly kind: "assign";
  readonly target: Expr;
  readonly value: Expr;
  readonly delays?: readonly Expr[] | undefined;
  readonly strength?: DriveStrength | undefined;
}

export interface ProcessItem extends Placed {
  readonly kind: "process";
  readonly process: Process["kind"];
  readonly body: Stmt;
  readonly attributes?: AttributeSyntax | undefined;
}

export type Item =
  | DataItem
  | ParameterItem
  | InterfacePortItem
  | SubroutineItem
  | InstancesItem
  | GenerateItem
  | BindItem
  | TemplateItem
  | ModportItem
  | ImportItem
  | AssignItem
  | ProcessItem
  | (Placed &
      (
        | { readonly kind: "typedef"; readonly type: TypeSyntax; readonly declarator: Declarator }
        | { readonly kind: "genvar"; readonly name: string }
        | { readonly kind: "defparam"; readonly target: Expr; readonly value: Expr }
        | { readonly kind: "alias"; readonly targets: readonly Expr[] }
        /** `$error` and its kin, as items. */
        | { readonly kind: "report"; readonly call: Expr }
        | {
            readonly kind: "clocking";
            readonly name?: string | undefined;
            readonly isDefault: boolean;
            readonly events?: readonly EventSyntax[] | undefined;
          }
        | { readonly kind: "defaultDisable"; readonly condition: Expr }
        | {
            readonly kind: "timeunit";
            readonly unit?: number | undefined;
            readonly precision?: number | undefined;
          }
        | { readonly kind: "specify" }
        /** Refused where `name` is used. */
        | { readonly kind: "unsupported"; readonly name: string; readonly construct: string }
      ));

/** A port in a module's header. */
export interface PortSyntax extends Placed {
  /** Empty if it can be connected only by order. */
  readonly name: string;
  /** What it stands for inside. Absent for an empty port. */
  readonly value?: Expr | undefined;
  /** Of `input .p(x)`. */
  readonly direction?: Direction | undefined;
}

export interface ModuleSyntax extends Placed {
  readonly kind: "module" | "interface" | "program" | "package";
  readonly name: string;
  readonly automatic: boolean;
  readonly ports: readonly PortSyntax[];
  /** Those of the header come first. */
  readonly items: readonly Item[];
  readonly settings: Settings;
  readonly attributes?: AttributeSyntax | undefined;
  /** The syntax errors and warnings in it, which count only if it is used. */
  readonly faults: readonly Fault[];
  /** The names that it instantiates. */
  readonly mentions: ReadonlySet<string>;
  /** How many tokens it has. */
  readonly size: number;
}

export interface PrimitiveSyntax extends Primitive {
  readonly kind: "primitive";
  readonly faults: readonly Fault[];
}

export type Definition = ModuleSyntax | PrimitiveSyntax;

export interface FileSyntax {
  readonly definitions: readonly Definition[];
  /** What stands outside any module. */
  readonly items: readonly Item[];
  readonly faults: readonly Fault[];
}
