import { flashModel } from "lateen/lib";
import { test } from "lateen/sim";
import { ADDRESS, BootCounter } from "./boot-counter";

test("remembers each boot", BootCounter(), async (t, dut) => {
  const chip = flashModel(t, dut.flash, { eraseTime: "1us", programTime: "500ns" });
  chip.bytes[ADDRESS] = 41;

  for (const boot of [42, 43]) {
    await t.until(dut.done, { within: 2000 });
    t.expect(dut.boots, boot);
    t.expect(dut.boots, chip.bytes[ADDRESS]!, "what the flash holds");
    await t.pulseReset();
  }
});
