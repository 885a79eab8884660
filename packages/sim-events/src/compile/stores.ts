// Writing lanes of a signal, now or among the nonblocking assignments, and telling its listeners.
import type { Box, Word } from "../code/code";
import type { Emitter } from "../code/emitter";
import * as w from "../code/words";
import {
  Edge,
  EVERY_BIT,
  LANE_WORDS,
  type BitRange,
  type Reaction,
  type Signal,
} from "../model/signal";
import { Register } from "../runtime/memory";
import { loadBits, type Lane } from "./bits";
import { edgesBetween, perform, type Notice } from "./notices";
import type { Unit } from "./unit";

/** The bits to write in the lane that is `offset` words into a signal. */
export interface Piece extends Lane {
  readonly offset: Word;
  readonly mask: Word;
}

/** A number or a box is the ticks after which a nonblocking assignment takes effect. */
export type When = "now" | "nonblocking" | number | Box;

/** How a signal is written, over the whole design. */
export interface Usage {
  blocking: boolean;
  nonblocking: boolean;
  /** Some nonblocking assignment writes part of it. */
  partial: boolean;
  needsQueue: boolean;
  /** The ticks that its nonblocking assignments wait, if that is one constant. NaN if it is not. */
  delay?: number | undefined;
  /** Where the value lies that it will have once all those have happened. */
  latest?: number | undefined;
  /** Where its next value waits, and what makes that the value. */
  shadow?: { readonly address: number; readonly commit: Reaction } | undefined;
}

const MAX_INLINE_NOTICES = 8;
const MAX_BRANCHLESS_NOTICES = 2;
const MAX_REMEMBERED_LANES = 64;
const MAX_DEFERRED_LANES = 8;

export function store(
  unit: Unit,
  signal: Signal,
  range: BitRange,
  given: readonly Piece[],
  when: When,
): void {
  const pieces = signal.twoState
    ? given.map(({ offset, mask, a, b }) => ({ offset, mask, a: w.without(a, b), b: 0 }))
    : given;
  const usage = unit.program.usage(signal);
  if (when === "now") {
    usage.blocking ||= !unit.initialises;
    return unit.later(() => storeNow(unit, signal, range, pieces));
  }
  usage.nonblocking = true;
  usage.partial ||= pieces.length < signal.lanes || pieces.some(({ mask }) => mask !== -1);
  usage.needsQueue ||= when !== "nonblocking";
  const delay = when === "nonblocking" ? 0 : typeof when === "number" ? when : NaN;
  usage.delay = (usage.delay ?? delay) === delay ? delay : NaN;
  unit.later(() => storeLater(unit, signal, pieces, when));
}

function storeNow(unit: Unit, shown: Signal, range: BitRange, pieces: readonly Piece[]): void {
  const { program } = unit;
  const signal = shown.unforced ?? shown;
  const notices = unit.deferred.has(signal) ? [] : program.notices.of(signal, range, unit.reaction);
  const seesEdges = notices.some(({ edges }) => edges !== Edge.any);
  const isFixed = pieces.every(({ offset }) => typeof offset === "number");
  if (notices.length === 0) return storePlain(unit, signal.address, pieces, signal.twoState);
  if (
    notices.length > MAX_INLINE_NOTICES ||
    notices.some(({ kind }) => kind === "hook") ||
    (seesEdges && !isFixed)
  ) {
    for (const { offset, mask, a, b } of pieces) {
      unit.call(program.library.update, w.add(offset, signal.address), mask, a, b, signal.table);
    }
    return;
  }
  const olds = pieces.map(({ offset }) => laneAt(signal, offset));
  const differences = pieces.map(({ mask, a, b }, index) => {
    const old = olds[index] as Lane;
    return w.and(w.or(w.xor(old.a, a), w.xor(old.b, b)), mask);
  });
  const changed = unit.keep(w.anyOf(differences));
  const lowest = pieces.findIndex(({ offset }) => offset === 0);
  const before = seesEdges && olds[lowest];
  const old = before && { a: unit.keep(before.a), b: unit.keep(before.b) };
  storePlain(unit, signal.address, pieces, signal.twoState);
  tell(unit, notices, changed, () => (old ? edgesBetween(old, laneAt(signal, 0)) : Edge.any));
}

function tell(unit: Unit, notices: readonly Notice[], changed: Word, edges: () => Word): void {
  const simple = notices.every(
    ({ kind, edges: wanted }) => kind === "raise" && wanted === Edge.any,
  );
  if (simple && notices.length <= MAX_BRANCHLESS_NOTICES) {
    // Whether data changes is hard for a processor to predict.
    for (const { address, bits } of notices) unit.raise(address, w.select(changed, bits, 0));
    return;
  }
  unit.when(changed, () => {
    const happened = unit.share(edges());
    for (const [wanted, group] of unit.program.notices.byEdges(notices)) {
      unit.when(wanted & Edge.any ? 1 : w.and(happened, wanted), () => {
        for (const notice of group) perform(unit, unit.program.library, notice);
      });
    }
  });
}

function laneAt({ address, twoState }: Pick<Signal, "address" | "twoState">, offset: Word): Lane {
  return { a: w.load(offset, address), b: twoState ? 0 : w.load(offset, address + 1) };
}

function storePlain(
  out: Emitter,
  address: number,
  pieces: readonly Piece[],
  twoState: boolean,
): void {
  for (const { offset, mask, a, b } of pieces) {
    (twoState ? [a] : [a, b]).forEach((word, plane) => {
      const place = w.load(offset, address + plane);
      out.store(place, w.or(w.without(place, mask), word));
    });
  }
}

/**
 * Logic such as `y = 0; if (a) y = 1;` would set off its readers at every run. So a signal that it
 * may write several times is compared once, at its end.
 */
export function deferChanges(unit: Unit): void {
  const counts = new Map<Signal, number>();
  for (const { signal, nonblocking, repeats } of unit.writes) {
    if (nonblocking || !signal.vector || signal.unforced || signal.lanes > MAX_DEFERRED_LANES)
      continue;
    counts.set(signal, (counts.get(signal) ?? 0) + (repeats ? 2 : 1));
  }
  unit.withOwnLocals(() => {
    for (const [signal, count] of counts) if (count > 1) compareAtEnd(unit, signal);
  });
}

function compareAtEnd(unit: Unit, signal: Signal): void {
  const written = unit.writes.filter((write) => write.signal === signal);
  const range = {
    from: Math.min(...written.map(({ from }) => from)),
    to: Math.max(...written.map(({ to }) => to)),
  };
  const notices = unit.program.notices.of(signal, range, unit.reaction);
  if (notices.length === 0 || notices.some(({ kind }) => kind === "hook")) return;
  unit.deferred.add(signal);
  const { lanes } = loadBits(signal.address, 32 * signal.lanes, signal.twoState);
  let olds: Lane[] = [];
  unit.collect(
    () => (olds = lanes.map(({ a, b }) => ({ a: unit.keep(a), b: unit.keep(b) }))),
    unit.prologue,
  );
  const differences = lanes.map(({ a, b }, at) =>
    w.or(w.xor(a, olds[at]?.a ?? 0), w.xor(b, olds[at]?.b ?? 0)),
  );
  tell(unit, notices, unit.keep(w.anyOf(differences)), () =>
    edgesBetween(olds[0] as Lane, lanes[0] as Lane),
  );
}

/**
 * Whether the next value can simply wait beside the present one. That loses the order of several
 * assignments, which only something that sees a glitch could tell.
 */
export function canShadow(signal: Signal, usage: Usage): boolean {
  if (!usage.nonblocking || usage.needsQueue || signal.type.kind === "array") return false;
  if (usage.partial && (usage.blocking || signal.unforced || signal.driven.length > 0))
    return false;
  return signal.listeners.every((one) => one.kind === "reaction" && one.reaction.phase === "logic");
}

/** Whether its assignments happen in the order of their making, so that a repeat can be left out. */
export function canSkipRepeats(signal: Signal, { delay = NaN, blocking }: Usage): boolean {
  const isAlone = !blocking && !signal.unforced && signal.driven.length === 0;
  return delay >= 0 && isAlone && signal.lanes <= MAX_REMEMBERED_LANES;
}

function storeLater(
  unit: Unit,
  signal: Signal,
  pieces: readonly Piece[],
  when: Exclude<When, "now">,
): void {
  const { program } = unit;
  const { shadow, latest } = program.usage(signal);
  if (shadow) {
    storePlain(unit, shadow.address, pieces, signal.twoState);
    const { address, bit } = program.notices.placeOf(shadow.commit);
    unit.raise(address, bit);
    if (unit.routine.suspends) unit.store(w.load(Register.update), 1);
    else unit.announceUpdates();
    return;
  }
  const { address, table } = signal.unforced ?? signal;
  for (const piece of pieces) {
    const { offset, mask, a, b } = piece;
    const update = [w.add(offset, address), mask, a, b, table];
    const last =
      latest === undefined
        ? undefined
        : laneAt({ address: latest, twoState: signal.twoState }, offset);
    unit.when(last ? w.and(w.or(w.xor(last.a, a), w.xor(last.b, b)), mask) : 1, () => {
      if (latest !== undefined) storePlain(unit, latest, [piece], signal.twoState);
      if (when === "nonblocking") unit.call(program.library.enqueue, ...update);
      else if (typeof when === "number") unit.call(program.library.delay, ...update, when);
      else unit.host(program.updateAfter, when, ...update);
    });
  }
}

export function commitShadow(unit: Unit, signal: Signal, address: number): void {
  const { lanes } = loadBits(address, 32 * signal.lanes, signal.twoState);
  const pieces = lanes.map((lane, index) => ({ ...lane, offset: LANE_WORDS * index, mask: -1 }));
  storeNow(unit, signal, EVERY_BIT, pieces);
}
