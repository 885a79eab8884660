// The syntax tree's expressions and types. Names are not yet resolved, so a type's name is an expression.
import type { Direction, Place, Vector } from "../tree";

interface Placed {
  readonly place: Place;
}

export interface Name extends Placed {
  readonly kind: "name";
  readonly name: string;
  /** The package before `::`. */
  readonly from?: string | undefined;
}

export interface NumberLiteral extends Placed {
  readonly kind: "number";
  readonly value: Vector;
  readonly width: number;
  readonly signed: boolean;
  readonly sized: boolean;
}

export interface Argument extends Placed {
  /** Absent if it is given by order. */
  readonly name?: string | undefined;
  /** Absent if it is left empty. */
  readonly value?: Expr | undefined;
  /** `.name` with no brackets. */
  readonly implicit?: true | undefined;
}

export interface CallExpr extends Placed {
  readonly kind: "call";
  readonly callee: Expr;
  readonly args: readonly Argument[];
  readonly with?: Expr | undefined;
}

export interface SystemExpr extends Placed {
  readonly kind: "system";
  readonly name: string;
  readonly args: readonly Argument[];
}

export interface RangeExpr extends Placed {
  readonly kind: "range";
  readonly base: Expr;
  readonly mode: ":" | "+:" | "-:";
  readonly left: Expr;
  readonly right: Expr;
}

export interface BinaryExpr extends Placed {
  readonly kind: "binary";
  readonly operator: string;
  readonly left: Expr;
  readonly right: Expr;
}

export interface ConditionalExpr extends Placed {
  readonly kind: "conditional";
  readonly condition: Expr;
  readonly whenTrue: Expr;
  readonly whenFalse: Expr;
}

export interface PatternExpr extends Placed {
  readonly kind: "pattern";
  readonly type?: Expr | undefined;
  /** Of `'{count{...}}`. */
  readonly count?: Expr | undefined;
  readonly items: readonly { readonly key?: Expr | "default" | undefined; readonly value: Expr }[];
}

export interface StreamExpr extends Placed {
  readonly kind: "stream";
  readonly reversed: boolean;
  readonly block?: Expr | undefined;
  readonly parts: readonly Expr[];
}

export interface AssignmentExpr extends Placed {
  readonly kind: "assignment";
  /** The operator of `+=` or `++`, without the `=`. */
  readonly operator?: string | undefined;
  readonly target: Expr;
  readonly value: Expr;
  readonly postfix?: true | undefined;
}

/** A value, or a range `[low:high]`, in a set or a case. */
export interface Member {
  readonly value: Expr;
  readonly high?: Expr | undefined;
}

export type Expr =
  | Name
  | NumberLiteral
  | CallExpr
  | SystemExpr
  | RangeExpr
  | BinaryExpr
  | ConditionalExpr
  | PatternExpr
  | StreamExpr
  | AssignmentExpr
  | (Placed &
      (
        | { readonly kind: "fill"; readonly bit: Vector }
        /** With `unit`, a power of ten of a second, it is a time. */
        | { readonly kind: "real"; readonly value: number; readonly unit?: number | undefined }
        | { readonly kind: "string"; readonly bytes: string }
        | { readonly kind: "member"; readonly base: Expr; readonly name: string }
        | { readonly kind: "index"; readonly base: Expr; readonly index: Expr }
        | { readonly kind: "unary"; readonly operator: string; readonly operand: Expr }
        | { readonly kind: "concat"; readonly parts: readonly Expr[] }
        | { readonly kind: "replicate"; readonly count: Expr; readonly operand: Expr }
        | { readonly kind: "inside"; readonly subject: Expr; readonly members: readonly Member[] }
        /** `to` is a type, a width, or an implicit type that has only a sign. */
        | { readonly kind: "cast"; readonly to: Expr; readonly operand: Expr }
        | { readonly kind: "new"; readonly size: Expr; readonly from?: Expr | undefined }
        | { readonly kind: "type"; readonly type: TypeSyntax }
        | { readonly kind: "clock"; readonly events: readonly EventSyntax[] }
        | { readonly kind: "dollar" | "null" }
        | { readonly kind: "unsupported"; readonly construct: string }
      ));

export interface EventSyntax {
  readonly edge?: "posedge" | "negedge" | "edge" | undefined;
  readonly expression: Expr;
  readonly iff?: Expr | undefined;
}

export type TimingSyntax = Placed &
  (
    | { readonly kind: "delay"; readonly amount: Expr }
    | { readonly kind: "events"; readonly events: readonly EventSyntax[] }
    | { readonly kind: "anyChange" }
  );

/** `[left:right]`, `[size]` (which may name a type, or be `$`), `[]` or `[*]`. */
export interface Dimension extends Placed {
  readonly left?: Expr | undefined;
  readonly right?: Expr | undefined;
  readonly wildcard?: true | undefined;
}

export interface Declarator extends Placed {
  readonly name: string;
  readonly dimensions: readonly Dimension[];
  readonly initial?: Expr | undefined;
}

export interface EnumSyntax {
  readonly kind: "enum";
  readonly base?: TypeSyntax | undefined;
  /** A dimension makes several names of one. */
  readonly members: readonly Declarator[];
}

export interface StructSyntax {
  readonly kind: "struct" | "union";
  readonly packed: boolean;
  readonly fields: readonly {
    readonly type: TypeSyntax;
    readonly declarators: readonly Declarator[];
  }[];
}

export type TypeSyntax = Placed & {
  readonly signed?: boolean | undefined;
  readonly dimensions: readonly Dimension[];
} & (
    | { readonly kind: "implicit" }
    | { readonly kind: "keyword"; readonly keyword: string }
    | { readonly kind: "named"; readonly name: Expr }
    | { readonly kind: "typeOf"; readonly operand: Expr }
    | EnumSyntax
    | StructSyntax
    | { readonly kind: "unsupported"; readonly construct: string }
  );

export type AttributeSyntax = readonly {
  readonly name: string;
  readonly value?: Expr | undefined;
}[];

/** A formal of a subroutine, a sequence, a property or a `let`. */
export interface FormalSyntax extends Declarator {
  readonly direction: Direction;
  readonly type: TypeSyntax;
}

/** A sequence or a property. Which of the two is known only once names are resolved. */
export type PropertySyntax = Placed &
  (
    | { readonly kind: "expression"; readonly expression: Expr }
    | {
        readonly kind: "then";
        readonly first?: PropertySyntax | undefined;
        readonly span: Member;
        readonly second: PropertySyntax;
      }
    | {
        readonly kind: "repetition";
        readonly style: "consecutive" | "goto" | "nonconsecutive";
        readonly operand: PropertySyntax;
        readonly span: Member;
      }
    | {
        readonly kind: "infix";
        readonly operator: string;
        readonly left: PropertySyntax;
        readonly right: PropertySyntax;
      }
    | {
        readonly kind: "prefix";
        readonly operator: string;
        readonly span?: Member | undefined;
        readonly operand: PropertySyntax;
      }
    | {
        readonly kind: "clocked";
        readonly events: readonly EventSyntax[];
        readonly operand: PropertySyntax;
      }
    | { readonly kind: "disabled"; readonly condition: Expr; readonly operand: PropertySyntax }
    | {
        readonly kind: "choice";
        readonly condition: Expr;
        readonly whenTrue: PropertySyntax;
        readonly whenFalse?: PropertySyntax | undefined;
      }
    | { readonly kind: "instance"; readonly name: Expr; readonly args: readonly PropertyArgument[] }
    | { readonly kind: "unsupported"; readonly construct: string }
  );

export interface PropertyArgument {
  readonly name?: string | undefined;
  readonly value?: PropertySyntax | undefined;
}
