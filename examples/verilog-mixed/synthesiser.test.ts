import { test, verilog } from "lateen/sim";
import { Synthesiser } from "./synthesiser";

test("follows a sine wave", Synthesiser(3), async (t, dut) => {
  await t.tick(1);
  for (let phase = 0; phase < 64; phase++) {
    const wave = Math.sin(((phase + 0.5) * Math.PI) / 32);
    const height = Math.round(127 * Math.abs(wave));
    t.expect(dut.sample, wave > 0 ? 128 + height : 127 - height);
    await t.tick(8);
  }
});

// A bench can also drive a Verilog module on its own.
const Pwm = verilog<"level" | "out">("pwm", { WIDTH: 4 });

test("is high for `level` cycles of each period", Pwm, async (t, dut) => {
  t.set(dut.level, 5);
  for (let cycle = 0; cycle < 32; cycle++) {
    await t.tick();
    t.expect(dut.out, cycle % 16 < 5);
  }
});
