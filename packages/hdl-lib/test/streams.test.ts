import { component, mux, signed, struct } from "@lateen/hdl-core";
import { describe, expect, test } from "vitest";
import * as lib from "../src";
import { streamSink, streamSource } from "../src";
import { PERIOD, simulate, upTo } from "./simulate";

const triple = lib.stage({ input: 8, output: 10, process: (x) => x.mul(3) });
const wire = lib.passThrough(10);
const STALLS = [
  [0.5, 0],
  [0, 0.5],
  [0.4, 0.7],
  [0.7, 0.3],
];

/** Takes three cycles over each item, as an iterative unit would. */
const slowTriple = lib.stage({
  input: 8,
  output: 10,
  setup(m, data, { offered, accepted }) {
    const [steps, sum] = [m.signal(2), m.signal(10)];
    m.if(offered.and(steps.ne(3)), () => {
      m.sync(steps, steps.add(1));
      m.sync(sum, mux(steps, sum, 0).add(data));
    });
    m.if(accepted, () => m.sync(steps, 0));
    return { steps, sum };
  },
  process: (_, { sum }) => sum,
  valid: ({ steps }) => steps.eq(3),
});

const then = (design) => lib.Chain(lib.BypassBuffer(triple), design);

// name, design, latency, cycles per item, capacity, whether ready comes from a register
const CONTROLS = [
  ["simple handshake", lib.SimpleHandshake(triple), 1, 1, 0, false],
  ["unbuffered", lib.Unbuffered(triple), 1, 1, 1, false],
  ["buffered handshake", lib.BufferedHandshake(triple), 1, 1, 2, true],
  ["bypassing buffer", lib.BypassBuffer(triple), 0, 1, 1, true],
  ["register", then(lib.StreamRegister(10)), 1, 1, 2, true],
  ["FIFO of 1", lib.FifoControl(triple, { depth: 1 }), 1, 2, 1, true],
  ["FIFO of 1, pipe", lib.FifoControl(triple, { depth: 1, pipe: true }), 1, 1, 1, false],
  ["FIFO of 5", lib.FifoControl(triple, { depth: 5 }), 1, 1, 5, true],
  ["FIFO, fall-through", lib.FifoControl(triple, { depth: 3, fallThrough: true }), 0, 1, 3, true],
  [
    "FIFO, both",
    lib.FifoControl(triple, { depth: 1, fallThrough: true, pipe: true }),
    0,
    1,
    1,
    false,
  ],
  ["FIFO, clocked read", lib.FifoControl(triple, { depth: 3, clockedRead: true }), 2, 1, 3, true],
  [
    "FIFO, clocked pipe",
    lib.FifoControl(triple, { depth: 2, clockedRead: true, pipe: true }),
    2,
    1,
    2,
    false,
  ],
  ["chained stages", lib.Unbuffered(lib.chainStages(triple, wire, wire)), 1, 1, 1, false],
  [
    "chain of chains",
    lib.Chain(lib.BufferedHandshake(triple), lib.Chain(lib.Unbuffered(wire), lib.Unbuffered(wire))),
    3,
    1,
    4,
    true,
  ],
  ["slow stage", lib.BufferedHandshake(lib.chainStages(slowTriple, wire)), 1, 4, 2, true],
  ["slow stage, bypassed", lib.BypassBuffer(slowTriple), 0, 4, 1, true],
] as const;

describe.each(CONTROLS)("%s", (_, design, latency, interval, capacity, registeredReady) => {
  test.each(STALLS)("keeps every item, in order, with stalls of %s and %s", (before, after) =>
    simulate(design, async (t, dut) => {
      streamSource(t, dut.input, { stall: before }).push(upTo(200));
      const sink = streamSink(t, dut.output, { stall: after });
      await sink.take(200);
      await t.tick(30);
      expect(sink.items).toEqual(upTo(200).map((x) => BigInt(3 * x)));
    }),
  );

  test("has its stated latency and throughput", () =>
    simulate(design, async (t, dut) => {
      const source = streamSource(t, dut.input);
      const sink = streamSink(t, dut.output);
      source.push(upTo(21));
      await sink.take(21);
      expect((sink.times[0] - source.times[0]) / PERIOD).toBe(BigInt(latency));
      expect((sink.times[20] - sink.times[0]) / PERIOD).toBe(BigInt(20 * interval));
    }));

  test("holds what it should in a stall, and its ready follows as stated", () =>
    simulate(design, async (t, dut) => {
      const source = streamSource(t, dut.input);
      source.push(upTo(20));
      await t.tick(40);
      expect(source.times).toHaveLength(capacity);
      t.set(dut.output.ready, 1);
      t.expect(dut.input.ready, !registeredReady);
    }));
});

test("the checker catches a withdrawn and a changed item", async () => {
  const Faulty = component("faulty", (m, fault: string) => {
    const output = m.port(lib.stream(4));
    m.sync(output.valid, fault === "valid" ? output.valid.not() : 1);
    m.sync(output.data, fault === "data" ? output.data.add(1) : 0);
    return { output };
  });
  const bench = async (t, dut) => (lib.checkStream(t, dut.output), t.tick(5));
  await expect(simulate(Faulty("valid"), bench)).rejects.toThrow(/valid fell before/);
  await expect(simulate(Faulty("data"), bench)).rejects.toThrow(/data changed before/);
  await simulate(Faulty("none"), bench);
});

test.each([
  ["7ns", "23ns"],
  ["23ns", "7ns"],
  ["10ns", "10.2ns"],
])("an asynchronous FIFO from %s to %s", async (write, read) => {
  const Item = struct({ id: 8, level: signed(4) });
  const items = upTo(200).map((id) => ({ id: BigInt(id), level: BigInt((id % 16) - 8) }));
  for (const [before, after] of [[0, 0], ...STALLS]) {
    const bench = async (t, dut) => {
      streamSource(t, dut.input, { stall: before, domain: "write" }).push(items);
      const sink = streamSink(t, dut.output, { stall: after, domain: "read" });
      await sink.take(200);
      await t.tick(20, "read");
      expect(sink.items).toEqual(items);
      if (before + after > 0) return;
      const slower = BigInt(Math.max(parseFloat(write), parseFloat(read)) * 1e6);
      expect(sink.times[199] - sink.times[0]).toBeLessThan(201n * slower);
    };
    await simulate(lib.AsyncFifo(Item, 8), bench, { clocks: { write, read } });
  }
});

describe.each([[0, 0], ...STALLS])("with stalls of %s and %s", (before, after) => {
  const sinksOf = (t, outputs) =>
    outputs.map((port, seed) => streamSink(t, port, { stall: after, seed }));
  const expectFullRate = (t, items: number) => {
    if (before + after === 0) expect(t.time / PERIOD).toBe(BigInt(items - 1));
  };

  test("a fork gives every item to every output", () =>
    simulate(lib.Fork(8, 3), async (t, dut) => {
      const sinks = sinksOf(t, dut.outputs);
      await streamSource(t, dut.input, { stall: before }).send(upTo(100));
      expectFullRate(t, 100);
      await t.tick(5);
      for (const sink of sinks) expect(sink.items).toEqual(upTo(100).map(BigInt));
    }));

  test("a split routes, and drops what has no output", () =>
    simulate(
      lib.Split(8, 3, (x) => x.slice(0, 2)),
      async (t, dut) => {
        const sinks = sinksOf(t, dut.outputs);
        await streamSource(t, dut.input, { stall: before }).send(upTo(100));
        expectFullRate(t, 100);
        await t.tick(5);
        sinks.forEach((sink, lane) =>
          expect(sink.items).toEqual(upTo(25).map((x) => BigInt(4 * x + lane))),
        );
      },
    ));

  test("a join pairs items in order", () =>
    simulate(lib.Join({ a: 8, b: signed(8) }), async (t, dut) => {
      streamSource(t, dut.inputs.a, { stall: before, seed: 1 }).push(upTo(100));
      streamSource(t, dut.inputs.b, { stall: before, seed: 2 }).push(upTo(100).map((x) => -x));
      const items = await streamSink(t, dut.output, { stall: after }).take(100);
      expectFullRate(t, 100);
      expect(items).toEqual(upTo(100).map((x) => ({ a: BigInt(x), b: BigInt(-x) })));
    }));

  test("a merge keeps each input's order and takes turns", () =>
    simulate(lib.Merge(8, 3), async (t, dut) => {
      const lanes = upTo(3).map((lane) => upTo(60).map((x) => BigInt(3 * x + lane)));
      lanes.forEach((items, seed) =>
        streamSource(t, dut.inputs[seed], { stall: before, seed }).push(items),
      );
      const items = await streamSink(t, dut.output, { stall: after }).take(180);
      expectFullRate(t, 180);
      expect(upTo(3).map((lane) => items.filter((x) => Number(x) % 3 === lane))).toEqual(lanes);
      if (before === 0) expect(items).toEqual(upTo(180).map(BigInt));
    }));

  test("a valid-only controller moves separate registers", () => {
    const Design = component("top", (m) => {
      const { input, output } = lib.pipePorts(m, 8, 8);
      const [enable, resetN] = [m.input(1), m.input(1, { init: 1 })];
      const control = m.add(lib.PipelineController(3, { resetActiveLow: true }));
      const data = m.add(lib.PipelineRegisters(8, 3));
      m.connect({ valid: input.valid, ready: input.ready }, control.input);
      m.connect(control.output, { valid: output.valid, ready: output.ready });
      m.comb(control.clockEnable, enable);
      m.comb(control.reset, resetN);
      m.comb(data.enable, control.enable);
      m.comb(data.input, input.data);
      m.comb(output.data, data.output);
      return { input, output, enable, resetN };
    });
    return simulate(Design(), async (t, dut) => {
      const random = lib.seededRandom(3);
      t.background(async () => {
        for (;;) await (t.set(dut.enable, random() >= before), t.tick());
      });
      const source = streamSource(t, dut.input, { stall: before });
      source.push(upTo(100));
      const sink = streamSink(t, dut.output, { stall: after, check: before === 0 });
      expect(await sink.take(100)).toEqual(upTo(100).map(BigInt));
      expectFullRate(t, 103);
      await source.send([1]);
      t.set(dut.resetN, 0);
      await t.tick();
      t.set(dut.resetN, 1);
      await t.tick(50);
      expect(sink.items).toHaveLength(100);
    });
  });

  test.each([false, true])(
    "cancellable controls drop just what is stopped; switching: %s",
    (switchable) => {
      const options = { maskWidth: 2, switchable };
      const design = lib.Chain(lib.Cancellable(triple, options), lib.Cancellable(wire, options));
      return simulate(design, async (t, dut) => {
        const random = lib.seededRandom(5);
        const items = upTo(200).map((data) => ({ data, mask: 1 + (data % 3) }));
        const source = streamSource(t, dut.input, { stall: before });
        const sink = streamSink(t, dut.output, { stall: after, check: false });
        source.push(items);
        // Every item still inside, or entering, loses the mask bits that are stopped.
        const masks = items.map(({ mask }) => mask);
        for (let cycle = 0; cycle < 1500; cycle++) {
          const stop = random() < 0.1 ? 1 + Math.floor(3 * random()) : 0;
          t.set(dut.stop, stop);
          if (switchable && random() < 0.2) t.set(dut.combinational, random() < 0.5);
          const firstInside = sink.items.length ? Number(sink.items.at(-1).data) / 3 + 1 : 0;
          await t.tick();
          await t.settle();
          for (let index = firstInside; index < source.times.length; index++) masks[index] &= ~stop;
        }
        const survivors = items.flatMap(({ data }) =>
          masks[data] ? { mask: BigInt(masks[data]), data: BigInt(3 * data) } : [],
        );
        expect(sink.items).toEqual(survivors);
        expect(survivors.length).toBeLessThan(200);
      });
    },
  );
});

test("a cancellable flow takes one cycle, or none when switched", () =>
  simulate(lib.CancellableFlow(triple, { maskWidth: 2, switchable: true }), async (t, dut) => {
    t.set(dut.input.valid, 1);
    t.set(dut.input.data, { mask: 3, data: 5 });
    t.expect(dut.output.valid, 0);
    await t.tick();
    t.set(dut.input.valid, 0);
    t.set(dut.stop, 1);
    t.expect(dut.output.data, { mask: 2, data: 15 });
    t.set(dut.stop, 3);
    t.expect(dut.output.valid, 0);
    await t.tick();
    t.set(dut.stop, 0);
    t.set(dut.combinational, 1);
    t.set(dut.input.valid, 1);
    t.expect(dut.output.data, { mask: 3, data: 15 });
  }));

describe("the pipeline builder", () => {
  const MultiplyAdd = component("multiply_add", (m) => {
    const { input, output } = lib.pipePorts(m, struct({ a: 8, b: 8, c: 8 }), 20);
    const stalls = m.input(2);
    const { a, b, c } = input.data;
    const start = lib.pipeline(m, { a, b, c }, { valid: input.valid });
    const end = start
      .stage(({ a, b }) => ({ product: a.mul(b) }), { stall: stalls.bit(0), init: { product: 7 } })
      .stages([() => {}, ({ product }) => ({ product: product.add(1) })])
      .stage(({ product, c }) => ({ sum: product.add(c) }), { stall: () => stalls.bit(1) });
    end.stallWhile(end.valid.and(output.ready.not()));
    m.comb(input.ready, start.ready);
    m.comb(output.valid, end.valid);
    // Read for the first time inside a condition, which must not gate the registers.
    m.if(end.valid, () => m.comb(output.data, end.values.sum));
    return { input, output, stalls };
  });
  const items = upTo(150).map((a) => ({ a, b: 255 - a, c: (a * 7) % 256 }));

  test.each([[0, 0], ...STALLS])("carries values past stalls of %s and %s", (inside, after) =>
    simulate(MultiplyAdd(), async (t, dut) => {
      t.expect("stage1_product", 7);
      t.expect("stage2_product", 7);
      const random = lib.seededRandom(1);
      t.background(async () => {
        for (;;)
          await (t.set(dut.stalls, Number(random() < inside) + 2 * Number(random() < inside)),
          t.tick());
      });
      streamSource(t, dut.input, { stall: inside / 2 }).push(items);
      const results = await streamSink(t, dut.output, { stall: after }).take(150);
      expect(results).toEqual(items.map(({ a, b, c }) => BigInt(a * b + 1 + c)));
      if (inside + after === 0) expect(t.time / PERIOD).toBe(153n);
      expect(() => t.get("stage2_a")).toThrow(/stage2_a/);
    }),
  );
});
