import { readFileSync } from "node:fs";
import { component, enumeration, format } from "@lateen/hdl-core";
import { NetlistBuilder } from "@lateen/netlist";
import { describe, expect, test } from "vitest";
import {
  SimulationError,
  Simulator,
  collectTests,
  runTest,
  test as benchTest,
  verilog,
  writeJunit,
} from "../src";
import { Adder, Counter, failureOf } from "./designs";

/** The text of the line that an error, or one of its related places, points at. */
const lineOf = ({ src }: any) => readFileSync(src.file, "utf8").split("\n")[src.line - 1].trim();

const Limited = component("limited", (m) => {
  const [en, count] = [m.input(1), m.output(24)];
  m.if(en, () => m.sync(count, count.add(1)));
  m.assert(count.lt(200_000), format`count reached ${count}`);
  return { en, count };
});

describe("a failure gives its line, time and values", () => {
  test("of an expectation", async () => {
    const error = await failureOf(
      new Simulator(Counter()).run(async (t, dut) => {
        t.set(dut.en, 1);
        await t.tick(17);
        t.expect(dut.count, 16);
      }),
    );
    expect(error).toBeInstanceOf(SimulationError);
    expect(error.diagnostics[0].message).toBe(
      "expected count to be 16 (0x10), but it is 17 (0x11) at 165 ns (cycle 17)",
    );
    expect(lineOf(error.diagnostics[0])).toBe("t.expect(dut.count, 16);");
  });

  test("of an assertion in the middle of a long tick", async () => {
    const sim = new Simulator(Limited());
    const error = await failureOf(
      sim.run(async (t, dut) => {
        t.set(dut.en, 1);
        await t.tick(1_000_000);
      }),
    );
    const [problem] = error.diagnostics;
    expect(problem.message).toBe(
      "assertion failed at 2.000005 ms (cycle 200001): count reached 200000",
    );
    expect(lineOf(problem)).toMatch(/^m.assert/);
    expect(problem.related[0].message).toBe("before the edge, count = 200000 (0x30d40)");
    expect(lineOf(problem.related[1])).toBe("await t.tick(1_000_000);");
    expect([sim.time, sim.cycles]).toEqual([error.time, 200_001]);
  });

  test("even if the bench swallows it", async () => {
    const swallowing = new Simulator(Adder()).run((t, dut) => {
      try {
        t.expect(dut.sum, 1);
      } catch {
        // The point of the test.
      }
    });
    await expect(swallowing).rejects.toThrow("expected sum to be 1, but it is 0");
  });

  test("of an assertion without a clock, which a bench may satisfy before time starts", async () => {
    const Picky = component("picky", (m) => {
      const divisor = m.input(4);
      m.assume(divisor.ne(0), undefined, { domain: "comb" });
      return { divisor };
    });
    await new Simulator(Picky()).run((t, dut) => t.set(dut.divisor, 3));
    await expect(new Simulator(Picky()).run((t) => t.delay("1ns"))).rejects.toThrow(
      "assumption failed at 0 ns\n  with divisor = 0",
    );
    const sim = new Simulator(Picky());
    sim.set(sim.dut.divisor, 1);
    expect(() => sim.set(sim.dut.divisor, 0)).toThrow("assumption failed");
  });
});

describe("an error instead of a hang", () => {
  test("for a clock that does not exist or does not run", async () => {
    await expect(new Simulator(Adder()).run((t) => t.tick())).rejects.toThrow(
      "the design has no clock",
    );
    await expect(new Simulator(Counter()).run((t) => t.tick(1, "synk"))).rejects.toThrow(
      /"synk"\n.*did you mean "sync"/,
    );
    const error = await failureOf(
      new Simulator(Counter(), { clocks: false }).run(async (t) => {
        await t.tick();
      }),
    );
    expect(error.message).toContain("waits at 0 ns for a rising edge of clk, but nothing is left");
    expect(lineOf(error.diagnostics[0])).toBe("await t.tick();");
  });

  test("for a condition that never comes", async () => {
    const error = await failureOf(
      new Simulator(Counter()).run(async (t, dut) => {
        await t.until(dut.count, { equals: 3, within: 50 });
      }),
    );
    expect(error.diagnostics[0].message).toBe(
      "gave up at 500 ns (cycle 50), after waiting 50 cycles for count to be 3",
    );
    expect(lineOf(error.diagnostics[0])).toMatch(/^await t.until/);
    await expect(new Simulator(Counter()).run((t, dut) => t.until(dut.count))).rejects.toThrow(
      "10000000 cycles",
    );
    await expect(new Simulator(Counter()).run((t, dut) => t.until(dut.en))).rejects.toThrow(
      "nothing is left",
    );
  });

  test("for a bench that never ends, whether or not time passes", async () => {
    const forever = (wait: (t: any) => Promise<void>) => async (t: any) => {
      for (;;) await wait(t);
    };
    const run = (options: object, bench: any) => new Simulator(Counter(), options).run(bench);
    await expect(
      run(
        { maxCycles: 500 },
        forever((t) => t.tick()),
      ),
    ).rejects.toThrow("has waited 500 times");
    await expect(
      run(
        { maxCycles: 500 },
        forever((t) => t.settle()),
      ),
    ).rejects.toThrow("has waited 500 times");
    await expect(
      run(
        { timeoutSeconds: 0.1, period: 2n },
        forever((t) => t.tick(1e9)),
      ),
    ).rejects.toThrow("0.1 s of real time");
    await expect(run({ timeoutSeconds: 0.05 }, () => new Promise(() => {}))).rejects.toThrow(
      "no part of the simulation",
    );
    await expect(run({}, (t: any) => t.tick(1e15))).rejects.toThrow("past its limit");
  });

  test("for a loop that oscillates, after which the simulator can go on", () => {
    const builder = new NetlistBuilder();
    const bit = { scope: builder.scope({ name: "ring", module: "ring" }), width: 1, signed: false };
    const enable = builder.port("input", { ...bit, name: "enable" });
    const ring = builder.port("output", { ...bit, name: "ring" });
    const gated = builder.drive(bit, { kind: "and", a: enable, b: ring });
    builder.cell({ kind: "not", scope: 0, a: gated, out: ring });
    const sim = new Simulator(builder.finish());
    expect(() => sim.set("enable", 1)).toThrow(/oscillates at 0 ns.*\n.*ring is part of the loop/);
    expect(() => sim.runSlice({ milliseconds: 1, to: 5n })).toThrow("oscillates");
    sim.set("enable", 0);
    expect([sim.runSlice({ milliseconds: 1, to: 5n }), sim.get("ring")]).toEqual(["time", 1n]);
  });

  test("for a missing await", async () => {
    await expect(new Simulator(Counter()).run((t) => void t.tick())).rejects.toThrow(
      "still waiting",
    );
    const hasty = new Simulator(Counter()).run((t, dut) => {
      void t.tick();
      t.expect(dut.count, 1);
    });
    await expect(hasty).rejects.toThrow("fix: a wait has been started but not awaited");
  });
});

test("misuse is explained at the line of the call", async () => {
  const Moded = component("moded", (m) => ({ mode: m.input(enumeration(["on", "off"])) }));
  const [sim, moded] = [new Simulator(Counter()), new Simulator(Moded())];
  sim.step();
  const cases: [() => unknown, string][] = [
    [() => sim.set(sim.dut.en, 2), "2 does not fit in 1 bit"],
    [() => sim.set(sim.dut.count, 1.5), "not a whole number"],
    [() => sim.set(sim.dut.next, 1), "next is computed by logic"],
    [() => sim.set("clk", 1), 'clocks: { "clk": false }'],
    [() => sim.get("cuont"), 'did you mean "count"'],
    [() => sim.get((sim.dut as any).cuont), "but got undefined"],
    [() => sim.get(moded.dut.mode), "not part of this instance"],
    [() => sim.expect(sim.dut.count, undefined as any), "expected a value"],
    [() => sim.peek("ram", 0), 'no memory called "ram"'],
    [() => sim.addClock("1ns", { phaze: "1ns" } as any), 'did you mean "phase"'],
    [() => sim.step(-1), "whole number of 0 or more"],
    [() => sim.addClock("1ns"), "only before the simulation starts"],
    [() => moded.expect(moded.dut.mode, "of" as any), 'no member or state called "of"'],
    [() => moded.pulseReset(), "no reset input"],
    [() => new Simulator(Counter(), { clocks: { pixel: "1ns" } }), 'input called "pixel"'],
  ];
  for (const [call, message] of cases) {
    const error = await failureOf(call);
    expect(error.message).toContain(message);
    if (!message.includes("instance")) expect(lineOf(error.diagnostics[0])).toMatch(/^\[\(\) => /);
  }
  expect(() => new Simulator(Counter as any)).toThrow("call the component");
});

describe("the test runner", () => {
  const Boxed = component("boxed", (m) => {
    const y = m.output(1);
    m.comb(y, m.instance("vendor_cell", { outputs: { y: 1 } }).y);
    return { y };
  });
  const { tests } = collectTests(() => {
    benchTest("passes <&>", Counter(), { randomSeed: 7, resetCycles: 3 }, (t, dut) =>
      t.expect(dut.count, 0),
    );
    benchTest("fails", Limited(), async (t, dut) => {
      t.set(dut.en, 1);
      await t.tick(4);
      throw new TypeError("odd \u0007 bench");
    });
    benchTest("has a black box", Boxed(), () => {});
    benchTest("wants Verilog", verilog("counter"), () => {});
    benchTest.skip("is skipped", Counter(), () => expect.unreachable());
  });

  test("takes options before or after the bench, and refuses a misspelt one", async () => {
    const { tests: declared } = collectTests(() => {
      benchTest("before", Counter(), { clocks: { sync: "4ns" } }, (t) => t.tick());
      benchTest("after", Counter(), (t) => t.tick(), { clocks: { sync: "4ns" } });
      benchTest("misspelt", Counter(), { clock: "4ns" } as any, (t) => t.tick());
      benchTest("misspelt wait", Counter(), (t, dut) => t.until(dut.count, { equal: 0 } as any));
    });
    const results = await Promise.all(declared.map((each) => runTest(each)));
    expect(results.map(({ time, diagnostics }) => diagnostics[0]?.message ?? time)).toEqual([
      2_000_000n,
      2_000_000n,
      'there is no option called "clock"',
      'there is no option called "equal"',
    ]);
  });

  test("reports every outcome without throwing, and keeps a failing run's history", async () => {
    const results = [];
    for (const declared of tests) results.push(await runTest(declared));
    expect(results.map(({ status }) => status)).toEqual([
      "passed",
      "failed",
      "failed",
      "failed",
      "skipped",
    ]);
    const [passed, failed, boxed, foreign] = results;
    expect(passed.cycles).toBe(3);
    expect(lineOf(failed)).toMatch(/^benchTest\("fails"/);
    expect(failed.history!.vcd()).toContain("#35000000\n");
    expect(boxed.diagnostics[0].message).toContain("vendor_cell");
    expect(foreign.diagnostics[0].code).toBe("no-verilog");

    const xml = writeJunit([{ file: "a.test.ts", results }]);
    expect(xml).toContain('tests="5" failures="3" errors="0" skipped="1"');
    expect(xml).toContain('name="passes &lt;&amp;&gt;"');
    expect(xml).toContain("TypeError: odd \ufffd bench</failure>");
  });
});
