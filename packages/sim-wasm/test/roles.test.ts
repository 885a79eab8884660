import { component } from "@lateen/hdl-core";
import { expect, test } from "vitest";
import { Simulator } from "../src";

const Counter = component("counter", (m) => {
  const [count, odd] = [m.output(8), m.output(1)];
  m.sync(count, count.add(1));
  m.comb(odd, count.bit(0));
  return { count, odd };
});

test("the run waits for a background process while that is active", async () => {
  const sim = new Simulator(Counter());
  await sim.run(async (t) => {
    t.background(async () => {
      await t.tick(2);
      t.becomeActive();
      t.becomeActive();
      await t.tick(10);
      t.becomeBackground();
      await t.tick(100);
    });
    await t.tick(5);
  });
  expect(sim.cycles).toBe(12);
});

test("a bench that has gone to the background is not waited for, but can still fail", async () => {
  const run = async (cycles: number) => {
    const sim = new Simulator(Counter());
    sim.addBench(async (t, dut) => {
      t.becomeBackground();
      await t.tick(7);
      t.expect(dut.count, 0);
    });
    await sim.run((t) => t.tick(cycles));
  };
  await run(5);
  await expect(run(9)).rejects.toThrow("count");
});

test("a GTKW file lists the chosen signals", () => {
  const { history } = new Simulator(Counter());
  const text = history.gtkw("a.vcd", [
    "odd",
    { group: "Data", signals: [{ path: "count", format: "binary" }] },
  ]);
  expect(text.split("\n").slice(5, -1)).toEqual([
    "@28",
    "counter.odd",
    "@800200",
    "-Data",
    "@28",
    "counter.count[7:0]",
    "@1000200",
    "-Data",
  ]);
  expect(() => history.gtkw("a.vcd", ["cuont"])).toThrow("there is no signal cuont");
});
