import { array, cat, component, enumeration, format, hex, signed, struct } from "@lateen/hdl-core";
import { describe, expect, test, vi } from "vitest";
import { Simulator, parseDuration, type Bench } from "../src";
import { Adder, Counter } from "./designs";

const ns = (count: number) => BigInt(count) * 1_000_000n;

const Domains = component("domains", (m) => {
  const [slow, fast, fall, divided] = [m.output(8), m.output(8), m.output(8), m.output(8)];
  m.domain("fast");
  m.domain("fall", { clock: m.clock(), edge: "falling", reset: false });
  m.domain("divided", { clock: slow.bit(1), reset: false });
  m.sync(slow, slow.add(1));
  m.sync(fast, fast.add(1), "fast");
  m.sync(fall, fall.add(1), "fall");
  m.sync(divided, divided.add(1), "divided");
  return { slow, fast, fall, divided };
});

describe("waiting", () => {
  test("tick ends just after the edge, and sample gives what stood before it", () =>
    new Simulator(Counter()).run(async (t, dut) => {
      t.set(dut.en, true);
      await t.tick(3);
      expect([t.time, t.cycles, t.get(dut.count), t.get(dut.next)]).toEqual([ns(25), 3, 3n, 4n]);
      expect(await t.sample(dut.count)).toBe(3n);
      expect(await t.sample([dut.next, dut.count.mul(2), "count"])).toEqual([5n, 8n, 4n]);
      await t.tick(0);
      expect([t.time, t.get(dut.count)]).toEqual([ns(45), 5n]);
    }));

  test("each domain ticks on its own edge, whether its clock is an input or made by logic", () =>
    new Simulator(Domains(), { clocks: { fast: { period: "4ns", phase: "1ns" } } }).run(
      async (t, dut) => {
        await t.tick(2, "fast");
        expect([t.time, t.get(dut.fast), t.get(dut.slow)]).toEqual([ns(7), 2n, 1n]);
        await t.tick(1, "fall");
        expect([t.time, t.get(dut.fall)]).toEqual([ns(10), 1n]);
        await t.tick(2, "divided");
        expect([t.time, t.get(dut.divided)]).toEqual([ns(55), 2n]);
        expect(await t.sample(dut.divided, "divided")).toBe(2n);
        expect(t.time).toBe(ns(95));
      },
    ));

  test("until stops at the first instant at which each kind of condition holds", () =>
    new Simulator(Counter(24)).run(async (t, dut) => {
      t.set(dut.en, 1);
      await t.until(dut.en);
      expect(t.time).toBe(0n);
      await t.until(dut.count.bit(2));
      expect(t.cycles).toBe(4);
      await t.until(dut.next.gt(9));
      expect(t.cycles).toBe(9);
      await t.until(() => t.get(dut.count) === 12n, { within: 3 });
      expect(t.cycles).toBe(12);
      await t.until(dut.next, { equals: 300_001 });
      expect(t.cycles).toBe(300_000);
    }));

  test("when counts only the edges before which the condition held", () =>
    new Simulator(Counter()).run(async (t, dut) => {
      t.set(dut.en, 1);
      await t.tick(3, { when: dut.count.bit(1) });
      t.expect(dut.count, 7);
      expect(await t.sample(dut.count, { when: () => t.get(dut.count) % 5n === 0n })).toBe(10n);
    }));

  test("delay, edge and changed", () =>
    new Simulator(Counter()).run(async (t, dut) => {
      t.set(dut.en, 1);
      await t.delay("15ns");
      t.expect(dut.count, 2);
      await t.edge(dut.count.bit(1), "falling");
      t.expect(dut.count, 4);
      await t.edge(dut.count.bit(2));
      t.expect(dut.count, 12);
      await t.edge("clk", "falling");
      expect(t.time).toBe(ns(120));
      expect(await t.changed(dut.count.slice(3, 8))).toBe(2n);
      expect(await t.changed([dut.en, dut.next])).toEqual([1n, 18n]);
    }));

  test("a bench that sets the clock at once drives it itself", () =>
    new Simulator(Counter()).run(async (t, dut) => {
      t.set(dut.en, 1);
      for (const level of [1, 0, 1, 0]) t.set("clk", level);
      await t.delay("1us");
      t.expect(dut.count, 2);
    }));
});

describe("several benches", () => {
  test("run in the order added, whatever order they began to wait in", async () => {
    const sim = new Simulator(Counter());
    const order: string[] = [];
    sim.addBench(async (t) => {
      await t.delay("1ns");
      await t.tick();
      order.push("first");
      await t.settle();
      order.push("settled");
    });
    sim.addBackground(async (t) => {
      for (;;) await t.tick().then(() => order.push("background"));
    });
    await sim.run(async (t) => void (await t.tick().then(() => order.push("last"))));
    expect(order).toEqual(["first", "background", "last", "settled"]);
  });

  test("a handshake passes each word once, whichever side runs first", async () => {
    const Wire = component("wire", (m) => {
      const seen = m.output(1);
      const [valid, ready, data] = [m.input(1), m.input(1), m.input(8)];
      m.sync(seen, valid.and(ready).and(data.any()));
      return { valid, ready, data, seen };
    });
    for (const receiverFirst of [false, true]) {
      const sim = new Simulator(Wire());
      const { valid, ready, data } = sim.dut;
      const received: bigint[] = [];
      const send = async (t: Bench) => {
        for (let word = 1; word <= 5; word++) {
          t.setAll([
            [valid, 1],
            [data, word],
          ]);
          await t.tick(1, { when: ready });
          t.set(valid, 0);
          await t.tick(word % 3);
        }
      };
      const receive = async (t: Bench) => {
        while (received.length < 5) {
          t.set(ready, 1);
          received.push(await t.sample(data, { when: valid }));
          t.set(ready, 0);
          await t.tick(received.length % 2);
        }
      };
      for (const bench of receiverFirst ? [receive, send] : [send, receive]) sim.addBench(bench);
      await sim.run();
      expect(received).toEqual([1n, 2n, 3n, 4n, 5n]);
    }
  });

  test("a process can model logic, woken by what another bench sets", () =>
    new Simulator(Adder()).run(async (t, dut) => {
      t.background(async () => {
        for (;;) t.set(dut.b, (await t.changed(dut.a)) * 2n);
      });
      await t.settle();
      t.set(dut.a, 7);
      await t.settle();
      t.expect(dut.sum, 21);
    }));

  test("coroutines under Promise.all and Promise.race keep exact time, early or late in a bench", () =>
    new Simulator(Counter()).run(async (t) => {
      const nested = async (depth: number): Promise<void> =>
        depth === 0 ? t.tick() : nested(depth - 1);
      const ticks = async (count: number, depth: number) => {
        const start = t.cycles;
        for (let done = 0; done < count; done++) await nested(depth);
        return t.cycles - start;
      };
      expect(await ticks(300, 30)).toBe(300);
      expect(await Promise.all([ticks(5, 0), ticks(9, 8), ticks(2, 3)])).toEqual([5, 9, 2]);
      await Promise.race([t.tick(1000), t.tick(4)]);
      expect(t.cycles).toBe(313);
    }));

  test.each([0, 1, 2, 3, 5, 9])(
    "a coroutine that dawdles for %s microtasks keeps exact time or is refused",
    async (hops) => {
      const outcome = new Simulator(Counter()).run(async (t) => {
        for (let turn = 0; turn < 300; turn++) await t.tick();
        const steady = async () => {
          for (let turn = 0; turn < 20; turn++) await t.tick();
        };
        const dawdler = async () => {
          for (let hop = 0; hop < hops; hop++) await undefined;
          await t.tick(2);
          expect(t.cycles).toBe(302);
        };
        await Promise.all([steady(), dawdler()]);
      });
      if (hops === 0) await outcome;
      else await expect(outcome).rejects.toThrow(/may have missed a clock edge/);
    },
  );

  test("time stands still while a bench awaits the outside", async () => {
    const sim = new Simulator(Counter());
    sim.addBench((t) => t.tick(100));
    await sim.run(async (t) => {
      await t.tick();
      await new Promise((resolve) => setTimeout(resolve, 5));
      expect(t.cycles).toBe(1);
    });
    expect(sim.cycles).toBe(100);
  });
});

describe("values", () => {
  const Op = enumeration(["read", "write", "idle"]);
  const Request = struct({ op: Op, offset: signed(8), bytes: array(8, 2) });
  const Typed = component("typed", (m) => {
    const request = m.input(Request);
    const held = m.output(Request);
    const wide = m.input(200);
    const rows = m.memory(Request, 4, { name: "rows" });
    const row = m.output(Request);
    m.comb(row, rows.read(wide.slice(0, 2)));
    m.sync(held, request);
    return { request, held, wide, row, rows };
  });

  test("enums, structs and arrays are read and written by their type", () =>
    new Simulator(Typed()).run(async (t, dut) => {
      t.set(dut.request, { op: "write", offset: -3, bytes: [1, 2] });
      t.set(dut.request.bytes[1], 9);
      await t.tick();
      expect(t.get(dut.held)).toEqual({ op: "write", offset: -3n, bytes: [1n, 9n] });
      expect(await t.sample(dut.held.bytes)).toEqual([1n, 9n]);
      expect([t.get("held.offset"), t.getBits(dut.held.offset), t.get("held.bytes[1]")]).toEqual([
        -3n,
        253n,
        9n,
      ]);
      t.expect(dut.held, { offset: -3 });
      t.set("request.op", "idle");
      await t.until(dut.held, { equals: { op: "idle" }, within: 1 });
    }));

  test("slices and concatenations of wide inputs can be set", () => {
    const sim = new Simulator(Typed());
    const { wide, request } = sim.dut;
    sim.set(wide, -1);
    sim.set(cat(wide.slice(60, 130), request.offset), 0x7fn << 70n);
    expect([sim.get(wide), sim.get(request.offset)]).toEqual([
      2n ** 200n - 2n ** 130n + 2n ** 60n - 1n,
      127n,
    ]);
  });

  test("memories are peeked and poked by handle or by path, and logic follows at once", () => {
    const sim = new Simulator(Typed());
    const { rows, row, wide } = sim.dut;
    sim.set(wide, 2);
    sim.poke(rows, 2, { op: "idle", offset: -1 });
    expect(sim.get(row.op)).toBe("idle");
    sim.load("rows", [1, 2], 1);
    expect([
      sim.peek(rows, 1).op,
      sim.peek("rows", 2),
      sim.get("rows[1]"),
      sim.getBits(row),
    ]).toEqual(["write", 2n, 1n, 2n]);
  });

  test("a pin reads as the design drives it, and otherwise as the outside does", () => {
    const Pad = component("pad", (m) => {
      const [drive, pin, seen] = [m.input(1), m.inout(4), m.output(4)];
      m.comb(pin.oe, drive);
      m.comb(pin.o, 5);
      m.comb(seen, pin.i);
      return { drive, pin, seen };
    });
    const sim = new Simulator(Pad());
    sim.set(sim.dut.pin.outside, 10);
    expect([sim.get(sim.dut.seen), sim.get("pin")]).toEqual([10n, 10n]);
    sim.set(sim.dut.drive, 1);
    expect([sim.get(sim.dut.seen), sim.get("pin")]).toEqual([5n, 5n]);
  });
});

describe("the simulator", () => {
  test("runs to a time, advances by instants, and restarts its benches on reset", async () => {
    const sim = new Simulator(Counter());
    sim.addClock("1us", { phase: "100ns" });
    sim.addBench(async (t, dut) => {
      t.set(dut.en, 1);
      await t.tick(3);
    });
    await sim.runUntil("2us");
    expect([sim.time, sim.get(sim.dut.count)]).toEqual([ns(2000), 2n]);
    expect([await sim.advance(), sim.time]).toEqual([true, ns(2100)]);
    expect([await sim.advance(), sim.time]).toEqual([false, ns(2600)]);
    sim.reset();
    expect([sim.time, sim.get(sim.dut.count), sim.get(sim.dut.en)]).toEqual([0n, 0n, 0n]);
    await sim.run();
    expect([sim.time, sim.get(sim.dut.count)]).toEqual([ns(2600), 3n]);
  });

  test("random power-up is repeatable, and exposes a register that has no reset", () => {
    const Forgetful = component("forgetful", (m) => {
      const [kept, lost] = [m.output(64), m.output(64, { resetLess: true })];
      m.sync(kept, kept);
      m.sync(lost, lost);
      return { kept, lost };
    });
    const afterReset = (randomSeed?: number) => {
      const sim = new Simulator(Forgetful(), { randomSeed });
      sim.pulseReset();
      expect([sim.get(sim.dut.kept), sim.get("rst"), sim.cycles]).toEqual([0n, 0n, 2]);
      return sim.get(sim.dut.lost);
    };
    expect(afterReset()).toBe(0n);
    expect(afterReset(1)).toBe(afterReset(1));
    expect(new Set([afterReset(), afterReset(0), afterReset(1), afterReset(2 ** 32)]).size).toBe(4);
  });

  const Chatty = component("chatty", (m) => {
    const count = m.output(8);
    m.sync(count, count.add(1));
    m.if(count.slice(0, 6).eq(10), () => m.print(format`count ${count} is ${hex(count)}`));
    m.cover(count.eq(3), undefined, { name: "three" });
    m.cover(count.eq(255).and(count.eq(0)), undefined, { name: "never" });
    return { count };
  });

  test("prints and covers carry the time of their edge, even within a long tick", () => {
    const printed: [string, bigint][] = [];
    const sim = new Simulator(Chatty(), { onPrint: (text, time) => printed.push([text, time]) });
    sim.step(100);
    expect(printed).toEqual([
      ["count 10 is 0a\n", ns(105)],
      ["count 74 is 4a\n", ns(745)],
    ]);
    sim.step(500);
    expect(sim.covers).toMatchObject([
      { name: "three", count: 3, firstTime: ns(35) },
      { name: "never", count: 0, firstTime: undefined },
    ]);
  });

  test("prints go to the console unless someone takes them, and a replay prints nothing", () => {
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    const sim = new Simulator(Chatty());
    sim.step(20);
    sim.history.vcd();
    expect(log.mock.calls).toEqual([["count 10 is 0a"]]);
    log.mockRestore();
  });

  test("a long run can be paused and cancelled between slices", async () => {
    const sim = new Simulator(Counter(), { period: 2n });
    const stop = new AbortController();
    let pausedAt = 0n;
    const betweenSlices = async () => {
      pausedAt = sim.time;
      await new Promise((resolve) => setTimeout(resolve, 5));
      stop.abort(new Error("stopped"));
    };
    await expect(
      sim.run((t) => t.tick(1e15), { signal: stop.signal, betweenSlices }),
    ).rejects.toThrow("stopped");
    expect(pausedAt).toBeGreaterThan(0n);
    expect(sim.time).toBe(pausedAt);
  });
});

test("durations are exact", () => {
  expect(
    ["10ns", "2.5 us", "1µs", ".5ps", "1_000 fs", "100MHz", "3 GHz", "1Hz"].map(parseDuration),
  ).toEqual([ns(10), ns(2500), ns(1000), 500n, 1000n, ns(10), 333_333n, ns(1e9)]);
  for (const bad of [
    "10",
    "ns",
    "0.5fs",
    "-1ns",
    "1 parsec",
    "0Hz",
    "10000s",
    "",
    10 as any,
    -1n,
  ]) {
    expect(() => parseDuration(bad), String(bad)).toThrow(/fix: write a time/);
  }
});
