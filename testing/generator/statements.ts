import { cat, type Module, type Value, type ValueLike } from "@lateen/hdl-core";
import type { Random } from "../random";
import { randomPattern, wrap, type Expressions, type Twin, type Values } from "./twins";

/** What a statement means: it reads the values of `now` and assigns in `next`. */
export type Effect = (now: Values, next: Values) => void;

export interface Writer {
  readonly m: Module;
  readonly random: Random;
  readonly expressions: Expressions;
}

interface Target {
  readonly value: Value;
  readonly width: number;
  store(number: bigint, now: Values, next: Values): void;
}

function part(
  signal: Twin,
  value: Value,
  width: number,
  offsetIn: (now: Values) => bigint,
): Target {
  const store: Target["store"] = (number, now, next) => {
    const offset = offsetIn(now);
    const mask = ((1n << BigInt(width)) - 1n) << offset;
    next.set(signal, wrap((signal.read(next) & ~mask) | ((number << offset) & mask), signal));
  };
  return { value, width, store };
}

function slice(random: Random, signal: Twin): Target {
  const from = random.int(0, signal.width - 1);
  const width = random.int(1, signal.width - from);
  return part(signal, signal.value.slice(from, from + width), width, () => BigInt(from));
}

/** A whole signal, a slice, a part chosen by a value, or slices of two signals side by side. */
function randomTarget({ random, expressions }: Writer, signals: readonly Twin[]): Target {
  const [signal = random.pick(signals), other] = random.shuffled(signals);
  if (random.chance(0.5)) return part(signal, signal.value, signal.width, () => 0n);
  if (random.chance(0.4)) return slice(random, signal);
  if (other && random.chance(0.4)) {
    const [low, high] = [slice(random, signal), slice(random, other)];
    const store: Target["store"] = (number, now, next) => {
      low.store(number, now, next);
      high.store(number >> BigInt(low.width), now, next);
    };
    return { value: cat(low.value, high.value), width: low.width + high.width, store };
  }
  const [index, width] = [expressions.narrow(random.int(1, 5)), random.int(1, 9)];
  if (random.chance(0.5))
    return part(signal, signal.value.bitSelect(index.value, width), width, index.read);
  return part(
    signal,
    signal.value.wordSelect(index.value, width),
    width,
    (now) => index.read(now) * BigInt(width),
  );
}

/** An assignment to some of `signals`: combinational, or at the edge of `domain`. */
export function assignment(writer: Writer, signals: readonly Twin[], domain?: string): Effect {
  const target = randomTarget(writer, signals);
  const source = writer.expressions.any(2);
  const value: ValueLike = source.value;
  if (domain === undefined) writer.m.comb(target.value, value);
  else writer.m.sync(target.value, value, domain);
  return (now, next) => target.store(source.read(now), now, next);
}

/** A few statements from `leaf`, some of them inside `if` and `switch`. */
export function statements(writer: Writer, leaf: () => Effect, depth: number): Effect {
  const effects = writer.random.several(1, 2, () =>
    depth > 0 && writer.random.chance(0.6) ? choice(writer, leaf, depth) : leaf(),
  );
  return (now, next) => effects.forEach((effect) => effect(now, next));
}

function choice(writer: Writer, leaf: () => Effect, depth: number): Effect {
  const { m, random, expressions } = writer;
  const branches: { test(now: Values): boolean; effect: Effect }[] = [];
  const body = (test: (now: Values) => boolean) => (): void => {
    branches.push({ test, effect: statements(writer, leaf, depth - 1) });
  };
  if (random.chance(0.6)) {
    const branch = (): [Value, () => void] => {
      const condition = expressions.condition();
      return [condition.value, body((now) => condition.read(now) !== 0n)];
    };
    let chain = m.if(...branch());
    if (random.chance(0.3)) chain = chain.elif(...branch());
    if (random.chance(0.4)) chain.else(body(() => true));
  } else {
    const subject = expressions.narrow(3);
    let chain = m.switch(subject.value);
    for (const { pattern, test } of random.several(1, 3, () => randomPattern(random, subject))) {
      chain = chain.case(pattern, body(test));
    }
    if (random.chance(0.5)) chain.default(body(() => true));
  }
  return (now, next) => branches.find(({ test }) => test(now))?.effect(now, next);
}
