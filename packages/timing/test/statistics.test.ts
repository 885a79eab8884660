import { illustrativeLibrary, readGateVerilog } from "@lateen/gates";
import { expect, test } from "vitest";
import { RANDOM_GATE_CONSTRAINTS } from "../../../testing/timing/constraints";
import { randomGates } from "../../../testing/timing/random-gates";
import {
  MonteCarlo,
  Timer,
  histogram,
  periodForYield,
  reportTiming,
  sampleSpread,
  varyChip,
  yieldCurve,
  yieldInterval,
  type Variation,
} from "../src";
import { chain, timerOf } from "./support";

const library = illustrativeLibrary();
const gates = readGateVerilog({ "top.v": randomGates(library, 7, 450) }, library)!;
const tangle = new Timer(gates, library, {
  sdc: { file: "top.sdc", text: RANDOM_GATE_CONSTRAINTS.exceptions! },
});
const VARIATION = { global: 0.05, local: 0.1 };

function sampled(timer: Timer, variation: Variation, ...totals: number[]) {
  const run = new MonteCarlo(timer, variation, 1, 5);
  for (const total of totals) run.extendTo(total);
  return run.report();
}

/** The normal distribution function, by Simpson's rule. */
function normalBelow(z: number): number {
  const density = (x: number) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
  const terms = Array.from(
    { length: 201 },
    (_, i) => density((z * i) / 200) * (i % 200 === 0 ? 1 : i % 2 ? 4 : 2),
  );
  return 0.5 + (terms.reduce((a, b) => a + b) * z) / 600;
}

test("with no variation, every sample is the static result", () => {
  const expected = reportTiming(tangle, 5);
  const { samples, failingEndpoints, paths } = sampled(tangle, { global: 0, local: 0 }, 3);
  for (const sample of samples)
    expect(sample).toMatchObject({
      setupSlackNs: expected.worstSetupSlackNs,
      holdSlackNs: expected.worstHoldSlackNs,
    });
  const failing = expected.endpoints.filter(({ slackNs }) => slackNs < 0);
  expect(failing.length).toBeGreaterThan(3);
  expect(
    failingEndpoints.map(({ endpoint, failures, slackNs }) => [
      endpoint,
      failures,
      slackNs.mean,
      slackNs.deviation,
    ]),
  ).toEqual(failing.map(({ endpoint, slackNs }) => [endpoint, 3, slackNs, 0]));
  expect(paths.map(({ delayNs }) => delayNs.most.value)).toEqual(
    expected.paths.map(({ arrivalNs }) => arrivalNs),
  );
});

test.for([
  { global: 0.04, local: 0 },
  { global: 0, local: 0.1 },
  { global: 0.02, local: 0.08 },
])("an inverter chain has its analytic distribution at %o", (variation) => {
  // By hand from the library: the register, 21 inverters that fall and rise in turn, the setup time.
  const delays = [1.1, ...Array.from({ length: 21 }, (_, i) => (i % 2 ? 0.45 : 0.4)), 0.25];
  const mean = delays.reduce((a, b) => a + b);
  const deviation = Math.hypot(variation.global * mean, variation.local * Math.hypot(...delays));
  const count = 10_000;
  const report = sampled(timerOf(chain(21)), variation, count);

  const spread = sampleSpread(report.samples, "setupSlackNs")!;
  expect(Math.abs(spread.mean - (10 - mean))).toBeLessThan((4 * deviation) / Math.sqrt(count));
  expect(Math.abs(spread.deviation / deviation - 1)).toBeLessThan(0.03);
  // Kolmogorov and Smirnov's test, at 0.1%.
  const gaps = yieldCurve(report).map((point) =>
    Math.abs(point.yield - normalBelow((point.periodNs - mean) / deviation)),
  );
  expect(Math.max(...gaps)).toBeLessThan(1.95 / Math.sqrt(count));
  expect(Math.abs(report.yield - normalBelow((10 - mean) / deviation))).toBeLessThan(0.02);
  expect(Math.abs(periodForYield(report, 0.9)! - mean - 1.2816 * deviation)).toBeLessThan(
    0.07 * deviation,
  );
});

test("a run that is extended equals one made at once", () => {
  expect(sampled(tangle, VARIATION, 7, 20, 40)).toEqual(sampled(tangle, VARIATION, 40));
});

test("a seed alone brings its sample back", () => {
  const { samples, failingEndpoints } = sampled(tangle, VARIATION, 40);
  expect(new Set(samples.map(({ setupSlackNs }) => setupSlackNs)).size).toBe(40);
  const again = (seed: number) => reportTiming(tangle, 0, varyChip(tangle, VARIATION, seed));
  expect(again(samples[31]!.seed).worstSetupSlackNs).toBe(samples[31]!.setupSlackNs);

  const { endpoint, check, failures, slackNs } = failingEndpoints.at(-1)!;
  const slackIn = (seed: number) =>
    again(seed).endpoints.find((row) => row.endpoint === endpoint && row.check === check)!.slackNs;
  expect(slackIn(slackNs.least.seed)).toBe(slackNs.least.value);
  expect(samples.filter(({ seed }) => slackIn(seed) < 0)).toHaveLength(failures);
});

test("no period saves a chip that fails hold", () => {
  const report = sampled(timerOf(chain(1), "set_clock_uncertainty -hold 1.3 clk"), VARIATION, 400);
  expect(report.yield).toBeGreaterThan(0.3);
  expect(yieldCurve(report).at(-1)!.yield).toBe(report.yield);
  expect(periodForYield(report, 0.9)).toBeNull();
});

test("a perfect run still leaves doubt", () => {
  expect(yieldInterval(sampled(timerOf(chain(1)), VARIATION, 100))[0]).toBeCloseTo(0.963, 3);
});

test("no bin mixes passes and failures", () => {
  expect(histogram([-0.01, 0, 0.3, 0.9], 2)).toEqual([
    { from: -0.5, to: 0, count: 1 },
    { from: 0, to: 0.5, count: 2 },
    { from: 0.5, to: 1, count: 1 },
  ]);
});
