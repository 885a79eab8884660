import { component } from "@lateen/hdl-core";
import { findNet } from "@lateen/netlist";
import { EntryFlag, WaveBuilder, waveEntries, type Probe } from "@lateen/waveform";
import { describe, expect, test } from "vitest";
import { Simulator } from "../src";
import { Counter } from "./designs";
import { allChanges, vcdChanges } from "./traces";

const PERIOD = 10n;
const riseOf = (cycle: number) => BigInt(cycle) * PERIOD - PERIOD / 2n;
const GLITCH = 1_234_567;

/** What it holds after any number of cycles can be said without running it. */
const Long = component("long", (m, depth: number = 16) => {
  const [count, glitch, saw] = [m.output(32), m.output(1), m.output(12)];
  const log = m.memory(32, depth, { name: "log" });
  m.sync(count, count.add(1));
  m.comb(glitch, count.eq(GLITCH));
  m.comb(saw, count.slice(4, 16));
  log.write(count.slice(0, log.addressWidth), count);
  return { count, glitch, saw };
});

const net = (sim: Simulator<any>, path: string) => findNet(sim.netlist, path)!;

describe("a long run", () => {
  const CYCLES = 3_000_000;
  const sim = new Simulator(Long(16_384), { period: PERIOD, historyBytes: 1 << 20 });
  sim.step(CYCLES);

  test("stays within its memory, and still gives any net or row at any time", () => {
    expect([sim.history.start, sim.history.bytes <= 1 << 20]).toEqual([0n, true]);
    for (const cycle of [CYCLES, 20_000, 65_536, 65_537, 2_000_001, 1_999_999]) {
      const row = { signal: sim.netlist.nets.length, row: (cycle - 1) % 16_384 };
      expect(sim.history.valuesAt([net(sim, "count"), row], riseOf(cycle))).toEqual([
        BigInt(cycle),
        BigInt(cycle - 1),
      ]);
      expect(sim.history.valuesAt([net(sim, "count")], riseOf(cycle) - 1n)).toEqual([
        BigInt(cycle - 1),
      ]);
    }
  });

  test("zoomed out, keeps a one-cycle glitch and the extremes, whether replayed or remembered", async () => {
    const probes: Probe[] = [
      { signal: net(sim, "glitch") },
      { signal: net(sim, "saw"), extremes: "signed" },
    ];
    for (const [start, bucket] of [
      [12_000_003n, 1n << 15n],
      [11_111_111n, 1n << 17n],
      [0n, 1n << 22n],
    ]) {
      let glitches = 0;
      for (let from = start; from < sim.time;) {
        const { to, waves } = await sim.history.read({ probes, from, to: sim.time, bucket });
        const [glitch, saw] = probes.map(
          (probe) => new WaveBuilder(sim.netlist.nets[probe.signal], probe, { from, bucket }),
        );
        glitch.push(0n, 0n);
        if (riseOf(GLITCH) <= to) glitch.push(riseOf(GLITCH), 1n);
        if (riseOf(GLITCH + 1) <= to) glitch.push(riseOf(GLITCH + 1), 0n);
        for (let step = Math.max(0, Number(from / 160n) - 1); riseOf(16 * step) <= to; step++)
          saw.push(riseOf(16 * step), BigInt(step % 4096));
        expect(waves).toEqual([glitch.finish(), saw.finish()]);
        glitches += waveEntries(waves[0]).filter(([time]) => time === riseOf(GLITCH)).length;
        if (to - from > 2n * bucket)
          expect(waves[1].flags.some((flags) => flags & EntryFlag.busy)).toBe(true);
        from = to;
      }
      expect(glitches).toBeGreaterThan(0);
    }
  });

  test("is searched in both directions, and a search can be cancelled", async () => {
    const { history } = sim;
    const glitch = [{ signal: "glitch", op: "==", value: 1 }] as const;
    expect(await history.search(glitch, 0n, "forward")).toBe(riseOf(GLITCH));
    expect(await history.search(glitch, sim.time, "backward")).toBe(riseOf(GLITCH));
    expect(await history.search(glitch, riseOf(GLITCH), "backward")).toBeUndefined();
    expect(await history.search(glitch, riseOf(GLITCH), "forward")).toBeUndefined();
    await expect(
      history.search(glitch, 0n, "forward", { signal: AbortSignal.abort() }),
    ).rejects.toThrow("aborted");
  });
});

test("a log of inputs that outgrows the budget forgets its start, and nothing else", async () => {
  const sim = new Simulator(Counter(32), { period: PERIOD, historyBytes: 300_000 });
  await sim.run(async (t, dut) => {
    for (let cycle = 1; cycle <= 150_000; cycle++) {
      t.set(dut.en, cycle % 2);
      await t.tick();
    }
  });
  const { history } = sim;
  expect(history.bytes).toBeLessThan(400_000);
  expect(history.start).toBeGreaterThan(0n);
  expect(() => history.valuesAt([0], 0n)).toThrow("raise historyBytes");
  const first = Number(history.start / PERIOD) + 2;
  expect(first).toBeLessThan(140_000);
  for (const cycle of [150_000, first, 145_001]) {
    expect(history.valuesAt([net(sim, "count")], riseOf(cycle))).toEqual([
      BigInt(Math.ceil(cycle / 2)),
    ]);
  }
});

test("pokes are replayed", async () => {
  const sim = new Simulator(Long(), { period: PERIOD });
  sim.step(2);
  sim.poke("log", 5, 99);
  sim.step(2);
  sim.set(sim.dut.count, 21);
  sim.step(2);
  const changes = [
    [0n, 0n],
    [riseOf(2), 99n],
    [riseOf(5), 21n],
  ];
  expect(await allChanges(sim.history, { signal: sim.netlist.nets.length, row: 5 })).toEqual(
    changes,
  );
  expect([...(await vcdChanges(sim.history.vcd({ memoryRows: 16 }))).values()]).toContainEqual(
    changes,
  );
});

test("stepping back restores the state and the inputs, and then a new future begins", async () => {
  const sim = new Simulator(Counter(), { period: PERIOD });
  const { en, count } = sim.dut;
  sim.set(en, 1);
  sim.step(5);
  sim.set(en, 0);
  sim.step(3);
  const { revision } = sim.history;
  sim.stepBack(4);
  expect([sim.time, sim.get(count), sim.get(en)]).toEqual([riseOf(4), 4n, 1n]);
  expect(sim.history.revision).not.toBe(revision);
  sim.step(4);
  expect(await allChanges(sim.history, { signal: net(sim, "en") })).toEqual([[0n, 1n]]);
  expect(sim.history.valuesAt([net(sim, "count")], sim.time)).toEqual([8n]);
  sim.stepBack(100);
  expect([sim.time, sim.get(count)]).toEqual([0n, 0n]);
});

test("a run stops each time that its breakpoints come to hold together", () => {
  const sim = new Simulator(Long(), { period: PERIOD });
  const until = [
    { signal: sim.dut.saw, op: ">=", value: 4000 },
    { signal: "count[8]", op: "!=", value: 0 },
  ] as const;
  const stops = Array.from({ length: 4 }, () => [
    sim.runSlice({ milliseconds: Infinity, until }),
    sim.cycles,
  ]);
  expect(stops).toEqual(
    [64_256, 64_768, 65_280, 65_536 + 64_256].map((cycle) => ["breakpoint", cycle]),
  );
  expect(sim.runSlice({ milliseconds: 0 })).toBe("slice");
});

test("VCD timestamps of every length are written in full", async () => {
  const sim = new Simulator(Counter(), { clocks: false });
  const times = Array.from({ length: 18 }, (_, power) => [
    10n ** BigInt(power + 1) - 1n,
    10n ** BigInt(power + 1),
    10n ** BigInt(power + 1) + 1234567890123456789n / 10n ** BigInt(18 - power),
  ]).flat();
  for (const [index, to] of times.entries()) {
    sim.runSlice({ milliseconds: Infinity, to });
    sim.set(sim.dut.en, 1 - (index % 2));
  }
  expect(sim.history.vcd().match(/^#.*/gm)).toEqual([0n, ...times].map((time) => `#${time}`));
});
