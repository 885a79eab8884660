// Statements that wait, and those that start and stop threads.
import { INT, applyBinary, knownOnes, numberOf } from "@lateen/verilog";
import type {
  Assign,
  Disable,
  EventTerm,
  Expression,
  Fork,
  ForkControl,
  Place,
  Timing,
  Trigger,
  Type,
  Value,
  Vector,
} from "@lateen/verilog";
import type { Box, Word } from "../code/code";
import * as w from "../code/words";
import type { Hierarchy, LiveInstance } from "../model/hierarchy";
import { Edge, EVERY_BIT, type BitRange, type Signal } from "../model/signal";
import { plainVariable } from "../model/spans";
import type { Thread } from "../runtime/threads";
import { knownWord, laneOf } from "./bits";
import { boxedList, constantBox, keptResult, toBox, type Result } from "./boxes";
import { matches } from "./logic";
import { edgesBetween } from "./notices";
import type { Repeater } from "./statements";
import type { Unit } from "./unit";
import { targetReference, write, writeReference } from "./writes";

/** Something that a wait ends on. */
export interface Watch extends BitRange {
  readonly signal: Signal;
  readonly edges: number;
}

export function edgesOf({ edge }: EventTerm): number {
  return edge
    ? { posedge: Edge.rising, negedge: Edge.falling, edge: Edge.rising | Edge.falling }[edge]
    : Edge.any;
}

/** The number of ticks in a delay. It is in a box unless it is a constant that fits a word. */
export function ticksOf(unit: Unit, amount: Expression): Box | number {
  const convert = tickConverter(unit, amount.type);
  if (amount.kind !== "constant") return unit.hostBox(convert, unit.boxed(amount));
  const ticks = convert(amount.value);
  return ticks < 2 ** 31 ? ticks : constantBox(unit, ticks);
}

export function tickConverter(unit: Unit, type: Type): (amount: Value) => number {
  const { unit: timeUnit, precision } = unit.at.body.timescale;
  const [steps, ticks] = [
    10 ** (timeUnit - precision),
    10 ** (precision - unit.program.design.precision),
  ];
  // A negative delay is a huge one.
  const unsigned = (count: number): number => (count < 0 ? 2 ** 64 + count : count) || 0;
  if (type.kind !== "integral")
    return (amount) => unsigned(Math.round((amount as number) * steps)) * ticks;
  return (amount) =>
    typeof amount === "bigint" ? unsigned(Number(numberOf(amount, type))) * steps * ticks : 0;
}

function suspendAt(unit: Unit, site: number): void {
  unit.host(unit.program.waitAt, site);
  unit.emit({ kind: "suspend" });
}

/** A wait for any change in what `compile` reads. `compile` gets the way to emit that wait. */
function onAnyChange(unit: Unit, compile: (suspend: () => void) => void): void {
  const { program } = unit;
  const site = program.newSite();
  const reads = unit.readsOf(() => compile(() => suspendAt(unit, site)));
  for (const read of reads) {
    program.referenced.watch(read, (watch) => program.watch(site, { ...watch, edges: Edge.any }));
    if (!("automatic" in read)) continue;
    const earlier = program.wakers.get(read.automatic);
    program.wakers.set(read.automatic, () => {
      earlier?.();
      program.scheduler.wake(site);
    });
  }
}

export function waitFor(unit: Unit, timing: Timing, then: () => void = () => {}): void {
  if (timing.kind === "anyChange") {
    return onAnyChange(unit, (suspend) => {
      suspend();
      then();
    });
  }
  if (timing.kind === "events") unit.scoped(() => waitForEvents(unit, timing.events));
  else {
    unit.host(unit.program.sleep, ticksOf(unit, timing.amount));
    unit.emit({ kind: "suspend" });
  }
  const { clock } = unit;
  if (timing.kind === "events") unit.clock ??= timing;
  then();
  unit.clock = clock;
}

/** Nothing, unless the event is a change or an edge of a whole static variable. */
export function plainWatch(
  hierarchy: Hierarchy,
  at: LiveInstance,
  term: EventTerm,
): Watch | undefined {
  const variable = plainVariable(term.expression);
  if (!variable || variable.variable.automatic) return undefined;
  return { ...EVERY_BIT, signal: hierarchy.signal(at, variable), edges: edgesOf(term) };
}

function waitForEvents(unit: Unit, terms: readonly EventTerm[]): void {
  const watches = terms.map((term) => plainWatch(unit.program.hierarchy, unit.at, term));
  const guard = terms.length === 1 ? terms[0]?.iff : undefined;
  if (watches.every((watch) => watch !== undefined) && terms.every(({ iff }) => iff === guard)) {
    const site = unit.program.siteFor(watches);
    if (!guard) return suspendAt(unit, site);
    return unit.region("loop", (loop) => {
      suspendAt(unit, site);
      unit.leave(loop, unit.truth(guard).surely);
    });
  }
  onAnyChange(unit, (suspend) =>
    unit.region("loop", (loop) => {
      const olds = terms.map(({ expression }) => keptResult(unit, unit.evaluate(expression)));
      suspend();
      terms.forEach((term, index) => {
        const happened = hasHappened(unit, term, olds[index] as Result);
        unit.when(happened, () => unit.leave(loop, term.iff ? unit.truth(term.iff).surely : 1));
      });
    }),
  );
}

function hasHappened(unit: Unit, term: EventTerm, old: Result): Word {
  const { expression } = term;
  const { type } = expression;
  if (old.kind === "box") {
    const differs = (p: Value, q: Value): boolean => applyBinary("!==", p, q, type, type) === 1n;
    return unit.hostWord(differs, old, unit.boxed(expression));
  }
  const now = keptResult(unit, unit.evaluate(expression)) as typeof old;
  if (term.edge) return w.and(edgesBetween(laneOf(old, 0), laneOf(now, 0)), edgesOf(term));
  return w.isZero(matches(unit, "case", old, now));
}

export function waitUntil(unit: Unit, condition: Expression): void {
  onAnyChange(unit, (suspend) =>
    unit.region("loop", (loop) => {
      unit.leave(loop, unit.truth(condition).surely);
      suspend();
    }),
  );
}

/** A box with the steps of a new thread, which shares the automatic variables and gets `given`. */
export function newThread(
  unit: Unit,
  place: Place,
  given: Box[],
  compile: (branch: Unit, given: Box[]) => void,
): Box {
  const { program } = unit;
  const branch = program.newUnit(unit.at, { suspends: true, place, entry: true });
  const cells = [...unit.automatics].filter(
    (entry): entry is [(typeof entry)[0], Box] => entry[1].kind === "box",
  );
  for (const [variable] of cells) branch.automatics.set(variable, branch.box());
  branch.routine.parameters = cells.length + given.length;
  branch.sharesAutomatics = true;
  compile(
    branch,
    given.map(() => branch.box()),
  );
  for (const read of branch.reads) unit.reads.push(read);
  const start = (...boxes: unknown[]): Thread["steps"] =>
    program.linked.coroutine(branch.routine)(...boxes);
  return unit.hostBox(start, ...cells.map(([, box]) => box), ...given);
}

export function fork(unit: Unit, { branches, join, place }: Fork): void {
  const { threads } = unit.program.scheduler;
  const needed = Math.min({ all: Infinity, any: 1, none: 0 }[join], branches.length);
  const list = boxedList(unit, branches, (body) =>
    newThread(unit, body.place, [], (branch) => branch.statement(body)),
  );
  unit.host((steps: Thread["steps"][]) => threads.fork(steps, needed, place), list);
  if (needed > 0) unit.emit({ kind: "suspend" });
}

export function controlForks(unit: Unit, { kind }: ForkControl): void {
  const { threads } = unit.program.scheduler;
  if (kind === "disableFork")
    unit.host(() => threads.current && threads.endChildren(threads.current));
  else
    unit.when(
      unit.hostWord(() => threads.waitForChildren()),
      () => unit.emit({ kind: "suspend" }),
    );
}

export function disable(unit: Unit, { scope, route }: Disable): void {
  const { program } = unit;
  const around = route ? undefined : unit.blocks.get(scope);
  if (around && !(unit.routine.suspends && program.survey.disabledFromAfar.has(scope)))
    return unit.leave(around);
  const block = program.disablable(program.hierarchy.follow(unit.at, route), scope);
  unit.host(() => program.scheduler.threads.disable(block));
}

/** An assignment with a delay or an event between reading its value and writing it. */
export function assignAfter(unit: Unit, node: Assign, repeat: Repeater): void {
  const { target, place } = node;
  const timing = node.timing as Timing;
  const value = keptResult(unit, unit.evaluate(node.value));
  const wait = (waiter: Unit): void => {
    const once = (): void =>
      waitFor(waiter, timing, () => timing.kind === "anyChange" && waiter.evaluate(node.value));
    if (node.repeat) repeat(waiter, { count: node.repeat, place }, once);
    else once();
  };
  if (!node.nonblocking) {
    wait(unit);
    write(unit, target, value);
  } else if (timing.kind === "delay")
    write(unit, target, value, ticksOf(unit, timing.amount) || "nonblocking");
  else {
    inBackground(
      unit,
      place,
      [targetReference(unit, target, true), toBox(unit, value)],
      (branch, [to, boxed]) => {
        wait(branch);
        writeReference(branch, to as Box, boxed as Box, "nonblocking");
      },
    );
  }
}

/** Starts a thread that is nobody's child, and runs it up to its first wait. */
export function inBackground(
  unit: Unit,
  place: Place,
  given: Box[],
  compile: (branch: Unit, given: Box[]) => void,
): void {
  const { threads } = unit.program.scheduler;
  unit.host(
    (steps: Thread["steps"]) => threads.startNow(steps, place),
    newThread(unit, place, given, compile),
  );
}

export function trigger(unit: Unit, { event, nonblocking, timing, place }: Trigger): void {
  if (!nonblocking) {
    const { length } = unit.reads;
    const count = laneOf(unit.bits(event), 0).a;
    // Counting is no reason to run again.
    unit.reads.length = length;
    return write(unit, event, knownWord(INT.width, w.add(count, 1)));
  }
  const { scheduler } = unit.program;
  inBackground(unit, place, [targetReference(unit, event, true)], (branch, [reference]) => {
    if (timing) waitFor(branch, timing);
    const count = (to: { get(): Value; set(value: Value): void }): void =>
      scheduler.actAfter(0, () => to.set(BigInt.asUintN(32, knownOnes(to.get() as Vector) + 1n)));
    branch.host(count, reference as Box);
  });
}
