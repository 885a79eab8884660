/**
 * The netlist: what both front ends produce and every consumer reads.
 *
 * It is plain data, so it can be posted between workers. Nets and cells of all instances sit in
 * flat arrays and name their scope, so one integer identifies a net everywhere in the product.
 *
 * Rules that every producer keeps and `validateNetlist` verifies:
 * - A net is driven by exactly one cell, unless it is an input or inout port of the top scope.
 * - A cell reads nets of its own scope and ports of that scope's direct children, nothing else.
 * - A cell drives a net of its own scope, or is a `buf` that drives a direct child's input port.
 * - Cells are in no particular order, and may form combinational cycles at word level.
 */
export interface Netlist {
  /** The instance tree. Scope 0 is the top, and a parent comes before its children. */
  readonly scopes: readonly Scope[];
  readonly nets: readonly Net[];
  readonly cells: readonly Cell[];
  readonly memories: readonly MemoryArray[];
  /** Named clock domains. Descriptive only: behaviour follows from the cells. */
  readonly domains: readonly DomainInfo[];
  /** State machines. Descriptive only. */
  readonly fsms: readonly FsmInfo[];
}

export type ScopeId = number;
export type NetId = number;
export type CellId = number;
export type MemoryId = number;

/** A place in a source file. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export type AttributeValue = string | number | bigint | boolean;
export type Attributes = Readonly<Record<string, AttributeValue>>;

interface Annotated {
  readonly src?: SourceLocation | undefined;
  readonly attributes?: Attributes | undefined;
}

/** One instance of a component or Verilog module. `src` is where it is instantiated. */
export interface Scope extends Annotated {
  /** Unique among the parent's named nets, memories and scopes. The top has its module's name. */
  readonly name: string;
  /** The component or module name. Instances with different parameters share it. */
  readonly module: string;
  readonly parent?: ScopeId | undefined;
  readonly ports: readonly Port[];
  /** Where the component or module is defined. */
  readonly definition?: SourceLocation | undefined;
}

/**
 * A port is a named net of its scope. Only the top has `inout` ports: the net holds what the
 * outside drives, and a `tristate` or `instance` cell reads it.
 */
export interface Port {
  readonly direction: "input" | "output" | "inout";
  readonly net: NetId;
  /**
   * Only on an output of the top that can float: a net of its width, low for the bits that are at
   * high impedance. `net` shows those as 0, or as their pull.
   */
  readonly enable?: NetId | undefined;
}

/** A word of 1 to 65,536 bits. Its *number* is its bits read by its signedness. */
export interface Net extends Annotated {
  readonly scope: ScopeId;
  readonly width: number;
  readonly signed: boolean;
  /** The designer's name, unique in the scope and any text at all. Intermediates have none. */
  readonly name?: string | undefined;
  /** How to present the bits. */
  readonly type?: NetType | undefined;
  /** The bits of a top-level input until something sets it; 0 if absent. */
  readonly init?: bigint | undefined;
}

export type NetType =
  | { readonly kind: "enum"; readonly members: readonly EnumMember[] }
  | { readonly kind: "struct"; readonly fields: readonly FieldType[] }
  | { readonly kind: "array"; readonly length: number; readonly element: WordType }
  | ({ readonly kind: "float" } & FloatWidths);

/** An IEEE 754 number: from the top, a sign bit, the exponent and the fraction. */
export interface FloatWidths {
  readonly exponentWidth: number;
  readonly fractionWidth: number;
}

/** `value` holds the member's bits, so it is never negative. */
export interface EnumMember {
  readonly name: string;
  readonly value: bigint;
}

export interface WordType {
  readonly width: number;
  readonly signed: boolean;
  readonly type?: NetType | undefined;
}

export interface FieldType extends WordType {
  readonly name: string;
  readonly offset: number;
}

export interface MemoryArray extends Annotated, WordType {
  readonly scope: ScopeId;
  readonly name: string;
  readonly depth: number;
  /** The bits of the first rows at power-up. The other rows hold 0. */
  readonly init: readonly bigint[];
  /** If present, the bits of `init` that the source gave. A proof may choose all the others. */
  readonly initMask?: readonly bigint[] | undefined;
}

export type Edge = "rising" | "falling";

/** An edge of a one-bit net. */
export interface Trigger {
  readonly clock: NetId;
  readonly edge: Edge;
}

export interface DomainInfo extends Trigger {
  readonly name: string;
  /** The scope that declares the domain; `clock` and `reset` are nets of it. */
  readonly scope: ScopeId;
  readonly reset?: ResetLine | undefined;
}

export interface ResetLine {
  readonly signal: NetId;
  readonly async: boolean;
  readonly activeLow: boolean;
}

export interface FsmInfo {
  readonly name: string;
  /** The state register's output. Its `type` is an enum of the states. */
  readonly state: NetId;
  readonly initial: string;
  readonly transitions: readonly FsmTransition[];
}

export interface FsmTransition {
  /** Absent when the transition is taken from any state. */
  readonly from?: string | undefined;
  readonly to: string;
  /** The one-bit conditions around the transition, outermost first, and the level each needs. */
  readonly guards: readonly { readonly net: NetId; readonly level: boolean }[];
  readonly src?: SourceLocation | undefined;
}

/**
 * One rule gives every cell its meaning: read each operand as its number, compute exactly, and keep
 * the low bits that fit `out`. Operands therefore need not agree in width or signedness, and `buf`
 * is at once a wire, an extension, a truncation and a change of sign.
 */
export type Cell =
  | ConstCell
  | UnaryCell
  | BinaryCell
  | SliceCell
  | ConcatCell
  | MuxCell
  | SwitchCell
  | RegisterCell
  | LatchCell
  | MemoryReadCell
  | MemoryWriteCell
  | TristateCell
  | CheckCell
  | PrintCell
  | FreeCell
  | InstanceCell;

interface CellBase extends Annotated {
  readonly scope: ScopeId;
  /** A name from the source, if it has one. `cellName` gives every cell a name. */
  readonly name?: string | undefined;
}

interface DrivingCell extends CellBase {
  readonly out: NetId;
}

export interface ConstCell extends DrivingCell {
  readonly kind: "const";
  /** The bits, so never negative. The same holds for every `init` and reset value. */
  readonly value: bigint;
  /** The source gives these bits no driver, and the 0 is only a stand-in. */
  readonly undriven?: true | undefined;
}

/** `not` is -a-1. `any`, `all` and `parity` reduce the operand's own bits to 0 or 1. */
export type UnaryOp = "buf" | "not" | "neg" | "any" | "all" | "parity";

export interface UnaryCell extends DrivingCell {
  readonly kind: UnaryOp;
  readonly a: NetId;
  /** Marks the `buf` that stands for one assignment statement; `src` is that statement. */
  readonly assignment?: true | undefined;
}

/**
 * Comparisons give 0 or 1. Division and remainder by 0 give 0. `Floor` rounds toward minus infinity
 * (the language) and `Trunc` toward zero (Verilog). A shift amount is an unsigned net, and `shr`
 * rounds toward minus infinity, which makes it arithmetic for a signed operand.
 */
export type BinaryOp =
  | "add"
  | "sub"
  | "mul"
  | "divFloor"
  | "modFloor"
  | "divTrunc"
  | "modTrunc"
  | "and"
  | "or"
  | "xor"
  | "eq"
  | "ne"
  | "lt"
  | "le"
  | "gt"
  | "ge"
  | "shl"
  | "shr";

export interface BinaryCell extends DrivingCell {
  readonly kind: BinaryOp;
  readonly a: NetId;
  readonly b: NetId;
}

/** The bits of `a` from `offset` up; they all lie within `a`. */
export interface SliceCell extends DrivingCell {
  readonly kind: "slice";
  readonly a: NetId;
  readonly offset: number;
}

/** The parts' bits side by side, the first least significant. Their widths add up to `out`'s. */
export interface ConcatCell extends DrivingCell {
  readonly kind: "concat";
  readonly parts: readonly NetId[];
}

/** `select` is one bit wide, as is every clock, reset, enable and condition unless it says not. */
export interface MuxCell extends DrivingCell {
  readonly kind: "mux";
  readonly select: NetId;
  readonly whenTrue: NetId;
  readonly whenFalse: NetId;
}

/** Matches bits for which `(bits & mask) === value`. */
export interface Pattern {
  readonly mask: bigint;
  readonly value: bigint;
}

export interface SwitchCase {
  readonly patterns: readonly Pattern[];
  readonly value: NetId;
}

/** The value of the first case with a pattern that matches `subject`, or else `fallback`. */
export interface SwitchCell extends DrivingCell {
  readonly kind: "switch";
  readonly subject: NetId;
  readonly cases: readonly SwitchCase[];
  readonly fallback: NetId;
}

/**
 * Flip-flops. In falling priority: `reset` (while active if `async`, otherwise at the edge, and
 * whatever `enable` says), `load` (while high), and `data` at the edge if `enable` is high or absent.
 *
 * Logic settles before edges are looked for, and everything triggered by the edges found samples
 * its inputs before any of it changes. So a gated clock never races its source, and a clock made by
 * a register fires one step later and sees the new values, as with Verilog's `<=`.
 */
export interface RegisterCell extends DrivingCell, Trigger {
  readonly kind: "register";
  readonly data: NetId;
  readonly init: bigint;
  readonly enable?: NetId | undefined;
  readonly reset?: (ResetLine & { readonly value: bigint }) | undefined;
  readonly load?: { readonly signal: NetId; readonly value: NetId } | undefined;
  /** The source gave no power-up value: 0 in simulation, but any value in a proof. */
  readonly uninitialised?: true | undefined;
}

/** Follows `data` while `enable` is high and holds while it is low. */
export interface LatchCell extends DrivingCell {
  readonly kind: "latch";
  readonly enable: NetId;
  readonly data: NetId;
  readonly init: bigint;
  readonly uninitialised?: true | undefined;
}

/**
 * A combinational read, giving 0 out of range. `address` is unsigned and `out` is as wide as a row.
 * A clocked port is this cell followed by a register, with a bypass mux if it is transparent.
 */
export interface MemoryReadCell extends DrivingCell {
  readonly kind: "memoryRead";
  readonly memory: MemoryId;
  readonly address: NetId;
}

/**
 * A clocked write, dropped out of range. Each bit of `enable` guards an equal share of the row, so
 * its width divides the row's. Of two writes to one bit at once, the later cell wins.
 */
export interface MemoryWriteCell extends CellBase, Trigger {
  readonly kind: "memoryWrite";
  readonly memory: MemoryId;
  readonly address: NetId;
  readonly data: NetId;
  readonly enable: NetId;
}

/**
 * The driver of the top-level inout `pad`. `out` is the level on the pad: bit by bit, `data` where
 * `enable` is high and the outside's value elsewhere. `enable` has one bit, or one for each.
 */
export interface TristateCell extends DrivingCell {
  readonly kind: "tristate";
  readonly pad: NetId;
  readonly data: NetId;
  readonly enable: NetId;
}

/** Literal text, a net's value, or the simulation time. */
export type FormatPart = string | FormatField | { readonly time: true };

export interface FormatField {
  readonly net: NetId;
  /** `decimal` shows the number, `name` an enum's member, and the others the bits. */
  readonly as: "decimal" | "hex" | "binary" | "octal" | "char" | "string" | "name";
  /** The least number of characters. */
  readonly width?: number | undefined;
  /** `zero` and `left` pad on the left, with zeros or spaces; `right` adds spaces. Default `left`. */
  readonly pad?: "zero" | "left" | "right" | undefined;
  readonly upperCase?: true | undefined;
}

/** Evaluated at its trigger, on the values before the edge; with none, whenever logic has settled. */
export interface CheckCell extends CellBase {
  readonly kind: "check";
  readonly flavor: "assert" | "assume" | "cover";
  readonly condition: NetId;
  readonly enable: NetId;
  readonly trigger?: Trigger | undefined;
  readonly message: readonly FormatPart[];
}

/**
 * Writes `format` as it stands, adding no newline: at its trigger, or with none, whenever logic has
 * settled with `enable` high and it or an argument has changed.
 */
export interface PrintCell extends CellBase {
  readonly kind: "print";
  readonly enable: NetId;
  readonly trigger?: Trigger | undefined;
  readonly format: readonly FormatPart[];
}

/**
 * A value that a proof may choose: anew at every step (`anyValue`) or once (`anyConstant`). In
 * simulation it is 0 until a bench sets it, like an input.
 */
export interface FreeCell extends DrivingCell {
  readonly kind: "anyValue" | "anyConstant";
  /** Stands for the clock that ticks once in each step of a proof: Verilog's `$global_clock`. */
  readonly globalClock?: true | undefined;
}

export interface InstancePort {
  readonly name: string;
  readonly direction: "input" | "output" | "inout";
  readonly net: NetId;
}

/**
 * A module defined elsewhere. Linking replaces it with the Verilog module of that name; one that
 * remains is a black box, which can be drawn and exported but not simulated.
 */
export interface InstanceCell extends CellBase {
  readonly kind: "instance";
  readonly name: string;
  readonly module: string;
  readonly parameters: Attributes;
  readonly ports: readonly InstancePort[];
}
