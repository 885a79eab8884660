// `break`, `continue`, `return` and `disable`. A path that leaves is set aside with all that it has
// assigned, and joins the others again where it arrives. So a loop's index stays a constant.
import { fault } from "../fault";
import { statementsIn } from "../tree";
import type { Place, Statement } from "../tree";
import { firstOf } from "./choices";
import { Layer, mergeBranches } from "./layers";
import { and } from "./logic";
import type { Exit, Run } from "./run";
import { FALSE, TRUE, isZero } from "./word";

const jumping = new WeakMap<Statement, boolean>();

export function hasJump(node: Statement): boolean {
  let found = jumping.get(node);
  if (found === undefined) {
    found =
      ["break", "continue", "return", "disable"].includes(node.kind) ||
      statementsIn(node).some(hasJump);
    jumping.set(node, found);
  }
  return found;
}

export function leave(run: Run, target: Exit["target"], place: Place): void {
  const exit = run.exits.findLast((one) => one.target === target);
  if (!exit) throw fault("test-bench", { what: "disabling a block from outside" }, place);
  const { layer, circuit } = run;
  circuit.place = place;
  exit.arrivals.push({
    condition: layer.guard(circuit, exit.layer),
    layer: layer.snapshot(exit.layer),
    place,
  });
  layer.alive = FALSE;
}

/** Runs `body` as what a jump to `target` leaves. */
export function withExit(run: Run, target: Exit["target"], body: () => void): void {
  const outer = run.layer;
  const exit: Exit = { target, layer: outer, arrivals: [] };
  const departures = (): number => run.exits.reduce((sum, one) => sum + one.arrivals.length, 0);
  const before = departures();
  const inner = (run.layer = new Layer(outer));
  run.exits.push(exit);
  body();
  run.exits.pop();
  run.layer = outer;
  const goesFurther = departures() > before;
  // If no path gets to the end, the last to leave needs no condition.
  const last = isZero(inner.alive) && !goesFurther ? (exit.arrivals.pop()?.layer ?? inner) : inner;
  const choice = firstOf(run.circuit, exit.arrivals);
  mergeBranches(outer, choice, [...exit.arrivals.map((one) => one.layer), last]);
  if (goesFurther)
    outer.alive = and(
      run.circuit,
      outer.alive,
      choice.flag([...exit.arrivals.map(() => TRUE), inner.alive]),
    );
}
