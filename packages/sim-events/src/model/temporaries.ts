// A static function's variables mostly hold nothing between calls. Those can live in registers.
import { expressionsIn, statementsIn, walkExpression, walkStatement } from "@lateen/verilog";
import type { Expression, Scope, Statement, Subroutine, Variable } from "@lateen/verilog";

const MAX_WIDTH = 256;

/** The task or function that declares a variable. */
export function subroutineScope({ scope }: Variable): Scope | undefined {
  let level: Scope | undefined = scope;
  while (level && level.kind !== "subroutine") level = level.parent;
  return level;
}

/** The variables of a function that it always assigns before it reads them. */
export function temporariesOf(subroutine: Subroutine): Variable[] {
  const { formals, result, body, scope } = subroutine;
  const outputs = formals
    .filter(({ direction }) => direction !== "input")
    .map(({ variable }) => variable);
  if (result) outputs.push(result);
  const seen = new Set<Variable>([...outputs, ...formals.map(({ variable }) => variable)]);
  const lasting = new Set<Variable>();
  const read = (variable: Variable, assigned: ReadonlySet<Variable>): void => {
    if (!assigned.has(variable)) lasting.add(variable);
  };
  const readAll = (root: Expression, assigned: ReadonlySet<Variable>): void =>
    walkExpression(root, (node) => node.kind === "variable" && read(node.variable, assigned));

  /** Adds what is surely assigned after the statement. */
  const follow = (node: Statement, assigned: Set<Variable>): void => {
    if (node.kind === "assign" && node.target.kind === "variable" && !node.compound) {
      readAll(node.value, assigned);
      (node.nonblocking ? lasting : assigned).add(node.target.variable);
      seen.add(node.target.variable);
      return;
    }
    for (const expression of expressionsIn(node)) readAll(expression, assigned);
    if (node.kind === "return" || node.kind === "disable")
      for (const output of outputs) read(output, assigned);
    if (node.kind === "block") {
      const inner = mayBeLeft(node) ? new Set(assigned) : assigned;
      return node.statements.forEach((statement) => follow(statement, inner));
    }
    const branches = statementsIn(node).map((inner) => {
      const after = new Set(assigned);
      follow(inner, after);
      return after;
    });
    if ((node.kind !== "if" && node.kind !== "case") || !node.otherwise) return;
    for (const variable of branches[0] ?? [])
      if (branches.every((after) => after.has(variable))) assigned.add(variable);
  };

  const assigned = new Set(
    formals.filter(({ direction }) => direction.startsWith("in")).map(({ variable }) => variable),
  );
  follow(body, assigned);
  for (const output of outputs) read(output, assigned);
  return [...seen].filter((variable) => {
    const { type, automatic, initial } = variable;
    const fits = type.kind === "integral" && type.width <= MAX_WIDTH;
    return (
      fits &&
      !automatic &&
      !initial &&
      !lasting.has(variable) &&
      subroutineScope(variable) === scope
    );
  });
}

function mayBeLeft(block: Extract<Statement, { kind: "block" }>): boolean {
  let disabled = false;
  if (block.scope)
    walkStatement(
      block,
      (node) => (disabled ||= node.kind === "disable" && node.scope === block.scope),
    );
  return disabled;
}
