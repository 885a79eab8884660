import { describe, expect, test } from "vitest";
import { asFunction, packed } from "../../../testing/floats/drive";
import { exact, integer, lastPlace, negated, plus, root } from "../../../testing/floats/exact";
import { rounded, times, unitsApart } from "../../../testing/floats/exact";
import { randomFloat } from "../../../testing/floats/operands";
import { Random } from "../../../testing/random";
import * as lib from "../src";
import { simulate, upTo } from "./simulate";

const { bfloat16, float16, float32, float64 } = lib;
const CASES = Number(process.env.LATEEN_VECTOR_CASES ?? 200);
const minus = (a, b) => plus(a, negated(b));
const dot = (a, b) => a.map((x, index) => times(x, b[index])).reduce((sum, x) => plus(sum, x));

describe.each([
  ["float16", 2, float16],
  ["bfloat16", 3, bfloat16],
  ["float32", 4, float32],
  ["float64", 3, float64],
])("%s, %i elements", (_, size, format) => {
  const { width, precision } = format;
  const number = (bits) => exact(bits, format);
  const nearest = (x) => rounded(x, format).result;
  const random = new Random(width + size);
  const uniform = () => random.uint32() / 2 ** 32 + random.uint32() / 2 ** 64;
  const ordinary = () => format.toBits((uniform() - 0.5) * 2 ** random.int(-3, 3));

  /** Pairs of vectors: ordinary, extreme, nearly equal, and nearly at right angles. */
  const pairs = upTo(CASES).map((index) => {
    const any = index % 4 === 1 ? () => randomFloat(random, format) : ordinary;
    const a = upTo(size).map(any);
    const b = a.map((bits) => (index % 4 === 2 ? bits ^ BigInt(random.int(0, 3)) : any()));
    if (index % 4 === 3) {
      const [x, y] = [a, b].map((vector) => vector.map((bits) => format.toNumber(bits)));
      b[0] = format.toBits(-x.reduce((sum, v, axis) => sum + (axis && v * y[axis]), 0) / x[0]);
    }
    return [a, b];
  });

  function unit(Unit, count, options = {}) {
    const run = asFunction(Unit(format, size, { depth: 0, ...options }));
    return (...fields) => {
      const bits = run(packed(width, fields.flat()));
      return upTo(count).map((index) => BigInt.asUintN(width, bits >> BigInt(index * width)));
    };
  }

  /** The correctly rounded result always passes, which covers NaNs and overflow. */
  function expectWithin(got, truth, units, place = lastPlace(truth, format)) {
    if (got === nearest(truth)) return;
    expect(unitsApart(number(got), truth, place)).toBeLessThanOrEqual(units);
  }

  test("cross is correctly rounded", () => {
    const cross = unit(lib.VectorCross, size === 2 ? 1 : size);
    for (const [a, b] of pairs) {
      const [x, y] = [a.map(number), b.map(number)];
      const part = (j, k) => nearest(minus(times(x[j], y[k]), times(x[k], y[j])));
      const wanted = size === 2 ? [part(0, 1)] : [part(1, 2), part(2, 0), part(0, 1), 0n];
      expect(cross(a, b)).toEqual(wanted.slice(0, size));
    }
  });

  test("dot is within half a unit, and 2^-2p of the largest product", () => {
    const run = unit(lib.VectorDot, 1);
    for (const [a, b] of pairs) {
      const [x, y] = [a.map(number), b.map(number)];
      const truth = dot(x, y);
      const tops = x
        .map((v, axis) => times(v, y[axis]))
        .map((p) => Math.log2(Number(p.count)) + p.power);
      const slip = 2 ** (Math.max(...tops) - 2 * precision - lastPlace(truth, format));
      expectWithin(run(a, b)[0], truth, size === 2 ? 0 : 0.5 + slip);
    }
  });

  test("length is within 0.51 units, and distance within 0.6", () => {
    const [length, distance] = [unit(lib.VectorLength, 1), unit(lib.VectorDistance, 1)];
    for (const [a, b] of pairs) {
      const x = a.map(number);
      const span = x.map((v, axis) => minus(v, number(b[axis])));
      expectWithin(length(a)[0], root(dot(x, x), format), 0.51);
      expectWithin(distance(a, b)[0], root(dot(span, span), format), 0.6);
    }
  });

  test("lerp follows its formula, within 1 unit of the larger end, or 1.5 if fused", () => {
    const [precise, fused] = ["precise", "fused"].map((form) =>
      unit(lib.VectorLerp, size, { form }),
    );
    for (const [index, [a, b]] of pairs.entries()) {
      const bits = format.toBits([0, 1, uniform() ** 8, uniform(), uniform()][index % 5]);
      const t = number(bits);
      const got = [precise(a, b, bits), fused(a, b, bits)];
      for (const axis of upTo(size)) {
        const [x, y] = [number(a[axis]), number(b[axis])];
        const [rest, span] = [minus(integer(1n), t), minus(y, x)].map((v) => number(nearest(v)));
        expect(got[0][axis]).toBe(nearest(dot([x, y], [rest, t])));
        expect(got[1][axis]).toBe(nearest(plus(times(t, span), x)));
        if (span.special) continue;
        const truth = plus(x, times(t, minus(y, x)));
        const place = Math.max(lastPlace(x, format), lastPlace(y, format));
        expectWithin(got[0][axis], truth, index % 5 < 2 ? 0 : 1, place);
        expectWithin(got[1][axis], truth, 1.5, place);
      }
    }
  });

  // The reference works in 200-bit fixed point, since JavaScript's own numbers cannot judge float64.
  const ONE = 1n << 200n;
  const mul = (x, y) => (x * y) / ONE;
  const inner = (x, y) => x.reduce((sum, v, axis) => sum + mul(v, y[axis]), 0n);
  const toFixed = ({ negative, count, power }) =>
    (negative ? -1n : 1n) * (count << BigInt(power + 200));
  const squareRoot = (x) => toFixed(root({ ...integer(x), power: -200 }, float64));
  const toUnit = (x) => x.map((v) => (v * ONE) / squareRoot(inner(x, x)));
  function series(x, first) {
    let [sum, term] = [0n, first ? x : ONE];
    for (let n = first; term !== 0n; n += 2n) {
      sum += term;
      term = -mul(term, mul(x, x)) / ((n + 1n) * (n + 2n));
    }
    return sum;
  }
  function slerpOf(a, b, t) {
    const [from, to] = [toUnit(a), toUnit(b)];
    const side = inner(from, to) < 0n ? -1n : 1n;
    const cosine = side * inner(from, to);
    const mix = (u, v) => from.map((x, axis) => mul(x, u) + side * mul(to[axis], v));
    if (cosine * 10_000n > 9995n * ONE) return toUnit(mix(ONE - t, t));
    let angle = BigInt(Math.acos(Number(cosine) / 2 ** 200) * 2 ** 200);
    angle += ((series(angle, 0n) - cosine) * ONE) / series(angle, 1n);
    const weight = (part) => (series(mul(part, angle), 1n) * ONE) / series(angle, 1n);
    return mix(weight(ONE - t), weight(t));
  }

  test("slerp is within 0.75 units of its largest element", () => {
    const slerp = unit(lib.VectorSlerp, size);
    const fix = (bits) => toFixed(number(bits));
    let worst = 0;
    for (const index of upTo(CASES)) {
      const from = upTo(size).map(() => uniform() - 0.5);
      // Wide angles, those just past the fallback, where errors grow most, and those within it.
      const spread = [2, 0.05, 0.03, 0.001][index % 4];
      const scale = (index % 3 ? 1 : -1) * 2 ** random.int(-8, 8);
      const a = from.map((x) => format.toBits(x));
      const b = from.map((x) => format.toBits(scale * (x + spread * (uniform() - 0.5))));
      const t = format.toBits([0, 1, uniform(), uniform(), uniform()][index % 5]);
      const truth = slerpOf(a.map(fix), b.map(fix), fix(t)).map((x) => ({
        ...integer(x),
        power: -200,
      }));
      const place = Math.max(...truth.map((x) => lastPlace(x, format)));
      const errors = slerp(a, b, t).map((bits, axis) =>
        unitsApart(number(bits), truth[axis], place),
      );
      worst = Math.max(worst, ...errors);
    }
    if (process.env.LATEEN_VECTOR_CASES) console.log(worst);
    expect(worst).toBeLessThanOrEqual(0.75);

    const all = (x) => upTo(size).map(() => format.toBits(x));
    for (const [a, b, t] of [
      [0, 1, 0.5],
      [1, Infinity, 0.5],
      [NaN, 1, 0],
      [1, 1, 1.25],
      [1, 1, -0.5],
      [1, 1, NaN],
    ]) {
      expect(slerp(all(a), all(b), format.toBits(t))).toEqual(all(NaN));
    }
    const tiniest = upTo(size).map((axis) => BigInt(axis === 0));
    expect(format.toNumber(slerp(tiniest, all(1), format.toBits(-0))[0])).toBe(1);
  });
});

test.each([
  ["VectorDistance", lib.VectorDistance, { iterative: true, depth: 1 }],
  ["VectorSlerp", lib.VectorSlerp, { iterative: true }],
  ["VectorSlerp", lib.VectorSlerp, { depth: 7 }],
  ["VectorLerp", lib.VectorLerp, { form: "fused" }],
])("%s gives the same in stages as in one piece, %#", (name, Unit, options) => {
  const random = new Random(2);
  const share = () => float16.toBits(random.int(1, 1000) / 1000);
  const items = upTo(12).map(() => ({ a: [share(), share()], b: [share(), share()], t: share() }));
  const isScalar = name === "VectorDistance";
  if (isScalar) for (const item of items) delete item.t;
  const plain = asFunction(Unit(float16, 2, { ...options, depth: 0, iterative: false }));
  return simulate(Unit(float16, 2, options), async (t, dut) => {
    lib.streamSource(t, dut.input, { stall: 0.3 }).push(items);
    const got = await lib.streamSink(t, dut.output, { stall: 0.5 }).take(items.length);
    expect(got.map((result) => packed(16, [result].flat()))).toEqual(
      items.map((item) => plain(packed(16, Object.values(item).flat()))),
    );
  });
});
