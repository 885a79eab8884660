import { test } from "lateen/sim";
import { Crossing } from "./crossing";

for (const period of ["3.7ns", "10.2ns", "23ns"]) {
  const clocks = { far_clk: period };
  test(`carries 64 numbers to a clock of ${period}`, Crossing(), { clocks }, async (t, dut) => {
    await t.until("next", { equals: 64 });
    t.set(dut.pause, 1);
    await t.tick(30);
    t.expect(dut.received, 64);
    t.expect(dut.batches, 8);
  });
}
