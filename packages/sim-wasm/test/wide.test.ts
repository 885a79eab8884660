import fc from "fast-check";
import { expect, test } from "vitest";
import { instantiateKernel } from "../src/kernel/kernel";
import { readBits, writeBits } from "../src/kernel/place";

const memory = new WebAssembly.Memory({ initial: 2 });
const view = new DataView(memory.buffer);
const table = new WebAssembly.Table({ element: "anyfunc", initial: 4 });
const kernel = instantiateKernel({
  memory,
  table,
  tellHost() {},
  flushInputs() {},
  flushTrace() {},
});
const [A, B, RESULT] = [0x10000, 0x12000, 0x14000];

// Long division goes wrong, if at all, on digits near 0, a half and all ones.
const digit = fc.oneof(
  fc.constantFrom(0, 1, 0x7fffffff, 0x80000000, 0xfffffffe, 0xffffffff),
  fc.nat(0xffffffff),
);
const number = (limbs: number) =>
  fc
    .array(digit, { maxLength: 2 * limbs, size: "max" })
    .map((digits) => digits.reduce((all, next) => (all << 32n) | BigInt(next), 0n));
const operands = fc
  .integer({ min: 1, max: 6 })
  .chain((limbs) => fc.tuple(fc.constant(limbs), number(limbs), number(limbs)));

function compute(operation: "multiply" | "divide", limbs: number, a: bigint, b: bigint) {
  const place = (address: number) => ({ address, offset: 0, width: 64 * limbs });
  new Uint8Array(memory.buffer).fill(0xa5, A, RESULT + 0x1000);
  writeBits(view, place(A), a);
  writeBits(view, place(B), b);
  kernel[operation](RESULT, A, B, limbs);
  expect(view.getUint8(RESULT + (operation === "divide" ? 16 : 8) * limbs)).toBe(0xa5);
  return [readBits(view, place(RESULT)), readBits(view, place(RESULT + 8 * limbs))];
}

test("wide products agree with BigInt", () => {
  const agrees = ([limbs, a, b]: [number, bigint, bigint]) =>
    compute("multiply", limbs, a, b)[0] === BigInt.asUintN(64 * limbs, a * b);
  fc.assert(fc.property(operands, agrees), { seed: 1, numRuns: 2000 });
});

test("wide quotients and remainders agree with BigInt", () => {
  const agrees = ([limbs, a, b]: [number, bigint, bigint]) => {
    expect(compute("divide", limbs, a, b)).toEqual(b === 0n ? [0n, 0n] : [a / b, a % b]);
  };
  fc.assert(fc.property(operands, agrees), { seed: 2, numRuns: 5000 });
});

test("bits written at any offset read back, and leave their neighbours alone", () => {
  const field = fc.tuple(fc.nat(70), fc.integer({ min: 1, max: 140 }), number(4), number(4));
  const holds = ([offset, width, around, value]: [number, number, bigint, bigint]) => {
    const [whole, part] = [
      { address: A, offset: 0, width: 256 },
      { address: A, offset, width },
    ];
    const bits = BigInt.asUintN(width, value);
    const expected =
      (around & ~(((1n << BigInt(width)) - 1n) << BigInt(offset))) | (bits << BigInt(offset));
    writeBits(view, whole, around);
    expect(writeBits(view, part, bits)).toBe(expected !== around);
    expect([readBits(view, part), readBits(view, whole)]).toEqual([bits, expected]);
  };
  fc.assert(fc.property(field, holds), { seed: 3, numRuns: 1000 });
});
