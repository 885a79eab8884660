/** What plots and summaries need to know of a set of values. */
import type { Sample, YieldReport } from "./monte-carlo";
import { Tally, type Spread } from "./tally";

/** The least of 1, 2 or 5 times a power of ten that is at least `rough`. */
export function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((digit) => digit * power >= rough) ?? 10);
}

export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** At most about `most` bins of a round width. Zero is always an edge, so no bin mixes pass and fail. */
export function histogram(values: readonly number[], most: number): Bin[] {
  if (values.length === 0) return [];
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const width = roundStep(Math.max((high - low) / most, 1e-4));
  const first = Math.floor(low / width);
  const counts = Array.from({ length: Math.floor(high / width) - first + 1 }, () => 0);
  for (const value of values) {
    const bin = Math.floor(value / width) - first;
    counts[bin] = (counts[bin] ?? 0) + 1;
  }
  return counts.map((count, bin) => ({
    from: (first + bin) * width,
    to: (first + bin + 1) * width,
    count,
  }));
}

export function sampleSpread(
  samples: readonly Sample[],
  key: "setupSlackNs" | "holdSlackNs",
): Spread | undefined {
  const tally = new Tally();
  for (const sample of samples) tally.add(sample[key] ?? NaN, sample.seed);
  return Number.isFinite(tally.spread.least.value) ? tally.spread : undefined;
}

function sortedPeriods({ samples }: YieldReport): Float64Array {
  return Float64Array.from(samples, ({ minPeriodNs }) => minPeriodNs ?? Infinity).sort();
}

/** The shortest period at which this share of the samples works; null if none gets that far. */
export function periodForYield(report: YieldReport, share: number): number | null {
  const period = sortedPeriods(report)[Math.ceil(share * report.samples.length - 1e-9) - 1];
  return period !== undefined && Number.isFinite(period) ? period : null;
}

export interface YieldPoint {
  readonly periodNs: number;
  readonly yield: number;
}

/** Yield at even steps of the period, from the fastest sample to the slowest. */
export function yieldCurve(report: YieldReport, steps = 100): YieldPoint[] {
  const periods = sortedPeriods(report).filter(Number.isFinite);
  const [low, high] = [periods[0], periods.at(-1)];
  if (low === undefined || high === undefined) return [];
  let working = 0;
  return Array.from({ length: low === high ? 1 : steps + 1 }, (_, step) => {
    const periodNs = step === steps ? high : low + ((high - low) * step) / steps;
    while ((periods[working] ?? Infinity) <= periodNs) working++;
    return { periodNs, yield: working / report.samples.length };
  });
}

/** The 95% Wilson interval of the true yield. */
export function yieldInterval({
  yield: share,
  samples: { length },
}: YieldReport): [number, number] {
  const pull = 1.96 ** 2 / length;
  const reach = Math.sqrt(pull * share * (1 - share) + pull ** 2 / 4);
  return [
    Math.max(0, (share + pull / 2 - reach) / (1 + pull)),
    Math.min(1, (share + pull / 2 + reach) / (1 + pull)),
  ];
}
