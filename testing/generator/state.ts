import { bitLength, type NetId, type RegisterCell, type Trigger } from "@lateen/netlist";
import { decisionTree } from "./logic";
import { BIT, type Pool } from "./pool";

/** The nets of a scope that are free of glitches, and so fit to act without a clock. */
export interface Timing {
  readonly clocks: NetId[];
  readonly resets: NetId[];
  /** Opens latches. */
  readonly gate: NetId;
  /** Gates clocks. */
  readonly run: NetId;
}

/** State is made in two halves: its outputs before the logic, and its inputs after. */
export type Finish = () => void;

function trigger({ random }: Pool, timing: Timing): Trigger {
  return { clock: random.pick(timing.clocks), edge: random.chance(0.8) ? "rising" : "falling" };
}

/** A divided, inverted or gated clock. */
export function deriveClock(pool: Pool, timing: Timing, mayRace: boolean): void {
  const { builder, random, scope } = pool;
  const source = trigger(pool, timing);
  const style = random.pick(["divided", "divided", "inverted", "gated", "latched"] as const);
  if (style === "divided") {
    const out = pool.declare(BIT, "divided");
    const data = pool.drive(BIT, { kind: "not", a: out });
    builder.cell({ kind: "register", scope, out, data, init: random.bits(1), ...source });
    timing.clocks.push(out);
    if (random.chance(0.2)) timing.resets.push(out);
  } else if (style === "inverted") {
    timing.clocks.push(pool.drive(BIT, { kind: "not", a: source.clock }));
  } else {
    let b = mayRace ? pool.condition() : timing.run;
    // A bare gate on a clock that the same input may gate already would glitch.
    if (style === "latched" || !mayRace) {
      const enable = pool.drive(BIT, { kind: "not", a: source.clock });
      b = pool.drive(BIT, { kind: "latch", enable, data: b, init: 0n });
    }
    timing.clocks.push(pool.drive(BIT, { kind: "and", a: source.clock, b }));
  }
}

export function addRegister(pool: Pool, timing: Timing, mayRace: boolean): Finish {
  const { builder, random, scope } = pool;
  const word = pool.word();
  // Chosen before the register joins the pool, so that it cannot load or reset itself for ever.
  const asyncReset = mayRace && random.chance(0.3) ? pool.condition() : random.pick(timing.resets);
  const load =
    mayRace && random.chance(0.15)
      ? { signal: pool.condition(), value: pool.take() }
      : random.chance(0.05)
        ? { signal: timing.gate, value: pool.constant(word) }
        : undefined;
  const out = pool.offer(pool.declare(word, "r"));
  return () => {
    const async = random.chance(0.35);
    const signal = async
      ? asyncReset
      : random.chance(0.7)
        ? random.pick(timing.resets)
        : pool.condition();
    const reset = { signal, async, activeLow: random.chance(0.2), value: random.bits(word.width) };
    // Verilog misses a load that outlasts an asynchronous reset.
    const mayReset = mayRace || !load || !async;
    const cell: RegisterCell = {
      kind: "register",
      scope,
      out,
      ...trigger(pool, timing),
      data: random.chance(0.5) ? pool.take() : decisionTree(pool, word, out, random.int(1, 3)),
      init: random.bits(word.width),
      enable: random.chance(0.3) ? pool.condition() : undefined,
      reset: mayReset && random.chance(0.6) ? reset : undefined,
      load,
    };
    builder.cell(cell);
  };
}

export function addLatch(pool: Pool, timing: Timing, mayRace: boolean): void {
  const word = pool.word();
  const enable = mayRace ? pool.condition() : timing.gate;
  const init = pool.random.bits(word.width);
  pool.offer(pool.drive(word, { kind: "latch", enable, data: pool.take(), init }));
}

export function addMemory(pool: Pool, timing: Timing, mayRace: boolean): Finish {
  const { builder, random, scope } = pool;
  const word = pool.word();
  const depth = random.pick([1, 2, 3, 4, 5, 8, 11, 16]);
  const init = random.several(0, depth, () => random.bits(word.width));
  const memory = builder.memory({ ...word, scope, name: pool.name("mem"), depth, init });
  const exact = Math.max(1, bitLength(BigInt(depth - 1)));
  const address = (): NetId =>
    pool.takeBits(random.chance(0.7) ? exact : random.pick([1, exact + 1, 33, 65]));
  random.several(1, 2, () =>
    pool.offer(pool.drive(word, { kind: "memoryRead", memory, address: address() })),
  );
  return () => {
    const shared = trigger(pool, timing);
    const divisors = [1, 1, 2, 3, 4, 8, word.width].filter((n) => n <= 9 && word.width % n === 0);
    random.several(0, 3, () =>
      builder.cell({
        kind: "memoryWrite",
        scope,
        memory,
        // Verilog does not say which of two clocks that rise together writes last.
        ...(mayRace && random.chance(0.5) ? trigger(pool, timing) : shared),
        address: address(),
        data: pool.take(),
        enable: pool.takeBits(random.pick(divisors)),
      }),
    );
  };
}
