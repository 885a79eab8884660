// Procedural statements.
import { applyBinary, matchesLabel } from "@lateen/verilog";
import type {
  Assign,
  Block,
  Case,
  If,
  IntegralType,
  Loop,
  Repeat,
  SetMember,
  Statement,
  Value,
} from "@lateen/verilog";
import type { Region, SwitchArm, Word } from "../code/code";
import * as w from "../code/words";
import { Register } from "../runtime/memory";
import { checkConcurrently, checkNow } from "./assertions";
import { kept, laneOf, type Bits } from "./bits";
import { isVector } from "./boxes";
import { declare } from "./calls";
import { assignInPlace, isMember, labelBits } from "./expressions";
import { override, release } from "./forces";
import { matches, unknownIn } from "./logic";
import { assignAfter, controlForks, disable, fork, trigger, waitFor, waitUntil } from "./timing";
import { lookUp } from "./tables";
import type { Unit } from "./unit";
import { assign, write } from "./writes";

export function compileStatement(unit: Unit, node: Statement): void {
  switch (node.kind) {
    case "block":
      return block(unit, node);
    case "assign":
      return assignment(unit, node);
    case "evaluate":
      return void unit.compute(node.expression);
    case "if":
      return ifChain(unit, node);
    case "case":
      return caseStatement(unit, node);
    case "loop":
      return loop(unit, node);
    case "repeat":
      return repeat(unit, node, () => unit.statement(node.body));
    case "break":
      return unit.leave(unit.loops.at(-1)?.whole as Region);
    case "continue":
      return unit.leave(unit.loops.at(-1)?.turn as Region);
    case "return":
      return unit.leave(unit.returnRegion as Region);
    case "disable":
      return disable(unit, node);
    case "timed":
      return waitFor(unit, node.timing, () => unit.statement(node.body));
    case "wait":
      waitUntil(unit, node.condition);
      return unit.statement(node.body);
    case "fork":
      return fork(unit, node);
    case "waitFork":
    case "disableFork":
      return controlForks(unit, node);
    case "trigger":
      return trigger(unit, node);
    case "force":
    case "proceduralAssign":
      return override(unit, node);
    case "release":
    case "deassign":
      return release(unit, node);
    case "assertion":
      return checkNow(unit, node);
    case "concurrent":
      return checkConcurrently(unit, node, false);
  }
}

function block(unit: Unit, { scope, automatics, statements }: Block): void {
  const run = (): void => {
    for (const variable of automatics) declare(unit, variable);
    for (const statement of statements) unit.statement(statement);
    for (const variable of automatics) unit.automatics.delete(variable);
  };
  if (scope) unit.inBlock(scope, run);
  else run();
}

function assignment(unit: Unit, node: Assign): void {
  if (node.timing) assignAfter(unit, node, repeat);
  else if (node.compound) assignInPlace(unit, node);
  else assign(unit, node.target, node.value, node.nonblocking ? "nonblocking" : "now");
}

interface Arm {
  condition(): Word;
  readonly body: Statement;
}

/** One after another, so that a long chain is not deep. */
function firstOf(unit: Unit, arms: readonly Arm[], otherwise: Statement | undefined): void {
  unit.region("block", (done) => {
    for (const { condition, body } of arms) {
      unit.scoped(() =>
        unit.when(condition(), () => {
          unit.statement(body);
          unit.leave(done);
        }),
      );
    }
    if (otherwise) unit.statement(otherwise);
  });
}

function ifChain(unit: Unit, { arms, otherwise }: If): void {
  const [only] = arms;
  if (only && arms.length === 1) {
    const { surely } = unit.truth(only.condition);
    return unit.when(
      surely,
      () => unit.statement(only.body),
      otherwise && (() => unit.statement(otherwise)),
    );
  }
  firstOf(
    unit,
    arms.map(({ condition, body }) => ({ condition: () => unit.truth(condition).surely, body })),
    otherwise,
  );
}

function caseStatement(unit: Unit, node: Case): void {
  const { match, arms, otherwise } = node;
  const subject = isVector(node.subject.type)
    ? kept(unit, unit.bits(node.subject))
    : unit.boxed(node.subject);
  if (subject.kind === "bits" && isTable(node, subject)) return jumpTable(unit, node, subject);
  const test = (label: SetMember): Word => {
    if (subject.kind === "bits") {
      if (match === "inside") return isMember(unit, subject, label).surely;
      return matches(unit, match, subject, labelBits(unit, label.value));
    }
    const { type } = node.subject;
    const isBetween = (value: Value, low: Value, high: Value): boolean =>
      applyBinary(">=", value, low, type, type) === 1n &&
      applyBinary("<=", value, high, type, type) === 1n;
    if (label.high)
      return unit.hostWord(isBetween, subject, unit.boxed(label.value), unit.boxed(label.high));
    return unit.hostWord(
      (p: Value, q: Value) => matchesLabel(p, q, "case"),
      subject,
      unit.boxed(label.value),
    );
  };
  firstOf(
    unit,
    arms.map(({ labels, body }) => ({ condition: () => w.anyOf(labels.map(test)), body })),
    otherwise,
  );
}

/** Whether the labels are plain numbers, so that a subject with an x matches none. */
function isTable({ match, arms }: Case, subject: Bits): boolean {
  if (subject.width > 32 || typeof laneOf(subject, 0).a === "number") return false;
  if ((match === "casex" || match === "casez") && unknownIn(subject) !== 0) return false;
  return arms.every(({ labels }) =>
    labels.every(
      ({ value, high }) => !high && value.kind === "constant" && typeof value.value === "bigint",
    ),
  );
}

function jumpTable(unit: Unit, node: Case, subject: Bits): void {
  const { arms, otherwise } = node;
  const found = lookUp(unit, node, subject);
  if (found) {
    const { target, nonblocking } = found.assignment;
    const give = (): void => write(unit, target, found.value, nonblocking ? "nonblocking" : "now");
    return unit.when(found.matches, give, otherwise && (() => unit.statement(otherwise)));
  }
  const taken = new Set<number>();
  const table = arms.map(({ labels, body }): SwitchArm => {
    const numbers = labels.map(({ value }) => laneOf(labelBits(unit, value), 0).a as number);
    const values = numbers.filter((value) => !taken.has(value) && taken.add(value));
    return { values, body: unit.collect(() => unit.statement(body)) };
  });
  let unmatched = -1;
  while (taken.has(unmatched)) unmatched--;
  const { a, b } = laneOf(subject, 0);
  unit.emit({
    kind: "switch",
    value: unit.share(w.select(b, unmatched, a)),
    arms: table.filter(({ values }) => values.length > 0),
    otherwise: unit.collect(() => otherwise && unit.statement(otherwise)),
  });
}

/**
 * Counts a turn of a loop. One that counts its own turns gets more slack, so that an endless loop
 * around it takes the blame.
 */
export function burnFuel(unit: Unit, { place }: { place: number }, counts: boolean): void {
  const { program } = unit;
  const fuel = w.load(Register.fuel);
  unit.store(fuel, w.subtract(fuel, 1));
  const isOut = w.belowSigned(fuel, counts ? -(program.scheduler.fuel >> 2) : 0);
  unit.when(isOut, () => unit.host(program.endlessLoop, place));
}

function turn(unit: Unit, whole: Region, body: () => void): void {
  unit.region("block", (region) => {
    unit.loops.push({ whole, turn: region });
    body();
    unit.loops.pop();
  });
}

function loop(unit: Unit, node: Loop): void {
  const { condition, bodyFirst, body, step } = node;
  unit.region("loop", (whole) => {
    const test = (): void =>
      unit.scoped(() => condition && unit.leave(whole, w.isZero(unit.truth(condition).surely)));
    if (!bodyFirst) test();
    turn(unit, whole, () => unit.statement(body));
    for (const statement of step) unit.statement(statement);
    if (bodyFirst) test();
    burnFuel(unit, node, step.length > 0);
  });
}

export type Repeater = typeof repeat;

function repeat(unit: Unit, node: Pick<Repeat, "count" | "place">, body: () => void): void {
  const { width, signed } = node.count.type as IntegralType;
  const count = kept(unit, unit.bits(node.count));
  const negative = signed ? w.shiftRight(laneOf(count, (width - 1) >> 5).a, (width - 1) & 31) : 0;
  const never = unit.share(w.or(unknownIn(count), negative));
  // The count has 64 bits.
  const [low, high] = [0, 1].map((index) =>
    unit.variable(w.select(never, 0, laneOf(count, index).a)),
  );
  if (!low || !high) return;
  unit.region("loop", (whole) => {
    unit.leave(whole, w.isZero(w.or(low, high)));
    if (width > 32) unit.set(high, w.subtract(high, w.isZero(low)));
    unit.set(low, w.subtract(low, 1));
    turn(unit, whole, body);
    burnFuel(unit, node, true);
  });
}
