// Immediate and concurrent assertions, and the functions that look at earlier clock ticks.
import type {
  ConcurrentAssertion,
  EventControl,
  Expression,
  ImmediateAssertion,
  Statement,
  SystemCall,
} from "@lateen/verilog";
import type { Word } from "../code/code";
import { and, isZero, load, or, subtract, xor } from "../code/words";
import { indexNumber } from "../runtime/references";
import { PropertyChecker } from "../runtime/properties";
import { knownWord, laneOf, type Bits } from "./bits";
import { keptResult, type Result } from "./boxes";
import { matches } from "./logic";
import { inBackground } from "./timing";
import type { Unit } from "./unit";
import { assign, write } from "./writes";

type Assertion = ImmediateAssertion | ConcurrentAssertion;

function runAction(unit: Unit, action: Statement | undefined): void {
  if (!action) return;
  if (unit.routine.suspends || !unit.program.survey.suspends(action)) unit.statement(action);
  else inBackground(unit, action.place, [], (branch) => branch.statement(action));
}

function fail(unit: Unit, node: Assertion): void {
  if (node.fail || node.flavor === "cover") return runAction(unit, node.fail);
  const { system } = unit.program;
  const { at } = unit;
  unit.host(() => system.complain("error", "", at, node));
}

/** Unless `$assertoff` has been called. */
function ifChecking(unit: Unit, check: () => void): void {
  unit.when(isZero(load(unit.program.system.assertionsOff)), check);
}

const Outcome = { none: 0, passed: 1, failed: 2 };

export function checkNow(unit: Unit, node: ImmediateAssertion): void {
  const holds = unit.keep(unit.truth(node.condition).surely);
  if (!node.deferred || unit.automatics.size > 0) {
    return ifChecking(unit, () =>
      unit.when(
        holds,
        () => runAction(unit, node.pass),
        () => fail(unit, node),
      ),
    );
  }
  // Only the last outcome in a time step counts, so that a glitch is no failure.
  const { program } = unit;
  const outcome = load(program.memory.allocate(1));
  const reporter = program.newUnit(unit.at, { place: node.place, entry: true });
  const last = reporter.keep(outcome);
  reporter.store(outcome, Outcome.none);
  reporter.when(and(last, Outcome.passed), () => runAction(reporter, node.pass));
  reporter.when(and(last, Outcome.failed), () => fail(reporter, node));
  if (unit.reaction) unit.collect(() => unit.store(outcome, Outcome.none), unit.prologue);
  ifChecking(unit, () => {
    unit.store(outcome, subtract(Outcome.failed, holds));
    unit.host(
      () => void program.scheduler.reactive.push(program.linked.function(reporter.routine)),
    );
  });
}

/** An attempt begins at every tick if it is `always` on, and else when the statement is reached. */
export function checkConcurrently(unit: Unit, node: ConcurrentAssertion, always: boolean): void {
  const { program, at } = unit;
  const { disable, place } = node;
  const clock = node.clock ?? unit.clock;
  const checker = new PropertyChecker(node.property, (construct) => unit.cannot(construct, node));
  const begins = load(program.memory.allocate(1));
  if (!always) unit.store(begins, 1);
  const tick = (ticker: Unit): void => {
    ticker.clock = clock;
    const values = program.memory.allocate(checker.conditions.length);
    checker.conditions.forEach((condition, index) => {
      const holds = (): void => ticker.store(load(values + index), ticker.truth(condition).surely);
      ticker.scoped(() => (clock ? ticker.sample(holds) : holds()));
    });
    const enabled = disable ? isZero(ticker.truth(disable).surely) : 1;
    ticker.when(enabled, () => {
      const step = (begin: number, off: number): void =>
        checker.tick(program.memory.words, values, begin !== 0 && off === 0);
      ticker.host(step, always ? 1 : begins, load(program.system.assertionsOff));
      ticker.region("loop", (loop) => {
        const outcome = ticker.hostWord(() => checker.nextOutcome());
        ticker.leave(loop, isZero(outcome));
        ticker.when(
          subtract(outcome, Outcome.passed),
          () => fail(ticker, node),
          () => runAction(ticker, node.pass),
        );
      });
    });
    ticker.store(begins, 0);
  };
  if (clock) program.addTriggered(at, clock, tick, { last: true });
  else program.addLogic(at, place, tick);
  if (disable) {
    program.addLogic(at, place, (watcher) =>
      watcher.when(watcher.truth(disable).surely, () => watcher.host(() => checker.abandon())),
    );
  }
}

export const SAMPLED_FUNCTIONS: readonly string[] = [
  "$sampled",
  "$past",
  "$rose",
  "$fell",
  "$stable",
  "$changed",
];

export function sampledFunction(unit: Unit, node: SystemCall): Result {
  const { name } = node;
  const [operand, count, gate] = node.args.map((arg) => (arg.kind === "omitted" ? undefined : arg));
  const clock = node.clock ?? unit.clock;
  if (!operand) throw unit.misused(node, "a value");
  const present = (): Result => unit.sample(() => keptResult(unit, unit.evaluate(operand)));
  if (name === "$sampled") return present();
  if (!clock) throw unit.misused(node, "a clock");
  const ticks = count?.kind === "constant" ? indexNumber(count.value, count.type) : 1;
  const past = unit.sample(() => unit.evaluate(delayed(unit, operand, clock, ticks, gate)), false);
  if (name === "$past") return past;
  const [before, now] = [past, present()] as [Bits, Bits];
  if (before.kind !== "bits") throw unit.cannot(`${name} of a value that is not a vector`, node);
  if (name === "$stable" || name === "$changed") {
    const same = matches(unit, "case", before, now);
    return knownWord(1, name === "$stable" ? same : isZero(same));
  }
  const is = (bits: Bits): Word => {
    const { a, b } = laneOf(bits, 0);
    return isZero(and(name === "$rose" ? or(xor(a, 1), b) : or(a, b), 1));
  };
  return knownWord(1, and(is(now), isZero(is(before))));
}

/** The last of a chain of registers behind `operand`. */
function delayed(
  unit: Unit,
  operand: Expression,
  clock: EventControl,
  ticks: number,
  gate?: Expression,
): Expression {
  const { program, at } = unit;
  const stages = Array.from({ length: ticks }, () => program.hide(at, operand.type, operand.place));
  program.addTriggered(at, clock, (shifter) => {
    shifter.clock = clock;
    shifter.when(gate ? shifter.sample(() => shifter.truth(gate).surely) : 1, () => {
      stages.forEach((stage, index) => {
        const earlier = stages[index - 1];
        if (earlier) assign(shifter, stage, earlier, "nonblocking");
        else
          write(
            shifter,
            stage,
            shifter.sample(() => shifter.evaluate(operand)),
            "nonblocking",
          );
      });
    });
  });
  return stages.at(-1) ?? operand;
}
