import type { Attributes, Diagnostic, SourceLocation } from "@lateen/netlist";
import type { Expression, Outflow, Target } from "./expressions";
import type { Statement } from "./statements";
import type { Type } from "./types";
import type { Value } from "./values";

/**
 * The elaborated design: what lowering, the event engine and lint all read. Parameters have their
 * values, generate blocks are unrolled, names are resolved and expressions are typed.
 *
 * Instances with the same parameters share one `Body`, so a variable of the running design is a
 * `Variable` together with a path of instances.
 */
export interface Design {
  readonly tops: readonly Instance[];
  /** Each exists once. What stands outside any module is the package `$unit`. */
  readonly packages: readonly Body[];
  /** The finest precision of any body, as a power of ten of a second. */
  readonly precision: number;
  readonly warnings: readonly Diagnostic[];
  /** Text that a macro made is located where the macro was used. */
  readonly locate: (place: Place) => SourceLocation;
}

/** A position in the sources, which `Design.locate` turns into a file, line and column. */
export type Place = number;

export type AttributeValues = Attributes;

/** A module or the like, for one set of parameters. The lists include its generate blocks' items. */
export interface Body {
  readonly kind: "module" | "interface" | "program" | "package";
  readonly name: string;
  readonly place: Place;
  /** The outermost scope. */
  readonly scope: Scope;
  readonly parameters: readonly Parameter[];
  readonly ports: readonly Port[];
  readonly interfacePorts: readonly InterfacePort[];
  /** Every net and static variable, those of blocks and subroutines too. */
  readonly variables: readonly Variable[];
  readonly assigns: readonly ContinuousAssign[];
  readonly gates: readonly Gate[];
  readonly aliases: readonly Alias[];
  readonly processes: readonly Process[];
  readonly instances: readonly Instance[];
  /** Instances of modules that are defined nowhere, if the options allow them. */
  readonly unknownInstances: readonly UnknownInstance[];
  readonly timescale: Timescale;
  /** Where its first `specify` block is. The delays and checks in it are dropped. */
  readonly specify?: Place | undefined;
  readonly attributes?: AttributeValues | undefined;
}

/** Powers of ten of a second: `1ns/1ps` is -9 and -12. With no `timescale`, both are 0. */
export interface Timescale {
  readonly unit: number;
  readonly precision: number;
}

/** A level of names inside a body. */
export interface Scope {
  readonly kind: "body" | "generate" | "block" | "subroutine";
  /** Such as `lane[2]` or `genblk1`. Empty for the body, and for a block with no name. */
  readonly name: string;
  /** What stands for `name` in a netlist's paths, where that differs. */
  readonly hardwareName?: string | undefined;
  readonly parent?: Scope | undefined;
  readonly place: Place;
}

/** A value parameter or localparam. Its uses are already constants. */
export interface Parameter {
  readonly name: string;
  readonly scope: Scope;
  readonly type: Type;
  readonly value: Value;
  /** No instance can set it. */
  readonly local: boolean;
  /** Its value comes from outside the module. */
  readonly overridden: boolean;
  /** A string literal's bytes, if its value is one. */
  readonly text?: string | undefined;
  readonly place: Place;
}

/** `tri` and `uwire` are `wire`, `triand` is `wand`, and `trior` is `wor`. */
export type NetKind = "wire" | "wand" | "wor" | "tri0" | "tri1" | "trireg" | "supply0" | "supply1";

/** A net or a variable. */
export interface Variable {
  /** Its own name. `scopedName` gives the path within the body. */
  readonly name: string;
  readonly type: Type;
  readonly scope: Scope;
  readonly body: Body;
  readonly place: Place;
  /** Absent for a variable. */
  readonly net?: NetKind | undefined;
  /** Lives for one call or one entry of a block. */
  readonly automatic: boolean;
  /** Its position in `body.variables`; -1 if automatic. */
  readonly index: number;
  /** A static variable's value before any process starts. A net's `= value` is an assign. */
  readonly initial?: Expression | undefined;
  /** Of `wire #5 w;`. */
  readonly delays?: Delays | undefined;
  readonly attributes?: AttributeValues | undefined;
}

export type Direction = "input" | "output" | "inout" | "ref";

/** A port written as an expression, `.p({a, b})`, has a variable of its own and an assign. */
export interface Port {
  readonly name: string;
  readonly direction: Direction;
  readonly variable: Variable;
}

/** A port that stands for an instance of an interface. An array of them is one for each element. */
export interface InterfacePort {
  /** Such as `bus` or `bus[1]`. */
  readonly name: string;
  readonly body: Body;
  readonly place: Place;
}

/** The way to another instance: start at `from`, then go down through `instances`. */
export interface Route {
  /** From `root`, the first of `instances` is one of the design's tops. */
  readonly from: "self" | "root" | InterfacePort;
  readonly instances: readonly Instance[];
}

/** An array of instances is one of these for each element, with its share of each connection. */
export interface Instance {
  /** Such as `u` or `u[3]`. A top has its module's name. */
  readonly name: string;
  /** Where it stands in the parent's body. */
  readonly scope: Scope;
  readonly body: Body;
  readonly place: Place;
  /** Of the ports that are connected. The expressions are the parent's. */
  readonly connections: readonly Connection[];
  /** For each of `body.interfacePorts`, the way from the parent to what is connected. */
  readonly interfaces: readonly Route[];
  readonly attributes?: AttributeValues | undefined;
}

export type Connection = { readonly port: Port; readonly place: Place } & (
  | /** A continuous assignment to the port. `value` has the port's type. */
    { readonly kind: "input"; readonly value: Expression }
    /** A continuous assignment from the port. */
  | ({ readonly kind: "output" } & Outflow)
  /** An `inout` or `ref`: the two are one, from bit 0 up, as far as the narrower goes. */
  | { readonly kind: "joined"; readonly target: Target }
);

export interface UnknownInstance {
  readonly name: string;
  readonly module: string;
  readonly scope: Scope;
  readonly place: Place;
  /** Those given by order are named `$1`, `$2` and so on, as are such ports. */
  readonly parameters: readonly Pick<Parameter, "name" | "type" | "value">[];
  /** Each has its own type, since the port's is not known. */
  readonly connections: readonly { readonly name: string; readonly value: Expression }[];
  readonly attributes?: AttributeValues | undefined;
}

export type Strength = "supply" | "strong" | "pull" | "weak" | "highz";

/** Both are strong unless given, or `pull` for `pullup` and `pulldown`. */
export interface DriveStrength {
  readonly zero: Strength;
  readonly one: Strength;
}

/** One to three: rise, fall and turn-off, in the body's time unit. Of `min:typ:max`, the typical. */
export type Delays = readonly Expression[];

export interface ContinuousAssign {
  readonly target: Target;
  /** Has the target's type. */
  readonly value: Expression;
  readonly delays?: Delays | undefined;
  readonly strength?: DriveStrength | undefined;
  readonly scope: Scope;
  readonly place: Place;
}

/** `alias a = b;`: nets of one width that are the same wires. */
export interface Alias {
  readonly targets: readonly Target[];
  readonly place: Place;
}

// prettier-ignore
export type GateKind =
  | "and" | "nand" | "or" | "nor" | "xor" | "xnor" | "buf" | "not"
  | "bufif0" | "bufif1" | "notif0" | "notif1" | "pullup" | "pulldown"
  | "nmos" | "pmos" | "rnmos" | "rpmos" | "cmos" | "rcmos"
  | "tran" | "rtran" | "tranif0" | "tranif1" | "rtranif0" | "rtranif1";

/** A built-in or user-defined primitive. Every terminal is one bit: an array is one gate each. */
export interface Gate {
  readonly primitive: GateKind | Primitive;
  /** Empty if it has none. */
  readonly name: string;
  /** Several for `buf` and `not`; for the `tran` family, the two ends. */
  readonly outputs: readonly Target[];
  /** In the order written: data first, then controls. */
  readonly inputs: readonly Expression[];
  readonly delays?: Delays | undefined;
  readonly strength?: DriveStrength | undefined;
  readonly scope: Scope;
  readonly place: Place;
}

/** A user-defined primitive. */
export interface Primitive {
  readonly name: string;
  readonly inputCount: number;
  readonly sequential: boolean;
  readonly initial: "0" | "1" | "x";
  readonly rows: readonly PrimitiveRow[];
  readonly place: Place;
}

/** In lower case, as written. */
export interface PrimitiveRow {
  /** A level (`0 1 x ? b`), an edge (`r f p n *`), or two levels for `(01)`. */
  readonly inputs: readonly string[];
  /** A level, in a sequential primitive. */
  readonly state?: string | undefined;
  /** `0`, `1`, `x`, or `-` for no change. */
  readonly output: string;
}

export interface Process {
  /** A deferred assertion that is an item of a module is an `always_comb`. */
  readonly kind:
    "initial" | "final" | "always" | "always_comb" | "always_ff" | "always_latch" | "assertion";
  /** `always @(posedge clk) ...` has a `timed` statement here. */
  readonly body: Statement;
  readonly scope: Scope;
  readonly place: Place;
  readonly attributes?: AttributeValues | undefined;
}

/** A task or a function. The tree holds those that are called, through their calls. */
export interface Subroutine {
  readonly kind: "task" | "function";
  readonly name: string;
  /** Whether its formals and result are. Each variable also says so itself. */
  readonly automatic: boolean;
  readonly scope: Scope;
  readonly owner: Body;
  readonly formals: readonly Formal[];
  /** The variable with the function's name. Absent for a task or a void function. */
  readonly result?: Variable | undefined;
  readonly body: Statement;
  readonly place: Place;
}

export interface Formal {
  readonly direction: Direction;
  readonly variable: Variable;
}
