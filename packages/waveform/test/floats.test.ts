import { expect, test } from "vitest";
import { formatOf, formatValue, isPlotted, valueMatcher } from "../src";

const HALF = {
  width: 16,
  signed: false,
  type: { kind: "float", exponentWidth: 5, fractionWidth: 10 },
};
const PAIR = { width: 32, signed: false, type: { kind: "array", length: 2, element: HALF } };

test("floats show as numbers, alone and in arrays, and are found by them", () => {
  expect(formatValue(0xbe00n, HALF)).toBe("-1.5");
  expect(formatValue(0x7c00_3c00n, PAIR)).toBe("[1.0, Infinity]");
  expect(formatValue(0xbe00n, HALF, { format: "hex" })).toBe("be00");
  expect([0x3c00n, 1n].map(valueMatcher("1", HALF, {}))).toEqual([true, false]);
  expect(isPlotted(HALF, { analog: true })).toBe(false);
});

test("plain bits can be read as a float only at a standard width", () => {
  const style = { format: "float" };
  expect(formatValue(0x40490fdbn, { width: 32, signed: false }, style)).toBe("3.1415927");
  expect(formatOf({ width: 24, signed: false }, style)).toBe("hex");
});
