import { addressOf, wishboneHost } from "lateen/lib";
import { test } from "lateen/sim";
import { REGISTERS, Timer } from "./timer";

test("interrupts until the flag is cleared", Timer(), async (t, dut) => {
  const host = wishboneHost(t, dut.bus);
  await host.write(addressOf(REGISTERS, "control"), (12 << 16) | 0b11);
  t.expect(dut.irq, 0);
  await t.until(dut.irq, { within: 12 });
  await host.write(addressOf(REGISTERS, "status"), 1);
  t.expect(dut.irq, 0);
  await t.until(dut.irq, { within: 12 });
});
