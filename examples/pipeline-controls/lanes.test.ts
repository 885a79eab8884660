import { test } from "lateen/sim";
import { SideBySide } from "./lanes";

test("with no stalls, every control moves an item in each cycle", SideBySide(), async (t, dut) => {
  t.set(dut.smooth, 1);
  await t.tick(50);
  const { bypass, ...registered } = dut.delivered;
  t.expect(bypass, 49);
  for (const count of Object.values(registered)) t.expect(count, 48);
});

test("under stalls, more storage delivers more", SideBySide(), async (t, dut) => {
  await t.tick(400);
  const { simple, unbuffered, buffered, fifo } = dut.delivered;
  t.expect(simple.lt(unbuffered), 1);
  t.expect(unbuffered.lt(buffered), 1);
  t.expect(buffered.lt(fifo), 1);
});
