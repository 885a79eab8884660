import type { AttributeValues, Place, Route, Scope, Variable } from "./design";
import type { Expression, SetMember, Target } from "./expressions";

export type Statement =
  | Block
  | Fork
  | Assign
  | Evaluate
  | If
  | Case
  | Loop
  | Repeat
  | Jump
  | Disable
  | Timed
  | Wait
  | ForkControl
  | Trigger
  | Override
  | Release
  | ImmediateAssertion
  | ConcurrentAssertion;

interface Placed {
  readonly place: Place;
}

/** `begin ... end`. An empty statement is a block with nothing in it. */
export interface Block extends Placed {
  readonly kind: "block";
  /** Present if it has a name or declares anything. `disable` names it. */
  readonly scope?: Scope | undefined;
  /** Made anew at each entry, with their type's default. Their initialisers are statements. */
  readonly automatics: readonly Variable[];
  readonly statements: readonly Statement[];
}

/** A fork that has a name or declarations stands inside a `block` that has them. */
export interface Fork extends Placed {
  readonly kind: "fork";
  readonly join: "all" | "any" | "none";
  readonly branches: readonly Statement[];
}

export interface Assign extends Placed {
  readonly kind: "assign";
  readonly target: Target;
  /** Has the target's type. If `compound` (`+=`, `++`), a `held` in it is the target's value. */
  readonly value: Expression;
  readonly compound: boolean;
  readonly nonblocking: boolean;
  /** `a = #1 b`, `a <= @(e) b`, and with `repeat`, `a = repeat (n) @(e) b`. */
  readonly timing?: Timing | undefined;
  readonly repeat?: Expression | undefined;
}

/** A call of a task, a function, a method or a system task. Any result is dropped. */
export interface Evaluate extends Placed {
  readonly kind: "evaluate";
  readonly expression: Expression;
}

export type Qualifier = "unique" | "unique0" | "priority";

/** A chain of `else if` is one statement, so its length costs no depth. */
export interface If extends Placed {
  readonly kind: "if";
  readonly arms: readonly IfArm[];
  readonly otherwise?: Statement | undefined;
  readonly qualifier?: Qualifier | undefined;
}

export interface IfArm extends Placed {
  readonly condition: Expression;
  readonly body: Statement;
}

/** The subject and every label have one type. Only `inside` has ranges. */
export interface Case extends Placed {
  readonly kind: "case";
  readonly match: "case" | "casez" | "casex" | "inside";
  readonly subject: Expression;
  readonly arms: readonly CaseArm[];
  readonly otherwise?: Statement | undefined;
  readonly qualifier?: Qualifier | undefined;
  /** Marked `full_case`, by an attribute or a comment. */
  readonly full: boolean;
}

export interface CaseArm extends Placed {
  readonly labels: readonly SetMember[];
  readonly body: Statement;
}

/**
 * `for`, `while`, `do`, `forever` and `foreach`. What a `for` starts with, and the variables of a
 * `foreach`, are in a block around it. `continue` goes on with `step`.
 */
export interface Loop extends Placed {
  readonly kind: "loop";
  /** Absent for `forever`. */
  readonly condition?: Expression | undefined;
  /** The body runs once before the first test. */
  readonly bodyFirst: boolean;
  readonly body: Statement;
  readonly step: readonly Statement[];
}

/** `count` is a vector, evaluated once. If it is negative or has an x, the body does not run. */
export interface Repeat extends Placed {
  readonly kind: "repeat";
  readonly count: Expression;
  readonly body: Statement;
}

/** `return value` is an assignment to the subroutine's `result`, and then a `return`. */
export interface Jump extends Placed {
  readonly kind: "break" | "continue" | "return";
}

/** `scope` is that of a block or of a task. */
export interface Disable extends Placed {
  readonly kind: "disable";
  readonly scope: Scope;
  readonly route?: Route | undefined;
}

export type Timing = Delay | EventControl | AnyChange;

/** A vector or a real, in the body's time unit. A literal such as `5ns` is a real in that unit. */
export interface Delay extends Placed {
  readonly kind: "delay";
  readonly amount: Expression;
}

export interface EventControl extends Placed {
  readonly kind: "events";
  readonly events: readonly EventTerm[];
}

export interface EventTerm {
  /** If absent, any change of the value, or the triggering of a named event. */
  readonly edge?: "posedge" | "negedge" | "edge" | undefined;
  readonly expression: Expression;
  readonly iff?: Expression | undefined;
}

/** `@*`: a change of anything that the statement reads. */
export interface AnyChange extends Placed {
  readonly kind: "anyChange";
}

export interface Timed extends Placed {
  readonly kind: "timed";
  readonly timing: Timing;
  readonly body: Statement;
}

export interface Wait extends Placed {
  readonly kind: "wait";
  readonly condition: Expression;
  readonly body: Statement;
}

export interface ForkControl extends Placed {
  readonly kind: "waitFork" | "disableFork";
}

/** `-> event`, or `->> event`. */
export interface Trigger extends Placed {
  readonly kind: "trigger";
  readonly event: Expression;
  readonly nonblocking: boolean;
  readonly timing?: Timing | undefined;
}

/** `force`, or the procedural `assign`. */
export interface Override extends Placed {
  readonly kind: "force" | "proceduralAssign";
  readonly target: Target;
  readonly value: Expression;
}

export interface Release extends Placed {
  readonly kind: "release" | "deassign";
  readonly target: Target;
}

interface Assertion extends Placed {
  /** `restrict` is read as `assume`. */
  readonly flavor: "assert" | "assume" | "cover";
  readonly label?: string | undefined;
  readonly scope: Scope;
  readonly pass?: Statement | undefined;
  readonly fail?: Statement | undefined;
  readonly attributes?: AttributeValues | undefined;
}

export interface ImmediateAssertion extends Assertion {
  readonly kind: "assertion";
  readonly condition: Expression;
  /** `assert #0` or `assert final`. */
  readonly deferred: boolean;
}

/**
 * Named sequences and properties are expanded, and a default clocking or `disable iff` is filled in.
 * One that is an item of a module is the whole body of a process of the kind `assertion`.
 */
export interface ConcurrentAssertion extends Assertion {
  readonly kind: "concurrent";
  /** If absent, that of the `always` block around it; with none, it holds at all times. */
  readonly clock?: EventControl | undefined;
  readonly disable?: Expression | undefined;
  readonly property: Property;
}

/** A number of cycles or repetitions. `max` is `Infinity` for `$`. */
export interface Span {
  readonly min: number;
  readonly max: number;
}

export type Sequence = Placed &
  (
    | { readonly kind: "boolean"; readonly condition: Expression }
    /** `first ##span second`. A leading `##` has no `first`. */
    | {
        readonly kind: "then";
        readonly first?: Sequence | undefined;
        readonly span: Span;
        readonly second: Sequence;
      }
    /** `[*n]`, `[->n]` and `[=n]`. */
    | {
        readonly kind: "repetition";
        readonly style: "consecutive" | "goto" | "nonconsecutive";
        readonly operand: Sequence;
        readonly span: Span;
      }
    | {
        readonly kind: "combination";
        readonly operator: "and" | "or" | "intersect" | "within" | "throughout";
        readonly left: Sequence;
        readonly right: Sequence;
      }
    | { readonly kind: "firstMatch"; readonly operand: Sequence }
  );

export type Property = Placed &
  (
    | { readonly kind: "sequence"; readonly sequence: Sequence }
    /** `|->`, or with `nextCycle`, `|=>`. */
    | {
        readonly kind: "implication";
        readonly antecedent: Sequence;
        readonly nextCycle: boolean;
        readonly consequent: Property;
      }
    | { readonly kind: "not"; readonly operand: Property }
    | { readonly kind: "both" | "either"; readonly left: Property; readonly right: Property }
    | {
        readonly kind: "choice";
        readonly condition: Expression;
        readonly whenTrue: Property;
        readonly whenFalse?: Property | undefined;
      }
    /** Read but given no meaning, such as `s_eventually`. Whoever meets it must report it. */
    | { readonly kind: "unsupported"; readonly construct: string }
  );
