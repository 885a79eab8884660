import type { Pattern } from "@lateen/netlist";
import type { Site } from "../source/site";
import type { DomainState } from "./domains";
import type { Node, SignalNode } from "./node";

/** The behaviour of a component, as its builder recorded it. */
export type Statement = Assignment | Capture | Conditional | Selection;

/** Some neighbouring bits of a signal. */
export interface BitRun {
  readonly signal: SignalNode;
  readonly offset: number;
  readonly width: number;
}

/** `value` is extended by its own signedness or truncated. No domain means combinational. */
export interface Assignment extends BitRun {
  readonly kind: "assign";
  readonly value: Node;
  readonly domain: DomainState | undefined;
  readonly site: Site;
  readonly byConnect: boolean;
}

/** Pushes what has been assigned to the bits so far onto `into`, the operands of a placeholder. */
export interface Capture extends BitRun {
  readonly kind: "capture";
  readonly into: Node[];
}

export interface Branch {
  readonly condition: Node;
  readonly body: Statement[];
  readonly site: Site;
}

export interface Conditional {
  readonly kind: "if";
  readonly branches: Branch[];
  readonly otherwise: Statement[];
}

export interface Case {
  readonly patterns: readonly Pattern[];
  readonly body: Statement[];
}

export interface Selection {
  readonly kind: "switch";
  readonly subject: Node;
  readonly cases: Case[];
  readonly otherwise: Statement[];
  /** Whether the order of the cases matters. */
  overlapping: boolean;
  readonly site: Site;
}

/** The statement lists directly inside a statement. */
export function nestedBlocks(statement: Statement): Statement[][] {
  if (statement.kind === "assign" || statement.kind === "capture") return [];
  const arms = statement.kind === "if" ? statement.branches : statement.cases;
  return [...arms.map((arm) => arm.body), statement.otherwise];
}
