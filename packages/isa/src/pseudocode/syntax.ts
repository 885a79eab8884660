import type { SourceLocation } from "@lateen/netlist";

export type Expression = { readonly src: SourceLocation } & (
  | { readonly kind: "number"; readonly value: bigint; readonly width?: number | undefined }
  | { readonly kind: "name"; readonly name: string }
  /** Kept, since `(RA)` and `(RA|0)` mean more than what is inside them. */
  | { readonly kind: "brackets"; readonly inner: Expression }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Expression[] }
  | {
      readonly kind: "slice";
      readonly of: Expression;
      readonly from: Expression;
      readonly to?: Expression | undefined;
    }
  | { readonly kind: "repeat"; readonly bits: Expression; readonly count: Expression }
  | { readonly kind: "unary"; readonly operator: "¬" | "-"; readonly operand: Expression }
  | {
      readonly kind: "binary";
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: "choice";
      readonly condition: Expression;
      readonly yes: Expression;
      readonly no: Expression;
    }
);

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

export type Block = readonly Statement[];

export interface Case {
  /** None for `default`. */
  readonly values: readonly Expression[];
  readonly body: Block;
}

export type Statement = { readonly src: SourceLocation } & (
  | { readonly kind: "assign"; readonly target: Expression; readonly value: Expression }
  | { readonly kind: "if"; readonly condition: Expression; readonly yes: Block; readonly no: Block }
  | { readonly kind: "while"; readonly condition: Expression; readonly body: Block }
  | {
      readonly kind: "count";
      readonly counter: string;
      readonly from: Expression;
      readonly to: Expression;
      readonly body: Block;
    }
  | { readonly kind: "switch"; readonly subject: Expression; readonly cases: readonly Case[] }
  | { readonly kind: "leave" }
  | { readonly kind: "return"; readonly value?: Expression | undefined }
  | { readonly kind: "perform"; readonly call: ExpressionOf<"call"> }
);

export type StatementOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;

export interface Routine {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: Block;
  readonly src: SourceLocation;
}

function blocksIn(statement: Statement): Block[] {
  if (statement.kind === "if") return [statement.yes, statement.no];
  if (statement.kind === "switch") return statement.cases.map(({ body }) => body);
  return "body" in statement ? [statement.body] : [];
}

/** Every statement of a block, at any depth. */
export function statementsIn(block: Block): Statement[] {
  return block.flatMap((statement) => [statement, ...blocksIn(statement).flatMap(statementsIn)]);
}

function operandsOf(node: Expression | Statement): readonly (Expression | undefined)[] {
  switch (node.kind) {
    case "number":
    case "name":
    case "leave":
      return [];
    case "brackets":
      return [node.inner];
    case "call":
      return node.args;
    case "slice":
      return [node.of, node.from, node.to];
    case "repeat":
      return [node.bits, node.count];
    case "unary":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "choice":
      return [node.condition, node.yes, node.no];
    case "assign":
      return [node.target, node.value];
    case "if":
    case "while":
      return [node.condition];
    case "count":
      return [node.from, node.to];
    case "switch":
      return [node.subject, ...node.cases.flatMap(({ values }) => values)];
    case "return":
      return [node.value];
    case "perform":
      return [node.call];
  }
}

/** Every expression of a block, at any depth. */
export function expressionsIn(block: Block): Expression[] {
  const found: Expression[] = [];
  const visit = (node: Expression | undefined): void => {
    if (!node || (node.kind === "call" && node.name === "see")) return;
    found.push(node);
    operandsOf(node).forEach(visit);
  };
  for (const statement of statementsIn(block)) operandsOf(statement).forEach(visit);
  return found;
}

/** The names that a block gives a value to, whole or in part. */
export function assignedNames(block: Block): Set<string> {
  const nameOf = (target: Expression): string[] => {
    if (target.kind === "slice") return nameOf(target.of);
    if (target.kind === "brackets") return nameOf(target.inner);
    return target.kind === "name" ? [target.name] : [];
  };
  return new Set(
    statementsIn(block).flatMap((statement) => {
      if (statement.kind === "count") return [statement.counter];
      return statement.kind === "assign" ? nameOf(statement.target) : [];
    }),
  );
}
