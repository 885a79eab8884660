import { cat, range, shapeOf } from "@lateen/hdl-core";
import type { Data, Module, Value } from "@lateen/hdl-core";
import { checkOptions } from "../options";
import { transfers, type Stream } from "../streams/stream";

/**
 * Describes a library component's own properties. They hold for any surroundings, so they are left
 * out of the proof of a design that merely uses it.
 */
export function whenProvedAlone(m: Module, body: () => void): void {
  m.formal(({ isTop }) => isTop && body());
}

export function isProvedAlone(m: Module): boolean {
  let isAlone = false;
  whenProvedAlone(m, () => (isAlone = true));
  return isAlone;
}

export function same(a: Data, b: Data): Value {
  return cat(a).eq(cat(b));
}

/** One bit: an item that was offered and not taken at the last edge is still offered, unchanged. */
export function keepsOffer<T extends Data>(m: Module, { valid, ready, data }: Stream<T>): Value {
  const wasStalled = m.signal(1);
  m.always(() => m.sync(wasStalled, valid.and(ready.not())));
  return wasStalled.implies(valid.and(m.stable(data)));
}

export interface QueueFacts<T> {
  /** The most items that it may hold. */
  readonly capacity: number;
  /** How many items the design believes it holds. With `itemAt`, induction closes in one step. */
  readonly level?: Value;
  /** Where the design keeps the item that has `ahead` others in front of it. */
  readonly itemAt?: (ahead: Value) => T;
  /** An item may wait this one extra cycle before it is offered. */
  readonly slowStart?: boolean;
}

/**
 * Asserts that every item that enters `input` leaves `output` once, unchanged and in order. It
 * follows one item of the proof's choosing, which therefore stands for all. Call it in `m.formal`.
 */
export function assertQueue<T extends Data>(
  m: Module,
  input: Stream<T>,
  output: Stream<T>,
  options: QueueFacts<T>,
): void {
  checkOptions(options, "queueFacts");
  const { capacity, level, itemAt, slowStart = false } = options;
  const [push, pop] = [transfers(input), transfers(output)];
  const inside = m.signal(range(capacity + 2));
  m.sync(inside, inside.add(push).sub(pop));
  m.assert(inside.le(capacity), "never holds more than it can");
  if (level) m.assert(level.eq(inside), "counts what went in and has not come out");
  m.assert(keepsOffer(m, output), "keeps offering an item until it is taken");
  const isDue = slowStart ? inside.gt(m.past(push)) : inside.any();
  m.assert(isDue.implies(output.valid), "offers what it holds");
  const passesThrough = push.and(same(output.data, input.data));
  m.assert(output.valid.implies(inside.any().or(passesThrough)), "invents no item");

  const follow = m.anyValue(1);
  const following = m.signal(1);
  const followed = m.signal(shapeOf(input.data));
  const ahead = m.signal(range(capacity + 1));
  m.if(following, () => {
    m.assert(ahead.lt(inside), "loses no item");
    if (itemAt) m.assert(same(itemAt(ahead), followed), "keeps each item in its place");
    m.if(ahead.eq(0).and(output.valid), () =>
      m.assert(same(output.data, followed), "items leave unchanged and in order"),
    );
    m.sync(ahead, ahead.sub(pop));
    m.if(ahead.eq(0).and(pop), () => m.sync(following, 0));
  }).elif(follow.and(push).and(inside.ge(pop)), () => {
    m.sync(following, 1);
    m.sync(followed, input.data);
    m.sync(ahead, inside.sub(pop));
  });
  m.cover(following.and(ahead.eq(0)).and(pop), "an item passes through");
}
