import { float32 } from "lateen/lib";
import { test } from "lateen/sim";
import design from "./vectors";

const WANTED = {
  slerp: [0, 0, 0.5, Math.sqrt(3) / 2],
  length: [5],
  distance: [7],
  dot: [0.5],
  cross: [0, 0, 2],
  lerp: [1, 10],
  fusedLerp: [0, 10],
};

test("a program calls every vector operation", design, async (t, dut) => {
  for (const [op, numbers] of Object.entries(WANTED)) {
    for (const wanted of numbers) {
      const got = float32.toNumber(
        await t.sample(dut.result, { when: dut.reported, within: 2000 }),
      );
      const allowed = op === "slerp" ? 2 ** -24 : 0;
      if (!(Math.abs(got - wanted) <= allowed)) throw new Error(`${op} gave ${got}, not ${wanted}`);
    }
  }
  await t.until(dut.trap, { within: 10 });
  t.expect("cpu.instruction.opcode", "system");
});
