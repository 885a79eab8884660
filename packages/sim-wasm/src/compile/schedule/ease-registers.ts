import type { Arena } from "../arena";
import { arg, container } from "../ir/node";
import {
  assign,
  forEachLeaf,
  redirect,
  stored,
  variable,
  type Expression,
  type Statement,
} from "./program";

/** A slot that is read again within this many loads is taken from a register. */
const REUSE_DISTANCE = 12;
/** About as many machine registers as there are to spare. */
const MAX_WAITING_LOADS = 6;

/** Engines do not merge loads, since each one might trap. Nor can they then see a rotation. */
export function shareLoads(statements: Statement[]): void {
  const recent = new Map<number, { first: Expression; before: Statement[]; last: number }>();
  let count = 0;
  const rewritten = statements.splice(0).map((statement) => {
    const before: Statement[] = [];
    const read = (leaf: Expression): void => {
      if (leaf.op !== "load") return;
      const earlier = recent.get(leaf.imm);
      if (!earlier || count - earlier.last > REUSE_DISTANCE) {
        recent.set(leaf.imm, { first: leaf, before, last: ++count });
        return;
      }
      const { first } = earlier;
      if (first.op === "load") {
        const shared = variable(first.width);
        earlier.before.push(assign(shared, { ...first }));
        redirect(first, shared);
      }
      redirect(leaf, arg(first, 0));
      earlier.last = count;
    };
    if (statement.kind === "assign") {
      forEachLeaf(statement.value, read);
      if (statement.target.op === "load") recent.delete(statement.target.imm);
    } else {
      if (statement.kind === "branch") {
        forEachLeaf(statement.subject, read);
        statement.arms.forEach(shareLoads);
      }
      recent.clear();
    }
    return { before, statement };
  });
  for (const { before, statement } of rewritten) statements.push(...before, statement);
}

/**
 * V8's TurboFan keeps loads where they are written, but puts off arithmetic until a store or a
 * branch needs it. In a long stretch of logic it would load everything first, and spill it all. A
 * store to a slot that nobody reads makes it finish a value there and then.
 */
export function pinValues(bodies: readonly Statement[][], arena: Arena): void {
  let sink: number | undefined;
  const walk = (statements: Statement[]): void => {
    const waiting = new Map<Expression, number>();
    let total = 0;
    /** How many loaded values the tree is the first to need. */
    const take = (tree: Expression): number => {
      let loads = 0;
      forEachLeaf(tree, (leaf) => {
        const held = waiting.get(leaf) ?? 0;
        waiting.delete(leaf);
        total -= held;
        loads += leaf.op === "load" ? 1 : held;
      });
      return loads;
    };
    for (const statement of statements.splice(0)) {
      statements.push(statement);
      if (statement.kind === "branch") {
        take(statement.subject);
        statement.arms.forEach(walk);
      }
      if (statement.kind !== "assign") continue;
      const { target, value } = statement;
      const loads = take(value);
      if (target.op !== "variable") continue;
      if (loads > 1 && total + loads > MAX_WAITING_LOADS) {
        sink ??= arena.slot(64).address;
        statements.push(assign(stored({ address: sink, width: container(target.width) }), target));
      } else if (loads > 0) {
        waiting.set(target, loads);
        total += loads;
      }
    }
  };
  bodies.forEach(walk);
}
