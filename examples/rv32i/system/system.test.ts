import { HANDLE, uartMonitor } from "lateen/lib";
import { test } from "lateen/sim";
import { assemble } from "../assembler";
import { DIVIDER, MULTIPLIER } from "./extensions";
import { FACTORIALS } from "./program";
import { DIVISOR, System } from "./system";

const A0 = "cpu.registers.x[10]";

test(
  "prints factorials, and traps on a closed handle",
  System(assemble(FACTORIALS)),
  async (t, dut) => {
    const serial = uartMonitor(t, dut.tx, { divisor: DIVISOR });
    await t.until(dut.trap, { within: 20_000 });
    await t.tick(10 * DIVISOR);

    let product = 1;
    const lines = Array.from({ length: 12 }, (_, index) => `${(product *= index + 1)}\n`);
    if (serial.text !== `Factorials from RV32I\n${lines.join("")}`) throw new Error(serial.text);
    t.expect("cpu.instruction.opcode", "custom");
  },
);

const open = (handle: number, id: number) =>
  `li t0, ${id}\n .custom ${handle}, ${HANDLE.open}, a0, t0, zero`;
const call = (handle: number) => `li t0, 91\n li t1, 7\n .custom ${handle}, 0, a0, t0, t1`;

for (const [name, steps, result, stopsAt] of [
  ["a handle can be bound anew", [open(7, MULTIPLIER), open(7, DIVIDER), call(7)], 13, "system"],
  ["each handle is bound by itself", [open(0, MULTIPLIER), call(1)], 1, "custom"],
  [
    "an unknown id leaves the handle unbound",
    [open(3, DIVIDER), open(3, 99), call(3)],
    0,
    "custom",
  ],
] as const) {
  test(name, System(assemble([...steps, "ebreak"].join("\n"))), async (t, dut) => {
    await t.until(dut.trap, { within: 200 });
    t.expect(A0, result);
    t.expect("cpu.instruction.opcode", stopsAt);
  });
}
