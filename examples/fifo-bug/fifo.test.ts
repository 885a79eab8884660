import { test } from "lateen/sim";
import { Fifo } from "./fifo";

test("fills up and drains in order", Fifo(), async (t, dut) => {
  t.set(dut.push, 1);
  for (const item of [11, 22, 33, 44]) {
    t.set(dut.dataIn, item);
    await t.tick();
  }
  t.expect(dut.full, 1);
  t.set(dut.push, 0);
  t.set(dut.pop, 1);
  for (const item of [11, 22, 33, 44]) {
    t.expect(dut.dataOut, item);
    await t.tick();
  }
  t.expect(dut.empty, 1);
});

test("pushes and pops at once", Fifo(), async (t, dut) => {
  t.set(dut.push, 1);
  await t.tick();
  t.set(dut.pop, 1);
  for (const item of [1, 2, 3, 4, 5, 6]) {
    t.set(dut.dataIn, item);
    await t.tick();
    t.expect(dut.dataOut, item);
  }
});
