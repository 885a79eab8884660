import fc from "fast-check";
import { expect, test } from "vitest";
import {
  EntryFlag,
  WaveBuilder,
  WaveCache,
  entryAt,
  entryValue,
  findChange,
  readAll,
  viewportOf,
  waveEntries,
  type TraceReader,
  type TraceValue,
  type Wave,
} from "../src";
import { changesOf, read, vcd } from "./helpers";

type Change = [time: bigint, bits: string];

const cases = fc.constantFrom(1, 3, 8, 31, 32, 33, 70).chain((width) =>
  fc.record({
    width: fc.constant(width),
    steps: fc.array(
      fc.tuple(
        fc.constantFrom(0, 1, 1, 1, 2, 5, 40),
        fc.string({
          unit: fc.constantFrom(..."01".repeat(2 * width + 4), "x"),
          minLength: width,
          maxLength: width,
        }),
      ),
      { minLength: 1, maxLength: 120, size: "max" },
    ),
    offset: fc.nat(width - 1),
    length: fc.integer({ min: 1, max: width }),
    sliced: fc.boolean(),
    extremes: fc.constantFrom(undefined, "signed" as const, "unsigned" as const),
    from: fc.bigInt(0n, 60n),
    bucket: fc.constantFrom(1n, 2n, 8n, 10n, 64n),
  }),
);

const asValue = (bits: string): TraceValue =>
  bits.includes("x") ? { logic: bits } : BigInt(`0b${bits}`);

/** Checks a summary against the plain list of a probe's changes after `from`. */
function expectSummary(
  wave: Wave,
  first: string | undefined,
  changes: Change[],
  from: bigint,
  bucket: bigint,
  signed: boolean,
) {
  const keyOf = (index: number) => (bucket === 1n ? index : changes[index]![0] / bucket);
  const listed = [...changes.keys()].filter(
    (index) =>
      index === 0 ||
      index === changes.length - 1 ||
      keyOf(index - 1) !== keyOf(index) ||
      keyOf(index + 1) !== keyOf(index),
  );
  expect(waveEntries(wave)).toEqual([
    [from, first === undefined ? undefined : asValue(first)],
    ...listed.map((index) => [changes[index]![0], asValue(changes[index]![1])]),
  ]);
  for (const [place, index] of listed.entries()) {
    const covered = changes.slice(index, listed[place + 1] ?? index + 1).map(([, bits]) => bits);
    const flags = wave.flags[place + 1]!;
    expect(Boolean(flags & EntryFlag.busy)).toBe(covered.length > 1);
    expect(Boolean(flags & EntryFlag.hidesUnknown)).toBe(
      covered.slice(1).some((bits) => bits.includes("x")),
    );
    const numbers = covered
      .filter((bits) => !bits.includes("x"))
      .map((bits) =>
        Number(BigInt[signed ? "asIntN" : "asUintN"](bits.length, BigInt(`0b${bits}`))),
      );
    if (!wave.extremes || numbers.length === 0) continue;
    for (const [side, wanted] of [Math.min(...numbers), Math.max(...numbers)].entries()) {
      expect(Math.abs(wave.extremes[2 * place + 2 + side]! - wanted)).toBeLessThanOrEqual(
        Math.abs(wanted) * 1e-15,
      );
    }
  }
}

test("a summary lists the first and last change of each bucket, and owns up to the rest", async () => {
  await fc.assert(
    fc.asyncProperty(
      cases,
      async ({ width, steps, offset, length, sliced, extremes, from, bucket }) => {
        let now = 0n;
        const all = steps.map(([delay, bits]): Change => [(now += BigInt(delay)), bits]);
        const slice = sliced ? { offset, width: Math.min(length, width - offset) } : undefined;
        const own = all
          .map(([time, bits]): Change => [
            time,
            slice ? bits.slice(width - offset - slice.width, width - offset) : bits,
          ])
          .filter(([, bits], index, list) => bits !== list[index - 1]?.[1]);
        const request = { probes: [{ signal: 0, slice, extremes }], from, to: now + from, bucket };

        const trace = await read(
          vcd([`wire ${width} ! v`], all.map(([time, bits]) => `#${time} b${bits} !\n`).join("")),
        );
        const builder = new WaveBuilder({ width }, request.probes[0]!, request);
        for (const [time, bits] of all) builder.push(time, asValue(bits));
        for (const wave of [builder.finish(), (await trace.read(request)).waves[0]!]) {
          const first = own.findLast(([time]) => time <= from)?.[1];
          expectSummary(
            wave,
            first,
            own.filter(([time]) => time > from),
            from,
            bucket,
            extremes === "signed",
          );
        }
      },
    ),
    { seed: 1, numRuns: 250 },
  );
});

const COUNT = 300_000;
const long = read(
  vcd(
    ["wire 20 ! count", "wire 1 g glitch"],
    `0g\n${Array.from({ length: COUNT }, (_, n) => `#${3 * n} b${n.toString(2)} !\n${n === 123_456 ? "1g\n" : n === 123_457 ? "0g\n" : ""}`).join("")}`,
  ),
);

test("a long signal comes in several answers that join up", async () => {
  const trace = await long;
  const answers = [];
  for await (const window of readAll(trace, {
    probes: [{ signal: 0 }],
    from: 0n,
    to: 900_000n,
    bucket: 1n,
  }))
    answers.push(window);
  expect(answers.length).toBeGreaterThan(1);
  const changes = await changesOf(trace, "count");
  expect(changes.length).toBe(COUNT);
  expect(changes.every(([time, value], n) => time === BigInt(3 * n) && value === BigInt(n))).toBe(
    true,
  );
});

test("searches find the nearest change either way, and not one at the cursor", async () => {
  const trace = await long;
  const find = (signal: number, from: bigint, until: bigint, wanted?: bigint) =>
    findChange(trace, {
      probe: { signal },
      from,
      until,
      matches: wanted === undefined ? undefined : (value) => value === wanted,
    });
  expect(await find(1, 0n, 899_997n)).toBe(370_368n);
  expect(await find(1, 370_368n, 899_997n)).toBe(370_371n);
  expect(await find(1, 370_371n, 899_997n)).toBeUndefined();
  expect(await find(1, 899_997n, 0n)).toBe(370_371n);
  expect(await find(1, 370_371n, 0n)).toBe(370_368n);
  expect(await find(1, 370_368n, 0n)).toBeUndefined();
  expect(await find(0, 899_994n, 899_997n)).toBe(899_997n);
  expect(await find(0, 5n, 899_997n, 299_000n)).toBe(897_000n);
  expect(await find(0, 899_997n, 0n, 1n)).toBe(3n);
});

test("the cache never gives a wrong value, however the view moves and the trace grows", async () => {
  const trace = await long;
  const probe = { signal: 0 };
  let reads = 0;
  const stopsShort: TraceReader = {
    read: (request) => (
      reads++,
      trace.read({ ...request, to: request.from + (request.to - request.from + 1n) / 2n })
    ),
  };
  const moves = fc.array(
    fc.tuple(fc.bigInt(0n, 3000n), fc.constantFrom(50n, 400n, 3000n), fc.bigInt(0n, 500n)),
    { maxLength: 8 },
  );
  await fc.assert(
    fc.asyncProperty(moves, async (list) => {
      const cache = new WaveCache(stopsShort);
      let end = 2000n;
      for (const [from, span, growth] of list) {
        cache.forgetFrom(end);
        end += growth;
        const need = {
          probes: [probe],
          viewport: viewportOf(from, from + span),
          pixels: 100,
          range: { start: 0n, end },
        };
        while (await cache.step(need));
        expect(cache.progress(need)).toBe(1);
        const before = reads;
        expect([await cache.step(need), reads]).toEqual([false, before]);
        for (const { wave } of cache.stripsOf(probe)) {
          expect(entryValue(wave, entryAt(wave, wave.times.at(-1)!))).toBe(wave.times.at(-1)! / 3n);
        }
        for (let time = from; time <= from + span && time <= end; time += span / 25n - 1n) {
          const exact = cache.exactValue(probe, time);
          if (exact || span === 50n) expect(exact).toEqual([time / 3n]);
        }
      }
    }),
    { seed: 2, numRuns: 60 },
  );
});
