import { expect, test } from "vitest";
import { randomFloat } from "../../../testing/floats/operands";
import { Random } from "../../../testing/random";
import { clipDecimal, floatToNumber, formatFloat, numberToFloat, parseFloatBits } from "../src";

const HALF = { exponentWidth: 5, fractionWidth: 10 };
const SINGLE = { exponentWidth: 8, fractionWidth: 23 };
const DOUBLE = { exponentWidth: 11, fractionWidth: 52 };
const QUAD = { exponentWidth: 15, fractionWidth: 112 };

test("agrees with JavaScript's own doubles and singles", () => {
  const random = new Random(1);
  for (let round = 0; round < 2000; round++) {
    const bits = randomFloat(random, DOUBLE);
    const [number] = new Float64Array(BigUint64Array.of(bits).buffer);
    expect(floatToNumber(bits, DOUBLE)).toBe(number);
    if (Number.isNaN(number)) continue;
    expect(Number(formatFloat(bits, DOUBLE))).toBe(number);
    expect(floatToNumber(numberToFloat(number, SINGLE), SINGLE)).toBe(Math.fround(number));
    const typed = `${random.uint32()}.${random.uint32()}e${random.int(-340, 310)}`;
    expect(floatToNumber(parseFloatBits(typed, DOUBLE), DOUBLE)).toBe(Number(typed));
  }
});

test("every text reads back as its bits", () => {
  const random = new Random(2);
  for (const widths of [HALF, SINGLE, QUAD, { exponentWidth: 2, fractionWidth: 1 }]) {
    for (let round = 0; round < (widths === QUAD ? 20 : 1000); round++) {
      const bits = randomFloat(random, widths);
      expect(parseFloatBits(formatFloat(bits, widths), widths)).toBe(bits);
    }
  }
});

test("writes numbers briefly", () => {
  const texts = ["0.1", "1.0", "-0.0", "16777216.0", "1e+10", "1.5e-7", "0.00025", "1e-45", "NaN"];
  for (const text of [...texts, "-Infinity", "NaN(0x7f800001)"]) {
    expect(formatFloat(parseFloatBits(text, SINGLE), SINGLE)).toBe(text);
  }
  expect(formatFloat(0x7bffn, HALF)).toBe("65504.0");
});

test("a clipped number keeps its size", () => {
  expect(clipDecimal("-1.2345679e-20", 9)).toBe("-1.2…e-20");
  expect([8, 4].map((room) => clipDecimal("123456.789", room))).toEqual(["123456.…", ""]);
});

test("rounds a decimal once, and refuses what is no number", () => {
  expect(parseFloatBits("1.00000005960464477539062500001", SINGLE)).toBe(0x3f800001n);
  expect(parseFloatBits("1e99999999999", HALF)).toBe(0x7c00n);
  expect(parseFloatBits("-1e-99999999999", HALF)).toBe(0x8000n);
  for (const text of ["", ".", "e5", "1,5", "0x10000", "1.2.3", "--1"]) {
    expect(parseFloatBits(text, HALF)).toBeUndefined();
  }
});
