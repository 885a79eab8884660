import type { Arena } from "../arena";
import { call, forEachLeaf, treeSize, type Expression, type Statement } from "./program";

/** Optimising compilers take more than linear time, and allocate registers badly, past this size. */
const TUNED_SIZE = 6000;
/** Engines refuse a function of more than 50,000 locals. */
const LARGEST_SIZE = 80_000;
/** A call costs about as much as an arm of this size. */
const MIN_OUTLINED_SIZE = 24;

/**
 * Moves runs of statements into procedures of their own until no procedure is too large, and moves
 * to scratch memory the variables that more than one of them uses.
 */
export function splitFunctions(
  arena: Arena,
  name: string,
  code: readonly Statement[],
  isTuned: boolean,
): { body: Statement[]; size: number; outlined: readonly Statement[][] } {
  const limit = isTuned ? TUNED_SIZE : LARGEST_SIZE;
  const outlined: Statement[][] = [];
  const outline = (body: Statement[]): Statement =>
    call({ name: `${name}/${outlined.push(body)}`, body });

  const shrinkStatement = (statement: Statement): number => {
    if (statement.kind === "assign") return 1 + treeSize(statement.value);
    if (statement.kind !== "branch") return 1;
    const { arms } = statement;
    const shrunk = arms.map((arm, index) => ({ ...shrink(arm), index }));
    let size = shrunk.reduce((sum, arm) => sum + arm.size, treeSize(statement.subject));
    for (const arm of size > limit ? shrunk.toSorted((a, b) => b.size - a.size) : shrunk) {
      const moves = size > limit && (arm.size >= MIN_OUTLINED_SIZE || size > LARGEST_SIZE);
      arms[arm.index] = moves ? [outline(arm.body)] : arm.body;
      if (moves) size -= arm.size - 1;
    }
    return size;
  };

  const shrink = (statements: readonly Statement[]): { body: Statement[]; size: number } => {
    const calls: Statement[] = [];
    let run: Statement[] = [];
    let size = 0;
    for (const statement of statements) {
      const own = shrinkStatement(statement);
      if (size > MIN_OUTLINED_SIZE && size + own > limit) {
        calls.push(outline(run));
        run = [];
        size = 0;
      }
      run.push(statement);
      size += own;
    }
    return { body: calls.concat(run), size: calls.length + size };
  };

  const result = shrink(code);
  if (outlined.length > 0) shareVariables(arena, [result.body, ...outlined]);
  return { ...result, outlined };
}

function shareVariables(arena: Arena, bodies: readonly (readonly Statement[])[]): void {
  const owners = new Map<Expression, readonly Statement[]>();
  for (const body of bodies) {
    const visit = (leaf: Expression): void => {
      if (leaf.op !== "variable") return;
      const owner = owners.get(leaf);
      if (!owner) owners.set(leaf, body);
      else if (owner !== body) {
        leaf.op = "load";
        leaf.imm = arena.slot(Math.max(1, leaf.width)).address;
      }
    };
    const walk = (statement: Statement): void => {
      if (statement.kind === "assign") {
        visit(statement.target);
        forEachLeaf(statement.value, visit);
      } else if (statement.kind === "branch") {
        forEachLeaf(statement.subject, visit);
        for (const arm of statement.arms) arm.forEach(walk);
      }
    };
    body.forEach(walk);
  }
}
