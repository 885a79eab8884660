import type { CheckKind } from "@lateen/gates";
import { at, designError } from "@lateen/netlist";
import { LATE } from "../static/circuit";
import { PathTracer } from "../static/paths";
import { rankEndpoints, worstEndpoints } from "../static/report";
import type { Timer } from "../static/timer";
import { Tally, type Spread } from "./tally";
import { sampleSeed, varyChip, type Variation } from "./variation";

export const MOST_SAMPLES = 1_000_000;

/** One simulated chip. A slack is null if the design has no such check. */
export interface Sample {
  readonly seed: number;
  readonly setupSlackNs: number | null;
  readonly holdSlackNs: number | null;
  readonly pulseSlackNs: number | null;
  /** The first clock's shortest period, with the others in proportion; null if none would work. */
  readonly minPeriodNs: number | null;
}

export interface EndpointFailures {
  readonly endpoint: string;
  readonly check: CheckKind;
  readonly failures: number;
  /** Over all samples. Its `least` is the worst sample. */
  readonly slackNs: Spread;
}

export interface PathSpread {
  readonly startpoint: string;
  readonly endpoint: string;
  readonly check: CheckKind;
  /** Its `least` is the fastest sample and its `most` the slowest. */
  readonly delayNs: Spread;
}

/** Plain data. */
export interface YieldReport {
  readonly variation: Variation;
  readonly seed: number;
  /** The first clock's. */
  readonly periodNs: number;
  /** The share of the samples that pass every check. */
  readonly yield: number;
  readonly samples: readonly Sample[];
  /** Those that fail in any sample, the most often first. */
  readonly failingEndpoints: readonly EndpointFailures[];
  /** The paths of the static report. */
  readonly paths: readonly PathSpread[];
}

/** Times one chip after another. More samples can be added at any point, with the same result. */
export class MonteCarlo {
  private readonly samples: Sample[] = [];
  private readonly slacks: Tally[];
  private readonly paths;
  private readonly periodNs: number;

  constructor(
    private readonly timer: Timer,
    private readonly variation: Variation,
    private readonly seed: number,
    pathCount: number,
  ) {
    const { nominal } = timer;
    const tracer = new PathTracer(timer, nominal);
    this.periodNs = timer.constraints.clocks[0]?.period ?? 0;
    this.slacks = timer.endpoints.map(() => new Tally());
    this.paths = worstEndpoints(rankEndpoints(timer, nominal), pathCount).map((end) => {
      const requirement = timer.tightest(nominal, end);
      const { startpoint, endpoint, check } = tracer.path(end);
      const edges = tracer.edges(end.bound, requirement);
      return {
        names: { startpoint, endpoint, check },
        bound: end.bound,
        edges,
        wire: end.pin.wire,
        wireDelay: requirement.wireDelay,
        delays: new Tally(),
      };
    });
  }

  get count(): number {
    return this.samples.length;
  }

  /** Samples until there are `total`. */
  extendTo(total: number): void {
    if (total > MOST_SAMPLES) {
      throw designError({
        code: "too-large",
        message: `a run can have at most ${MOST_SAMPLES.toLocaleString("en")} samples`,
      });
    }
    const { timer } = this;
    const chip = timer.newChip();
    while (this.count < total) {
      const seed = sampleSeed(this.seed, this.count);
      varyChip(timer, this.variation, seed, chip);
      let [setup, hold, scale] = [Infinity, Infinity, 0];
      timer.endpoints.forEach((endpoint, index) => {
        let worst = Infinity;
        for (const requirement of endpoint.requirements) {
          const slack = timer.slack(chip, endpoint, requirement);
          const needed =
            endpoint.bound === LATE ? timer.periodScale(chip, endpoint, requirement) : undefined;
          scale = Math.max(scale, needed ?? (slack < 0 ? Infinity : 0));
          worst = Math.min(worst, slack);
        }
        at(this.slacks, index).add(worst, seed);
        if (endpoint.bound === LATE) setup = Math.min(setup, worst);
        else hold = Math.min(hold, worst);
      });
      let pulse = Infinity;
      for (const one of timer.pulses) {
        const slack = timer.pulseSlack(chip, one);
        pulse = Math.min(pulse, slack);
        scale = Math.max(scale, 1 - slack / one.width);
      }
      for (const { bound, edges, wire, wireDelay, delays } of this.paths) {
        const start = at(chip.times[bound], at(timer.graph.sources, at(edges, 0)));
        const cells = edges.reduce((sum, edge) => sum + at(chip.delays, 2 * edge + bound), start);
        delays.add(cells + wireDelay * at(chip.wireFactors, wire), seed);
      }
      this.samples.push({
        seed,
        setupSlackNs: finite(setup),
        holdSlackNs: finite(hold),
        pulseSlackNs: finite(pulse),
        minPeriodNs: finite(scale * this.periodNs),
      });
    }
  }

  report(): YieldReport {
    const { timer, variation, seed, periodNs } = this;
    const failing = timer.endpoints.flatMap(({ pin, kind }, index) => {
      const { negatives: failures, spread: slackNs } = at(this.slacks, index);
      return failures > 0
        ? [{ endpoint: timer.circuit.nameOf(pin), check: kind, failures, slackNs }]
        : [];
    });
    const passed = this.samples.filter(samplePasses).length;
    return {
      variation,
      seed,
      periodNs,
      yield: passed / Math.max(1, this.count),
      samples: [...this.samples],
      failingEndpoints: failing.sort(
        (a, b) => b.failures - a.failures || a.slackNs.mean - b.slackNs.mean,
      ),
      paths: this.paths.map(({ names, delays }) => ({ ...names, delayNs: delays.spread })),
    };
  }
}

function samplePasses({ setupSlackNs, holdSlackNs, pulseSlackNs }: Sample): boolean {
  return [setupSlackNs, holdSlackNs, pulseSlackNs].every((slack) => (slack ?? 0) >= 0);
}

function finite(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}
