import type { Netlist } from "lateen/netlist";
import { test } from "lateen/sim";
import tripleRedundancy from "./triple-redundancy";
import { Watchdog } from "./watchdog";

const rewrite = (netlist: Netlist) => tripleRedundancy.run(netlist, { select: "w:left" }).netlist;

test("an upset in any one copy does no harm", Watchdog(), { rewrite }, async (t, dut) => {
  for (let cycle = 0; cycle < 30; cycle++) {
    t.set(`left_copy_${"abc"[cycle % 3]}`, 0);
    t.expect("left", 31 - cycle);
    await t.tick();
    t.expect(dut.expired, 0);
  }
});

test("without the pass, one upset sets it off", Watchdog(), async (t, dut) => {
  t.set("left", 0);
  await t.tick();
  t.expect(dut.expired, 1);
});
