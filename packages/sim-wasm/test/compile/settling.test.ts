import { DesignError, HISTORY_ATTRIBUTE } from "@lateen/netlist";
import { expect, test } from "vitest";
import { Random } from "../../../../testing/random";
import { SETTLED } from "../../src/compile/abi";
import { compileDesign } from "../../src/compile/compile";
import { Compiled } from "./harness";
import { controller, resting } from "./shapes";
import { sketch } from "./sketch";

function counter(s: ReturnType<typeof sketch>, clock: number, width: number, more = {}) {
  const count = s.net(width);
  s.drive(
    count,
    s.register(clock, s.make(width, { kind: "add", a: count, b: s.constant(1, 1) }), more),
  );
  return count;
}

test("two crossed gates hold a bit", () => {
  const s = sketch();
  const [set, reset, q] = [s.input(), s.input(), s.net()];
  const notQ = s.make(1, { kind: "not", a: s.make(1, { kind: "or", a: set, b: q }) });
  s.drive(q, { kind: "not", a: s.make(1, { kind: "or", a: reset, b: notQ }) });
  const design = new Compiled(s.builder.finish());
  const read = design.probe([q, notQ]);
  for (const [input, held] of [
    [set, [1n, 0n]],
    [reset, [0n, 1n]],
    [set, [1n, 0n]],
  ] as const) {
    expect([design.set(input, 1n), design.set(input, 0n)]).toEqual([SETTLED, SETTLED]);
    expect(read()).toEqual(held);
  }
});

test("a loop does not catch the passing values of a loop that feeds it", () => {
  const s = sketch();
  // `chain` settles to all ones or all zeros, one bit in each round.
  const [start, chain, caught] = [s.input(), s.net(8), s.net()];
  const low = s.make(7, { kind: "add", a: chain, b: s.constant(1, 0) });
  s.drive(chain, { kind: "concat", parts: [start, low] });
  const isMixed = s.make(1, {
    kind: "ne",
    a: s.make(1, { kind: "any", a: chain }),
    b: s.make(1, { kind: "all", a: chain }),
  });
  s.drive(caught, { kind: "or", a: caught, b: isMixed });
  const design = new Compiled(s.builder.finish());
  design.set(start, 1n);
  expect(design.probe([chain, caught])()).toEqual([255n, 0n]);
});

test("a latch that closes itself stays closed", () => {
  const s = sketch();
  const [data, q] = [s.input(), s.net()];
  s.drive(q, { kind: "latch", enable: s.make(1, { kind: "not", a: q }), data, init: 0n });
  const design = new Compiled(s.builder.finish());
  expect([design.set(data, 1n), design.set(data, 0n)]).toEqual([SETTLED, SETTLED]);
  expect(design.probe([q])()).toEqual([1n]);
});

test("a counter made of two latches counts once a cycle", () => {
  const s = sketch();
  const [clock, slave] = [s.input(), s.net(8)];
  const data = s.make(8, { kind: "add", a: slave, b: s.constant(1, 1) });
  const master = s.make(8, {
    kind: "latch",
    enable: s.make(1, { kind: "not", a: clock }),
    data,
    init: 0n,
  });
  s.drive(slave, { kind: "latch", enable: clock, data: master, init: 0n });
  const design = new Compiled(s.builder.finish());
  expect(design.exports.run(design.design.clocks.indexOf(clock), 2 * 37)).toBe(SETTLED);
  expect(design.probe([slave, master])()).toEqual([37n, 38n]);
});

test("an oscillation names the nets of its own loop only", () => {
  const s = sketch();
  const [enable, stable, ring] = [s.input(), s.net(), s.net()];
  s.drive(stable, { kind: "or", a: stable, b: enable });
  const inverse = s.make(1, { kind: "not", a: ring });
  s.drive(ring, { kind: "and", a: inverse, b: enable });
  const design = new Compiled(s.builder.finish());
  expect(design.powerUpStatus).toBe(SETTLED);
  expect(design.design.oscillations[design.set(enable, 1n) - 1]).toEqual([ring, inverse]);
  expect(design.set(enable, 0n)).toBe(SETTLED);
});

test("registers that keep clocking each other are an oscillation", () => {
  const s = sketch();
  const [start, a, b] = [s.input(), s.net(), s.net()];
  const clock = s.make(1, { kind: "xor", a: start, b: s.make(1, { kind: "xor", a, b }) });
  s.drive(a, s.register(clock, s.make(1, { kind: "not", a })));
  s.drive(b, s.register(clock, s.make(1, { kind: "not", a: b }), { edge: "falling" }));
  const design = new Compiled(s.builder.finish());
  expect(design.design.oscillations[design.exports.run(0, 10) - 1]).toEqual([clock]);
});

test("a counter that resets itself asynchronously counts modulo five", () => {
  const s = sketch();
  const [clock, signal] = [s.input(), s.net()];
  const count = counter(s, clock, 3, {
    reset: { signal, async: true, activeLow: false, value: 0n },
  });
  s.drive(signal, { kind: "eq", a: count, b: s.constant(3, 5) });
  const design = new Compiled(s.builder.finish());
  design.exports.run(0, 2 * 23);
  expect(design.probe([count])()).toEqual([3n]);
});

test("an active reset undoes a write to its register", () => {
  const s = sketch();
  const [clock, signal] = [s.input(), s.input()];
  const count = counter(s, clock, 8, {
    reset: { signal, async: true, activeLow: true, value: 9n },
  });
  const design = new Compiled(s.builder.finish());
  design.set(count, 77n);
  expect(design.probe([count])()).toEqual([9n]);
});

test("a ripple counter of forty clock domains borrows all the way", () => {
  const s = sketch();
  let clock = s.input();
  const bits = Array.from({ length: 40 }, () => (clock = counter(s, clock, 1)));
  const count = s.make(40, { kind: "concat", parts: bits });
  const design = new Compiled(s.builder.finish());
  design.exports.run(0, 2 * 1000);
  expect(design.probe([count])()).toEqual([2n ** 40n - 1000n]);
});

test("past 32 clock inputs, the others work through settle", () => {
  const s = sketch();
  const clocks = Array.from({ length: 34 }, () => s.input());
  const counts = clocks.map((clock) => counter(s, clock, 4));
  const design = new Compiled(s.builder.finish());
  expect(design.design.clocks).toEqual(clocks.slice(0, 32));
  design.exports.toggle(1 << 31);
  design.set(clocks[33]!, 1n);
  expect(design.probe(counts.slice(30))()).toEqual([0n, 1n, 0n, 1n]);
});

test("run stops at the edge whose event raises the halt flag", () => {
  const s = sketch();
  const clock = s.input();
  const count = counter(s, clock, 16);
  const condition = s.make(1, { kind: "ne", a: count, b: s.constant(16, 300) });
  const check = { flavor: "assert", condition, enable: s.constant(1, 1) } as const;
  const message = [{ net: count, as: "decimal" } as const];
  const cell = s.builder.cell({
    kind: "check",
    scope: 0,
    ...check,
    message,
    trigger: { clock, edge: "rising" },
  });
  const design = new Compiled(s.builder.finish());
  const { haltAddress, edgesAddress } = design.design;
  const edges = () => design.read({ address: edgesAddress, width: 32 });
  let edgesAtEvent = 0n;
  design.onEvent = () => {
    edgesAtEvent = edges();
    design.write({ address: haltAddress, width: 32 }, 1n);
  };
  design.exports.run(0, 10_000);
  expect([design.events, edgesAtEvent, edges()]).toEqual([[{ cell, values: [300n] }], 600n, 601n]);
});

test.each([controller, resting])("a copy of the state is a checkpoint (%#)", (make) => {
  const { netlist, steps } = make(5);
  const [original, restored] = [new Compiled(netlist), new Compiled(netlist)];
  const { base, stateBytes } = original.design;
  const random = new Random(1);
  const half = steps.length >> 1;
  for (const step of steps.slice(0, half)) original.apply(step, random, true);
  restored.bytes.set(original.bytes.subarray(base, base + stateBytes), base);
  const reads = [original, restored].map((design) => design.probe([...netlist.nets.keys()]));
  for (const step of steps.slice(half)) {
    for (const design of [original, restored]) design.apply(step, random, true);
    expect(reads[1]!()).toEqual(reads[0]!());
  }
});

test("random power-up leaves inputs, initialised rows and the past of properties alone", () => {
  const s = sketch();
  const clock = s.input();
  const count = counter(s, clock, 70);
  const latch = s.make(3, { kind: "latch", enable: clock, data: count, init: 0n });
  const past = s.builder.net({
    scope: 0,
    width: 4,
    signed: false,
    attributes: { [HISTORY_ATTRIBUTE]: true },
  });
  s.drive(past, s.register(clock, count));
  s.builder.memory({ scope: 0, name: "m", width: 5, signed: false, depth: 2, init: [3n] });
  const design = new Compiled(s.builder.finish());
  design.bytes.set(
    design.design.initialState(() => -1n),
    design.design.base,
  );
  design.exports.powerUp();
  expect(design.probe([clock, count, latch, past])()).toEqual([0n, 2n ** 70n - 1n, 7n, 0n]);
  const { address } = design.design.memories[0]!;
  expect([...design.bytes.subarray(address, address + 3)]).toEqual([3, 31, 0]);
});

test("a black box and an oversized memory are refused, with their place", () => {
  const src = { file: "top.ts", line: 4, column: 2 };
  const boxed = sketch().builder;
  boxed.cell({
    kind: "instance",
    scope: 0,
    name: "pll",
    module: "PLL",
    parameters: {},
    ports: [],
    src,
  });
  expect(() => compileDesign(boxed.finish(), { base: 0 })).toThrow(
    /^top.ts:4:2: pll .* PLL is a black box/,
  );
  const large = sketch().builder;
  large.memory({ scope: 0, name: "ram", width: 32, signed: false, depth: 2 ** 32, init: [], src });
  expect(() => compileDesign(large.finish(), { base: 0 })).toThrow(DesignError);
  expect(() => compileDesign(large.finish(), { base: 0 })).toThrow(
    /^top.ts:4:2: with ram, .* 512 MiB/,
  );
});
