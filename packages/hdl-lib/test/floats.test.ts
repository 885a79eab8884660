import { cat, component, elaborate, signed, unsigned } from "@lateen/hdl-core";
import { Simulator } from "@lateen/sim-wasm";
import { describe, expect, test } from "vitest";
import { asFunction, packed } from "../../../testing/floats/drive";
import * as ieee from "../../../testing/floats/exact";
import { randomFloat } from "../../../testing/floats/operands";
import { Random } from "../../../testing/random";
import * as lib from "../src";
import { PERIOD, simulate, upTo } from "./simulate";

const { MODES, exact, rounded } = ieee;
const { bfloat16, float16, float32, float64, floatFormat } = lib;
const byte = floatFormat(4, 3);
const COMBINATIONAL = { depth: 0 };
const nameOf = (format) => `e${format.exponentWidth}m${format.fractionWidth}`;

const OPERATIONS = {
  add: [lib.FloatAdd, 2, ([a, b], mode) => ieee.plus(a, b, mode)],
  subtract: [lib.FloatSubtract, 2, ([a, b], mode) => ieee.plus(a, ieee.negated(b), mode)],
  multiply: [lib.FloatMultiply, 2, ([a, b]) => ieee.times(a, b)],
  multiplyAdd: [lib.FloatMultiplyAdd, 3, ([a, b, c], mode) => ieee.plus(ieee.times(a, b), c, mode)],
  divide: [lib.FloatDivide, 2, ([a, b], _, format) => ieee.over(a, b, format)],
  squareRoot: [lib.FloatSquareRoot, 1, ([a], _, format) => ieee.root(a, format)],
};

function expected(name, format, operands, mode) {
  const numbers = operands.map((bits) => exact(bits, format));
  return rounded(OPERATIONS[name][2](numbers, mode, format), format, mode);
}

/** Runs a design on lists of fields, and fails at the first whose outcome is not as wanted. */
function agree(design, [inWidth, outWidth], cases, wanted) {
  const run = asFunction(design);
  for (const fields of cases) {
    const got = run(packed(inWidth, fields));
    const { result, flags } = wanted(fields);
    if (got === packed(outWidth, [result, BigInt(flags)])) continue;
    const outcome = {
      result: BigInt.asUintN(outWidth, got),
      flags: Number(got >> BigInt(outWidth)),
    };
    expect(outcome, fields.map((bits) => bits.toString(16)).join(" ")).toEqual({ result, flags });
  }
}

const withModes = (lists) =>
  lists.flatMap((list) => MODES.map((_, mode) => [...list, BigInt(mode)]));
const allOf = (width) => upTo(2 ** width).map((bits) => [BigInt(bits)]);

/**
 * Gives a design every input below its last field, which is `last`, and hashes the outputs in the
 * simulator, since a call for each of millions of cases would take minutes.
 */
function sweep(design, width) {
  const Sweep = component("sweep", (m) => {
    const [last, hash] = [m.input(3), m.output(32)];
    const operands = m.signal(width);
    const unit = m.add(design);
    m.comb(cat(unit.input.data), cat(operands, last));
    m.comb(cat(unit.input.valid, unit.output.ready), 3);
    m.sync(operands, operands.add(1));
    m.sync(hash, hash.mul(0x9e3779b1).slice(0, 32).add(cat(unit.output.data)));
    return { last, hash };
  });
  const simulator = new Simulator(Sweep(), { historyBytes: 1 << 22 });
  let [hash, next] = [0, 0];
  return (last, count, wanted) => {
    const first = next;
    for (; next < first + count; next++) {
      hash = (Math.imul(hash, 0x9e3779b1) + wanted(next % 2 ** width)) >>> 0;
    }
    simulator.set("last", last);
    simulator.step(count);
    expect(Number(simulator.get("hash")), `from ${first % 2 ** width} with ${last}`).toBe(hash);
  };
}

const asNumber = ({ result, flags }, width) => Number(result) + flags * 2 ** width;

describe.each([byte, floatFormat(2, 3), floatFormat(3, 1)].map((f) => [nameOf(f), f]))(
  "every case of %s",
  (_, format) => {
    const { width } = format;
    const numbers = allOf(width).map(([bits]) => exact(bits, format));
    const operand = (all, index) => numbers[(all >> (index * width)) % 2 ** width];

    test.each(["add", "subtract", "multiply", "divide", "squareRoot"])(
      "%s",
      { timeout: 120_000 },
      (name) => {
        const [Unit, arity, work] = OPERATIONS[name];
        const check = sweep(Unit(format, COMBINATIONAL), arity * width);
        MODES.forEach((mode, number) =>
          check(number, 2 ** (arity * width), (all) => {
            const result = work([operand(all, 0), operand(all, 1)], mode, format);
            return asNumber(rounded(result, format, mode), width);
          }),
        );
      },
    );

    test("multiplyAdd", { timeout: 300_000 }, () => {
      const check = sweep(lib.FloatMultiplyAdd(format, COMBINATIONAL), 3 * width);
      const distinct = new Map();
      const productAt = upTo(4 ** width).map((pair) => {
        const product = ieee.times(operand(pair, 0), operand(pair, 1));
        const key = [
          product.special,
          product.flags,
          product.negative,
          Number(product.count) * 2 ** product.power,
        ].join();
        if (!distinct.has(key)) distinct.set(key, { product, index: distinct.size });
        return distinct.get(key).index;
      });
      const products = [...distinct.values()];
      // Eight bits have 2^24 triples for each mode. Each addend has one mode here, unless asked.
      const rounds = width < 8 || process.env.LATEEN_EXHAUSTIVE ? MODES.length : 1;
      for (const round of upTo(rounds)) {
        numbers.forEach((c, index) => {
          const number = (round + index) % MODES.length;
          const outcomes = products.map(({ product }) =>
            asNumber(rounded(ieee.plus(product, c, MODES[number]), format, MODES[number]), width),
          );
          check(number, 4 ** width, (all) => outcomes[productAt[all % 4 ** width]]);
        });
      }
    });

    test("compare", () => {
      const check = sweep(lib.FloatCompare(format, COMBINATIONAL), 2 * width);
      for (const signaling of [0, 1]) {
        check(signaling, 4 ** width, (all) =>
          asNumber(ieee.order(operand(all, 0), operand(all, 1), signaling === 1), 2),
        );
      }
    });

    test("conversions", () => {
      const others = [
        byte,
        floatFormat(5, 2),
        floatFormat(2, 5),
        floatFormat(3, 4),
        floatFormat(5, 1),
      ];
      for (const to of [...others, float32]) {
        const design = lib.FloatConvert(format, to, COMBINATIONAL);
        agree(design, [width, to.width], withModes(allOf(width)), ([bits, mode]) =>
          rounded(exact(bits, format), to, MODES[mode]),
        );
      }
      for (const shape of [1, 2, 5, 9].flatMap((bits) => [signed(bits), unsigned(bits)])) {
        const toInteger = lib.FloatToInteger(format, shape, COMBINATIONAL);
        agree(toInteger, [width, shape.width], withModes(allOf(width)), ([bits, mode]) =>
          ieee.whole(exact(bits, format), shape, MODES[mode]),
        );
        const toFloat = lib.IntegerToFloat(shape, format, COMBINATIONAL);
        agree(toFloat, [shape.width, width], withModes(allOf(shape.width)), ([bits, mode]) => {
          const value = shape.signed ? BigInt.asIntN(shape.width, bits) : bits;
          return rounded(ieee.integer(value), format, MODES[mode]);
        });
      }
    });
  },
);

function randomOperands(random, format, arity) {
  const a = randomFloat(random, format);
  const b = randomFloat(random, format, a);
  const product = expected("multiply", format, [a, b], "towardZero").result;
  return [a, b, randomFloat(random, format, product)].slice(0, arity);
}

test.each(
  [float16, bfloat16, float32, float64, floatFormat(3, 12), floatFormat(12, 70)].map((f) => [
    nameOf(f),
    f,
  ]),
)("random cases of %s", (_, format) => {
  const random = new Random(format.width);
  for (const [name, [Unit, arity]] of Object.entries(OPERATIONS)) {
    const cases = withModes(upTo(300).map(() => randomOperands(random, format, arity)));
    agree(Unit(format, COMBINATIONAL), [format.width, format.width], cases, (fields) =>
      expected(name, format, fields.slice(0, -1), MODES[fields.at(-1)]),
    );
  }
});

describe.each(Object.keys(OPERATIONS))("%s as a stream", (name) => {
  const [Unit, arity] = OPERATIONS[name];
  const random = new Random(1);
  const cases = upTo(40).map((index) => [randomOperands(random, float16, arity), MODES[index % 5]]);
  const items = cases.map(([operands, rounding]) => ({
    ...Object.fromEntries(operands.map((bits, index) => ["abc"[index], bits])),
    rounding,
  }));
  const wanted = cases.map(([operands, mode]) => expected(name, float16, operands, mode));
  const loops = name === "divide" || name === "squareRoot";
  const iterative = loops ? [1, 2, 4, undefined].map((depth) => ({ depth, iterative: true })) : [];

  test.each([{}, { depth: 3 }, ...iterative])("keeps its results under stalls with %o", (options) =>
    simulate(Unit(float16, options), async (t, dut) => {
      lib.streamSource(t, dut.input, { stall: 0.3 }).push(items);
      const got = await lib.streamSink(t, dut.output, { stall: 0.4 }).take(items.length);
      const flagBits = (flags) =>
        Object.entries(ieee.FLAG).reduce((sum, [flag, bit]) => sum + Number(flags[flag]) * bit, 0);
      expect(got.map(({ result, flags }) => ({ result, flags: flagBits(flags) }))).toEqual(wanted);
    }),
  );

  test.each([1, 5, 30])("takes an item a cycle, and %i cycles for each", (depth) =>
    simulate(Unit(float16, { depth }), async (t, dut) => {
      const [source, sink] = [lib.streamSource(t, dut.input), lib.streamSink(t, dut.output)];
      source.push(items);
      const got = await sink.take(items.length);
      expect(got.map(({ result }) => result)).toEqual(wanted.map(({ result }) => result));
      expect(sink.times).toEqual(upTo(40).map((n) => source.times[0] + BigInt(n + depth) * PERIOD));
    }),
  );
});

test("refuses what cannot be built", () => {
  expect(() => floatFormat(1, 4)).toThrow(
    "an exponent's width must be a whole number of 2 or more",
  );
  expect(() => lib.FloatAdd(32)).toThrow("expected a format, such as float32");
  expect(() => lib.FloatAdd(float32, { depth: -1 })).toThrow("a pipeline's depth must be");
  expect(() => elaborate(lib.FloatDivide(float32, { depth: 0, iterative: true }))).toThrow(
    "needs a depth of 1 or more",
  );
  const Mixed = component("mixed", (m) => {
    const [a, b] = [m.input(float16), m.output(bfloat16)];
    m.comb(b, a);
    return { a, b };
  });
  expect(() => elaborate(Mixed())).toThrow("but got a float of 5 exponent and 10 fraction bits");
});
