import { lockstep } from "lateen/isa";
import { test } from "lateen/sim";
import { assemble } from "./assembler";
import { Computer, program } from "./computer";
import { ARRAY, COUNT, SEED, SORT } from "./sort";

test("sorts as JavaScript does", Computer(assemble(SORT)), async (t, dut) => {
  let state = SEED;
  const random = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    return (state ^= state << 5);
  };

  for (let round = 1; round <= 3; round++) {
    const sorted = Array.from({ length: COUNT }, random).sort((a, b) => a - b);
    await t.until(dut.reports.eq(round));
    sorted.forEach((word, index) => t.expect(`ram.words[${ARRAY / 4 + index}]`, word >>> 0));
    t.expect(dut.result, sorted.reduce((sum, word) => (Math.imul(sum, 31) + word) | 0, 0) >>> 0);
    t.expect(dut.trap, 0);
  }
});

// Plant a bug in alu.ts, and this stops at the first instruction that it spoils.
test("agrees with the description of RV32IM", Computer(program.words()), async (t) => {
  await lockstep(t, program, { instructions: 3000 });
});
