// Loops are unrolled. One whose end depends on a signal goes on for as long as any value could.
import { at, type NetId } from "@lateen/netlist";
import { indexNumber } from "../evaluate/paths";
import { fault } from "../fault";
import { MOST_TURNS } from "../limits";
import { isSigned } from "../tree";
import type { Loop, Place, Repeat, Statement } from "../tree";
import { firstOf } from "./choices";
import type { Circuit } from "./circuit";
import { hasJump, leave, withExit } from "./exits";
import { boundsOfNet, compare, decide, type Bounds, type Comparison } from "./logic";
import type { Run } from "./run";
import { constantIn, constantWord, isOnes, isZero, resized, type Word } from "./word";

/** Turns that may or may not happen. Each makes a mux for all that the loop assigns. */
const MOST_UNCERTAIN_TURNS = 4096;
const DEEPEST_LOOK = 64;

/** The numbers that nets can have, as far as selections and sums of constants show. */
class Ranges {
  private readonly known = new Map<NetId, Bounds>();

  constructor(private readonly circuit: Circuit) {}

  of(net: NetId, depth = 0): Bounds {
    let bounds = this.known.get(net);
    if (!bounds) {
      const widest = boundsOfNet(this.circuit, net);
      const exact =
        depth < DEEPEST_LOOK ? this.exact(net, (input) => this.of(input, depth + 1)) : undefined;
      bounds = exact && exact[0] >= widest[0] && exact[1] <= widest[1] ? exact : widest;
      this.known.set(net, bounds);
    }
    return bounds;
  }

  private exact(net: NetId, of: (input: NetId) => Bounds): Bounds | undefined {
    const cell = this.circuit.driverOf(net);
    if (cell?.kind === "buf") return of(cell.a);
    if (cell?.kind === "mux" || cell?.kind === "switch") {
      const arms =
        cell.kind === "mux"
          ? [cell.whenTrue, cell.whenFalse]
          : [cell.fallback, ...cell.cases.map((one) => one.value)];
      return arms.map(of).reduce((a, b) => [a[0] < b[0] ? a[0] : b[0], a[1] > b[1] ? a[1] : b[1]]);
    }
    if (!cell || !("b" in cell) || at(this.circuit.nets, net).width > 64) return undefined;
    const [a, b] = [of(cell.a), of(cell.b)];
    if (cell.kind === "add") return [a[0] + b[0], a[1] + b[1]];
    if (cell.kind === "sub") return [a[0] - b[1], a[1] - b[0]];
    if (cell.kind === "and" && a[0] >= 0n && b[0] >= 0n) return [0n, a[1] < b[1] ? a[1] : b[1]];
    const holds = /^(eq|ne|lt|le|gt|ge)$/.test(cell.kind)
      ? decide(cell.kind as Comparison, a, b)
      : undefined;
    return holds === undefined ? undefined : [BigInt(holds), BigInt(holds)];
  }
}

/** `goesOn` is asked before each turn, with the number of turns so far. */
function unroll(
  run: Run,
  body: Statement,
  step: readonly Statement[],
  goesOn: (turns: number) => Word | undefined,
  place: Place,
): void {
  const ranges = new Ranges(run.circuit);
  const jumps = hasJump(body);
  let uncertain = 0;
  const turns = (first: number, canLeave: boolean): void => {
    for (let turn = first; !isZero(run.layer.alive); turn++) {
      const condition = goesOn(turn);
      if (condition && !isOnes(condition)) {
        if (isZero(condition) || ranges.of(run.circuit.net(condition, false))[1] === 0n) return;
        if (!canLeave) return withExit(run, "break", () => turns(turn, true));
        run.branch(firstOf(run.circuit, [{ condition, place }]), [
          () => undefined,
          () => leave(run, "break", place),
        ]);
      }
      if (
        canLeave &&
        !isOnes(run.layer.alive) &&
        !(condition && isOnes(condition)) &&
        ++uncertain > MOST_UNCERTAIN_TURNS
      )
        throw fault("unbounded-loop", {}, place);
      if (turn >= MOST_TURNS) throw fault("endless-loop", { limit: MOST_TURNS }, place);
      run.step(place);
      if (jumps) withExit(run, "continue", () => run.execute(body));
      else run.execute(body);
      for (const statement of step) run.execute(statement);
    }
  };
  if (jumps) withExit(run, "break", () => turns(0, true));
  else turns(0, false);
}

export function lowerLoop(run: Run, { condition, bodyFirst, body, step, place }: Loop): void {
  unroll(
    run,
    body,
    step,
    (turns) => (condition && (turns > 0 || !bodyFirst) ? run.condition(condition) : undefined),
    place,
  );
}

export function lowerRepeat(run: Run, { count, body, place }: Repeat): void {
  const word = run.word(count);
  const value = constantIn(word);
  const fixed = value === undefined ? undefined : indexNumber(value, count.type);
  const wide = resized(word, Math.max(word.width, 32) + 1, isSigned(count.type));
  const goesOn = (turns: number): Word =>
    fixed === undefined
      ? compare(run.circuit, "lt", constantWord(BigInt(turns), wide.width), wide, true)
      : constantWord(BigInt(turns < fixed), 1);
  unroll(run, body, [], goesOn, place);
}
