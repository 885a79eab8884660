import { createProject } from "@lateen/project";
import { Simulator } from "@lateen/sim-wasm";
import { entryValue } from "@lateen/waveform";
import * as hdl from "@lateen/netlist";
import fc from "fast-check";
import * as lateen from "lateen";
import * as lateenSim from "lateen/sim";
import * as v from "valibot";
import { expect, test } from "vitest";
import { buildResultSchema, rescaleStimulus, runStateSchema, sessionCalls } from "../src";
import type { BuildRequest, Output, SessionExtension } from "../src";

const NS = 1_000_000n;

const adder = (extra = "") => `
import { component } from "lateen";
export const Adder = component("adder", (m) => {
  const step = m.input(4);
  const sum = m.output(16);
  m.sync(sum, sum.add(step));
  ${extra}
  return { step, sum };
});
export default Adder();`;

/** A session as the page sees it: every answer is copied and checked. */
function openSession(extensions: SessionExtension[] = []) {
  const printed: Output[] = [];
  const events: any[] = [];
  const modules = { lateen: { exports: lateen }, "lateen/sim": { exports: lateenSim } };
  const calls = sessionCalls({ modules, write: (entry) => printed.push(entry) }, extensions);
  const reply = { progress: ({ data }: any) => events.push(data), transfer() {} };
  const call = async (name: string, request?: unknown): Promise<any> =>
    structuredClone(await calls[name]!(request as never, reply));
  const build = async (files: Record<string, string>, rest: Partial<BuildRequest> = {}) => {
    const request = {
      sources: createProject({ files }),
      replayMilliseconds: 60_000,
      settings: {},
      ...rest,
    };
    return v.parse(buildResultSchema, await call("build", request));
  };
  const drive = async (name: string, request?: unknown) =>
    v.parse(runStateSchema, await call(name, request));
  const read = async (
    netlist: hdl.Netlist,
    path: string,
    { run, time }: { run: number; time: bigint },
  ) => {
    const probes = [{ signal: hdl.findNet(netlist, path)! }];
    const { waves } = await call("read", {
      run,
      request: { probes, from: time, to: time, bucket: 1n },
    });
    return entryValue(waves[0], 0);
  };
  return { call, build, drive, read, printed, events };
}

test("any sequence of actions gives the model's sum, and so does its replay after an edit", async () => {
  const action = fc.oneof(
    fc.tuple(fc.constantFrom("set", "set", "step", "step", "back"), fc.nat(15)),
    fc.tuple(fc.constantFrom("reset", "pulse"), fc.constant(0)),
  );
  const property = fc.asyncProperty(
    fc.array(action, { maxLength: 14, size: "max" }),
    async (actions) => {
      const { build, drive, read } = openSession();
      const first = await build({ "top.ts": adder() }, { stimulus: { end: 0n, changes: [] } });
      let state = first.state!;
      // The values at the start of each cycle.
      let past = [{ sum: 0, step: 0, rst: false }];
      const tick = (cycles: number) => {
        for (let cycle = 0; cycle < cycles; cycle++) {
          const now = past.at(-1)!;
          past.push({ ...now, sum: now.rst ? 0 : now.sum + now.step });
        }
      };
      for (const [kind, amount] of actions) {
        if (kind === "set") {
          state = await drive("setInput", { input: "step", bits: BigInt(amount) });
          past.at(-1)!.step = amount;
        } else if (kind === "step") {
          state = await drive("advance", { cycles: amount, milliseconds: 60_000 });
          tick(amount);
        } else if (kind === "back") {
          state = await drive("stepBack", amount);
          past.length = Math.max(1, past.length - amount);
        } else if (kind === "reset") {
          state = await drive("reset");
          past = [{ ...past.at(-1)!, sum: 0 }];
        } else {
          state = await drive("pulseReset");
          past.at(-1)!.rst = true;
          tick(2);
          past.at(-1)!.rst = false;
        }
        expect(state.time).toBe(BigInt(past.length - 1) * 10n * NS);
        expect(state.inputs.get("step")).toBe(BigInt(past.at(-1)!.step));
        expect(await read(first.top!, "sum", state)).toBe(BigInt(past.at(-1)!.sum));
      }
      const edited = await build(
        { "top.ts": adder("m.comb(m.signal(4), step);") },
        { stimulus: state.stimulus },
      );
      for (const [cycle, { sum }] of past.entries()) {
        const moment = { run: edited.state!.run, time: BigInt(cycle) * 10n * NS };
        expect(await read(edited.top!, "sum", moment)).toBe(BigInt(sum));
      }
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 30 });
});

test("a broken build leaves the last run readable, and a good one refuses reads of it", async () => {
  const { build, read } = openSession();
  const good = await build({ "top.ts": adder() });
  const broken = await build({ "top.ts": adder("m.comb(sum, 1);") });
  expect([broken.top, broken.diagnostics[0]?.src?.line]).toEqual([undefined, 7]);
  expect(await read(good.top!, "sum", good.state!)).toBe(0n);
  await build({ "top.ts": adder() });
  await expect(read(good.top!, "sum", good.state!)).rejects.toThrow("replaced");
});

test("a run halts at a condition, at a time and at a failed assertion", async () => {
  const { build, drive, call, read } = openSession();
  const stimulus = { end: 0n, changes: [{ time: 0n, input: "step", bits: 3n }] };
  const { top } = await build(
    { "top.ts": adder('m.assert(sum.ne(300), "too big");') },
    { stimulus },
  );
  const until = (text: string) => drive("advance", { until: text, milliseconds: 60_000 });
  const hit = await until("sum >= 20 && step");
  expect([hit.halt, hit.time, await read(top!, "sum", hit)]).toEqual(["condition", 65n * NS, 21n]);
  expect((await drive("advance", { cycles: 1, milliseconds: 60_000 })).time).toBe(70n * NS);
  expect((await until("0.5us")).time).toBe(500n * NS);
  await expect(call("checkCondition", "0.1us")).rejects.toThrow("already");
  await expect(call("checkCondition", "summ == 1")).rejects.toThrow("summ");
  const failed = await until("sum == 600");
  expect(failed.halt).toBe("failure");
  expect(failed.failure!.diagnostics[0]).toMatchObject({ src: { line: 7 } });
  expect((await drive("stepBack", 5)).failure).toBeUndefined();
});

test("a replay drops what no longer fits an input, rather than cutting it", async () => {
  const changes = [
    { time: 0n, input: "step", bits: 0x11n },
    { time: 0n, input: "gone", bits: 1n },
  ];
  const { state } = await openSession().build(
    { "top.ts": adder() },
    { stimulus: { end: 50n * NS, changes } },
  );
  expect(state!.stimulus).toEqual({ end: 50n * NS, changes: [] });
});

test("clocks take the periods and phases that are set for them", async () => {
  const { build, read } = openSession();
  const clocks = [
    { name: "clk", period: 20n * NS, phase: 7n * NS },
    { name: "step", period: NS, phase: 0n },
  ];
  const slow = { end: 50n * NS, changes: [{ time: 10n * NS, input: "step", bits: 1n }] };
  const stimulus = rescaleStimulus(slow, 10n * NS, 20n * NS);
  const { top, state } = await build({ "top.ts": adder() }, { clocks, stimulus });
  expect([state!.time, state!.clocks]).toEqual([100n * NS, [clocks[0]]]);
  // Rising edges are at 17, 37, 57, 77 and 97 ns, and the input is 1 from 20 ns.
  const sumAt = (time: bigint) => read(top!, "sum", { run: state!.run, time: time * NS });
  expect([await sumAt(36n), await sumAt(37n), await sumAt(100n)]).toEqual([0n, 1n, 4n]);
});

test("benches are listed and run, and one can be looked at though the top is another design", async () => {
  const files = {
    "top.ts": adder(),
    "a.test.ts": `import { test } from "lateen/sim";
      import { Adder } from "./top";
      test("adds", Adder(), async (t, dut) => { t.set(dut.step, 2); await t.tick(3); t.expect(dut.sum, 6); });
      test("adds", Adder(), async (t, dut) => { t.set(dut.step, 5); await t.tick(2); t.expect(dut.sum, 9); });`,
    "b.test.ts": "oops(",
  };
  const { build, call, events, read } = openSession();
  await call("runTests", createProject({ files }));
  expect(events[0].benches.map(({ name }: any) => name)).toEqual(["adds", "adds (2)"]);
  expect(events[0].diagnostics[0].src.file).toBe("b.test.ts");
  expect(events.slice(1).map(({ outcome }) => outcome.status)).toEqual(["passed", "failed"]);

  const shown = await build(files, { bench: { file: "a.test.ts", name: "adds (2)" } });
  expect(shown.state!.failure!.diagnostics[0]!.src).toMatchObject({ file: "a.test.ts", line: 4 });
  expect(await read(shown.subject!, "sum", shown.state!)).toBe(10n);
  await expect(call("reset")).rejects.toThrow("No design is running");
  const mending = { ...files, "a.test.ts": "oops(" };
  const bench = { file: "a.test.ts", name: "adds" };
  expect((await build(mending, { bench })).state).toBeUndefined();
  expect((await openSession().build(mending, { bench })).state!.stimulus).toBeDefined();
  const gone = await build(files, { bench: { file: "a.test.ts", name: "renamed" } });
  expect([gone.bench, gone.state!.stimulus !== undefined]).toEqual([undefined, true]);
});

test("an extension can supply the simulator and add calls", async () => {
  const { build, call } = openSession([
    {
      name: "slow",
      subject: async ({ design, settings }) =>
        new Simulator(design.netlist, { period: settings as string }),
      calls: { now: (_, session) => session.live.simulator.time },
    },
  ]);
  await build({ "top.ts": adder() }, { settings: { slow: "1us" } });
  expect(await call("slow.now")).toBe(40_000n * NS);
});
