import { test } from "lateen/sim";
import { Blinky } from "./blinky";

test("is on for half of each period", Blinky(3), async (t, dut) => {
  t.expect(dut.led, 0);
  await t.tick(4);
  t.expect(dut.led, 1);
  await t.tick(4);
  t.expect(dut.led, 0);
});

test("stands still while paused", Blinky(3), async (t, dut) => {
  await t.tick(4);
  t.set(dut.pause, 1);
  await t.tick(4);
  t.expect(dut.led, 1);
});
