import type { Place, Route, Scope, Subroutine, Variable } from "./design";
import type { EventControl } from "./statements";
import type { Type } from "./types";
import type { Value } from "./values";

/**
 * A typed expression. Every extension, truncation and change of sign or of kind is a `convert`
 * node, so nothing that reads the tree applies Verilog's rules of context: compute the operands,
 * apply the operator, keep `type.width` bits. Operators on constants are already folded.
 */
export type Expression =
  | Constant
  | VariableReference
  | Slice
  | Element
  | FieldAccess
  | Subarray
  | QueueSlice
  | Conversion
  | Unary
  | Binary
  | Conditional
  | Concatenation
  | Replication
  | Reversal
  | Inside
  | Aggregate
  | ArrayConcatenation
  | DictionaryLiteral
  | NewArray
  | Assignment
  | Held
  | Call
  | MethodCall
  | SystemCall
  | ScopeReference
  | Omitted;

/**
 * What can be assigned to: a `variable`; a `slice`, `element`, `field` or `subarray` of a target;
 * or a `concat` or `aggregate` of targets.
 */
export type Target = Expression;

interface Typed {
  readonly type: Type;
  readonly place: Place;
}

export interface Constant extends Typed {
  readonly kind: "constant";
  readonly value: Value;
  /** A string literal's bytes, also when it is used as a vector. Only such a one is a format. */
  readonly text?: string | undefined;
  /** The parameter or enum member that was named. */
  readonly name?: string | undefined;
  /** A number written with no size. */
  readonly unsized?: true | undefined;
}

export interface VariableReference extends Typed {
  readonly kind: "variable";
  readonly variable: Variable;
  /** The instance that has it. Absent if that is the current one, or for a package's variable. */
  readonly route?: Route | undefined;
}

/**
 * Any select of a packed value, members of packed structs included: the `type.width` bits of `base`
 * from bit `offset + scale * index` up. `index` counts as its number, by its own signedness.
 * Bits outside `base`, and all bits if the index has an x or z, read as x (0 in a two-state type)
 * and are not written.
 */
export interface Slice extends Typed {
  readonly kind: "slice";
  readonly base: Expression;
  readonly offset: number;
  /** Absent for a constant select. */
  readonly index?: Expression | undefined;
  /** Negative for an ascending range. */
  readonly scale: number;
}

/**
 * An element of any unpacked array, or a byte of a string. `index` is as written, of any width and
 * signedness (`positionIn` places it in a fixed range), or else of an associative array's key type.
 * A bad index reads the type's default and is not written. A queue's `$` is `size() - 1`.
 */
export interface Element extends Typed {
  readonly kind: "element";
  readonly base: Expression;
  readonly index: Expression;
}

/** A member of an unpacked struct. */
export interface FieldAccess extends Typed {
  readonly kind: "field";
  readonly base: Expression;
  readonly position: number;
}

/** Neighbours in a fixed or dynamic array, from position `offset + scale * index` from the left. */
export interface Subarray extends Typed {
  readonly kind: "subarray";
  readonly base: Expression;
  readonly offset: number;
  readonly index?: Expression | undefined;
  readonly scale: number;
}

/** `queue[from:to]`. */
export interface QueueSlice extends Typed {
  readonly kind: "queueSlice";
  readonly base: Expression;
  readonly from: Expression;
  readonly to: Expression;
}

/**
 * From `operand.type` to `type`, as `convertValue` does it: between vectors (x and z become 0 in a
 * two-state type), reals (rounding) and strings, between kinds of unpacked array, and between an
 * unpacked value and a vector of its bits, the first element most significant.
 */
export interface Conversion extends Typed {
  readonly kind: "convert";
  readonly operand: Expression;
  /** Whether a vector operand counts as signed, in widening and in becoming a real. */
  readonly signExtend: boolean;
  /** The source wrote a cast, `$signed` or `$unsigned`. */
  readonly explicit?: true | undefined;
}

/** `-` and `~` have the operand's type. The others give one bit; `!` also takes a real. */
export type UnaryOperator = "-" | "~" | "!" | "&" | "|" | "^" | "~&" | "~|" | "~^";

export interface Unary extends Typed {
  readonly kind: "unary";
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

/** Both operands have the result's width and signedness, or all three are real. */
export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "~^";
/**
 * The left has the result's type, and the right its own; it is unsigned for a shift. `>>>` occurs
 * only on a signed left. A real `**` has two real operands.
 */
export type ShiftOperator = "<<" | ">>" | ">>>" | "**";
/** One bit, from operands of one type: vectors, reals, strings or (for equality) unpacked. */
export type ComparisonOperator =
  "==" | "!=" | "===" | "!==" | "==?" | "!=?" | "<" | "<=" | ">" | ">=";
/** One bit, from vectors of any widths. The right is not evaluated if the left decides. */
export type LogicalOperator = "&&" | "||";
export type BinaryOperator =
  ArithmeticOperator | ShiftOperator | ComparisonOperator | LogicalOperator;

export interface Binary extends Typed {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** Like every condition in the tree, `condition` is a vector of any width: true if it has a 1. */
export interface Conditional extends Typed {
  readonly kind: "conditional";
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

/** Vectors, the first most significant, or strings if `type` is string. No part is empty. */
export interface Concatenation extends Typed {
  readonly kind: "concat";
  readonly parts: readonly Expression[];
}

/** `count` is a positive `constant` unless `type` is string. */
export interface Replication extends Typed {
  readonly kind: "replicate";
  readonly count: Expression;
  readonly operand: Expression;
}

/** Streaming with `<<`: see `reverseBlocks`. `{>>{...}}` is a plain `concat`. */
export interface Reversal extends Typed {
  readonly kind: "reverse";
  readonly operand: Expression;
  readonly blockWidth: number;
  /** Undoes the reversal, for a stream that is assigned to. It differs if a short block is left. */
  readonly inverse: boolean;
}

/** One value, matched as by `==?`, or with `high` a range. A value may be an unpacked array. */
export interface SetMember {
  readonly value: Expression;
  readonly high?: Expression | undefined;
}

/** The subject and all members that are not arrays have one type. */
export interface Inside extends Typed {
  readonly kind: "inside";
  readonly subject: Expression;
  readonly members: readonly SetMember[];
}

/** Every element of an unpacked array, queue or struct, from the left. */
export interface Aggregate extends Typed {
  readonly kind: "aggregate";
  readonly elements: readonly Expression[];
}

/** `{a, b}` for an unpacked array. A part that is `spread` is an array of such elements. */
export interface ArrayConcatenation extends Typed {
  readonly kind: "arrayConcat";
  readonly parts: readonly { readonly value: Expression; readonly spread: boolean }[];
}

export interface DictionaryLiteral extends Typed {
  readonly kind: "dictionary";
  readonly entries: readonly { readonly key: Expression; readonly value: Expression }[];
  readonly fallback?: Expression | undefined;
}

/** `new[size](from)`. */
export interface NewArray extends Typed {
  readonly kind: "newArray";
  readonly size: Expression;
  readonly from?: Expression | undefined;
}

/** A blocking assignment inside an expression, `++` and `--` included. */
export interface Assignment extends Typed {
  readonly kind: "assignment";
  readonly target: Target;
  /** Has the target's type. If `compound`, a `held` in it is the target's value before. */
  readonly value: Expression;
  readonly compound: boolean;
  /** `old` for `i++`. */
  readonly yields: "old" | "new";
}

/** The value that the nearest compound assignment or `Outflow` around it supplies. */
export interface Held extends Typed {
  readonly kind: "held";
}

/** Copies an output out: `target = value`, where a `held` in `value` is the formal or the port. */
export interface Outflow {
  readonly target: Target;
  /** Has the target's type. */
  readonly value: Expression;
}

/** `input` for an input, `output` for an output, both for an inout. A `ref` has only `reference`. */
export interface Argument {
  /** Has the formal's type. */
  readonly input?: Expression | undefined;
  readonly output?: Outflow | undefined;
  readonly reference?: Target | undefined;
}

/** Of a function, or in an `evaluate` statement of a task. Defaults are filled in. */
export interface Call extends Typed {
  readonly kind: "call";
  readonly subroutine: Subroutine;
  /** As for a variable. */
  readonly route?: Route | undefined;
  /** One for each formal, in order. */
  readonly args: readonly Argument[];
}

/**
 * A built-in method of a string, an enum, an event or an unpacked array, such as `push_back`.
 * Arguments have the types that the method takes. The receiver of one that changes it is a target,
 * as is the key of `first`, `last`, `next` and `prev`.
 */
export interface MethodCall extends Typed {
  readonly kind: "method";
  readonly name: string;
  readonly receiver: Expression;
  readonly args: readonly Expression[];
  /** `with (value)`. `item` and `index` are automatic variables, set for each element. */
  readonly with?:
    { readonly item: Variable; readonly index: Variable; readonly value: Expression } | undefined;
}

/**
 * A system task or function; `name` has the `$`. Each argument has its own type, except that those
 * of real mathematics are made real. One that the call writes is a target as it stands. Those that
 * depend only on types (`$bits`, `$size` of a fixed array) and `$signed` never get here.
 */
export interface SystemCall extends Typed {
  readonly kind: "system";
  readonly name: string;
  readonly args: readonly Expression[];
  /** Where it stands, for `%m`. */
  readonly scope: Scope;
  /** The clock of `$past`, `$rose` and their kin, if the call names one. */
  readonly clock?: EventControl | undefined;
}

/** An instance or block as an argument of a system task, such as `$dumpvars`. Its type is void. */
export interface ScopeReference extends Typed {
  readonly kind: "scope";
  readonly scope: Scope;
  readonly route?: Route | undefined;
}

/** An empty argument of a system task, or `null`. Its type is void. */
export interface Omitted extends Typed {
  readonly kind: "omitted";
}
