import { cat } from "lateen";
import { test } from "lateen/sim";
import { Pattern } from "./pattern";

test("has the standard line and frame timing", Pattern(), async (t, dut) => {
  for (const [sync, low, period] of [
    [dut.hsync, 96, 800],
    [dut.vsync, 2 * 800, 525 * 800],
  ] as const) {
    await t.edge(sync, "falling");
    await t.tick(low - 1);
    t.expect(sync, 0);
    await t.tick();
    t.expect(sync, 1);
    await t.tick(period - low - 1);
    t.expect(sync, 1);
    await t.tick();
    t.expect(sync, 0);
  }
});

test("starts a line with white and yellow, and blanks after it", Pattern(), async (t, dut) => {
  const colour = cat(dut.blue, dut.green, dut.red);
  await t.tick(80);
  t.expect(colour, 0xfff);
  await t.tick();
  t.expect(colour, 0xff0);
  t.set(dut.invert, 1);
  await t.until(dut.visible, { equals: 0 });
  t.expect(colour, 0);
});
