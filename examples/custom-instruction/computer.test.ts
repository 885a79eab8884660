import { Computer, lockstep } from "lateen/isa";
import { test } from "lateen/sim";
import { isa, program } from "./computer";

test(
  "finds the nearest word, in the simulator and in hardware",
  Computer(program),
  async (t, dut) => {
    const simulator = isa.machine(program);
    simulator.run();

    await lockstep(t, program);
    t.expect(dut.store.data, 0x0f0f0f0f);
    t.expect(dut.store.data, simulator.get("a1"));
    t.expect("cpu.datapath.X[18]", 2, "the distance, in s2");
  },
);
