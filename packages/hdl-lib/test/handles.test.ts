import { expect, test } from "vitest";
import { HANDLE, HandleTable } from "../src";
import { simulate } from "./simulate";

const LONG = 0xfedcba98_76543210_0f1e2d3c_4b5a6978n;
const SHORT = BigInt.asUintN(64, LONG);

test.each([32, 64])("ids of 128 bits, with registers of %i", (width) =>
  simulate(HandleTable([SHORT, LONG], { width }), async (t, dut) => {
    dut.extensions.forEach((port, index) =>
      t.setAll([
        [port.refuse, 0],
        [port.result, 10 + index],
      ]),
    );
    const run = async (handle: number, funct7: number, operands = 0n) => {
      t.set(dut.cpu.instruction, funct7 * 2 ** 25 + handle * 2 ** 12);
      t.set(dut.cpu.a, BigInt.asUintN(width, operands));
      t.set(dut.cpu.b, BigInt.asUintN(width, operands >> BigInt(width)));
      t.set(dut.cpu.request, 1);
      const [refuse, result] = await t.sample([dut.cpu.refuse, dut.cpu.result]);
      return refuse ? "refused" : Number(result);
    };
    const open = async (handle: number, id: bigint) => {
      if (width === 32) await run(0, HANDLE.upperId, id >> 64n);
      return run(handle, HANDLE.open, id);
    };

    expect([await open(0, LONG), await run(0, 5), await run(1, 5)]).toEqual([1, 11, "refused"]);
    // The upper half serves one `open`, and giving it disturbs no handle.
    expect([await run(1, HANDLE.open, SHORT), await run(1, 5)]).toEqual([1, 10]);
    for (const bit of [0n, 32n, 64n, 96n, 127n]) expect(await open(1, LONG ^ (1n << bit))).toBe(0);
    expect([await run(0, 5), await run(1, 5)]).toEqual([11, "refused"]);
    await run(0, HANDLE.close);
    expect(await run(0, 5)).toBe("refused");
  }),
);

test("refuses ids that cannot be told apart or held", () => {
  expect(() => HandleTable([1, 1n])).toThrow("the same id");
  for (const id of [1n << 128n, -1, 2 ** 60])
    expect(() => HandleTable([id])).toThrow("up to 128 bits");
});
