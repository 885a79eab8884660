import type { CheckKind } from "@lateen/gates";
import type { Diagnostic } from "@lateen/netlist";
import type { Clock } from "../constraints/constraints";
import { EARLY, LATE, type Bound } from "./circuit";
import { coverageWarnings } from "./coverage";
import { PathTracer, type TimingPath } from "./paths";
import { boundOf, type Endpoint } from "./requirements";
import { periodScale, type Chip, type Timer } from "./timer";

export const ESTIMATE_NOTE =
  "Estimates before layout: clocks are ideal and wires are guessed from fan-out.";

export interface ClockReport {
  readonly name: string;
  readonly periodNs: number;
  /** From the paths that it both launches and captures; null without any. */
  readonly minPeriodNs: number | null;
  readonly maxFrequencyMhz: number | null;
}

export interface EndpointSlack {
  readonly endpoint: string;
  readonly check: CheckKind;
  readonly arrivalNs: number;
  readonly slackNs: number;
}

/** Plain data. Recovery counts as setup and removal as hold; a slack is null if nothing is checked. */
export interface TimingReport {
  readonly worstSetupSlackNs: number | null;
  readonly worstHoldSlackNs: number | null;
  readonly totalNegativeSlackNs: number;
  readonly clocks: readonly ClockReport[];
  /** The worst for setup, then the worst for hold. */
  readonly paths: readonly TimingPath[];
  /** All of them, the worst first. */
  readonly endpoints: readonly EndpointSlack[];
  readonly warnings: readonly Diagnostic[];
}

/** Which of the two families a check belongs to. */
export function sideOf(check: CheckKind): "setup" | "hold" {
  return boundOf(check) === LATE ? "setup" : "hold";
}

interface Ranked {
  readonly endpoint: Endpoint;
  readonly arrivalNs: number;
  readonly slackNs: number;
}

export function rankEndpoints(timer: Timer, chip: Chip): Ranked[] {
  const rows = timer.endpoints.map((endpoint) => {
    const tightest = timer.tightest(chip, endpoint);
    return {
      endpoint,
      arrivalNs: timer.arrival(chip, endpoint, tightest),
      slackNs: timer.slack(chip, endpoint, tightest),
    };
  });
  return rows.sort((a, b) => a.slackNs - b.slackNs);
}

/** The endpoints of the paths that a report lists: `count` for setup, then as many for hold. */
export function worstEndpoints(ranked: readonly Ranked[], count: number): Endpoint[] {
  const all = ranked.map(({ endpoint }) => endpoint);
  return [LATE, EARLY].flatMap((side) => all.filter(({ bound }) => bound === side).slice(0, count));
}

function reportClocks(timer: Timer, chip: Chip): ClockReport[] {
  const scales = new Map<Clock, number>();
  for (const endpoint of timer.endpoints) {
    for (const requirement of endpoint.bound === LATE ? endpoint.requirements : []) {
      const { clock } = requirement.capture;
      const scale = periodScale(requirement, timer.slack(chip, endpoint, requirement)) ?? 0;
      if (clock === requirement.node.tag.launch.clock && scale > (scales.get(clock) ?? 0))
        scales.set(clock, scale);
    }
  }
  return timer.constraints.clocks.map((clock) => {
    const minPeriodNs = clock.period * (scales.get(clock) ?? 0) || null;
    return {
      name: clock.name,
      periodNs: clock.period,
      minPeriodNs,
      maxFrequencyMhz: minPeriodNs && 1000 / minPeriodNs,
    };
  });
}

/** The static timing of one chip, with `pathCount` paths each for setup and hold. */
export function reportTiming(timer: Timer, pathCount: number, chip = timer.nominal): TimingReport {
  const ranked = rankEndpoints(timer, chip);
  const side = (bound: Bound): Ranked[] =>
    ranked.filter(({ endpoint }) => endpoint.bound === bound);
  const tracer = new PathTracer(timer, chip);
  return {
    worstSetupSlackNs: side(LATE)[0]?.slackNs ?? null,
    worstHoldSlackNs: side(EARLY)[0]?.slackNs ?? null,
    totalNegativeSlackNs: side(LATE).reduce((sum, { slackNs }) => sum + Math.min(0, slackNs), 0),
    clocks: reportClocks(timer, chip),
    paths: worstEndpoints(ranked, pathCount).map((endpoint) => tracer.path(endpoint)),
    endpoints: ranked.map(({ endpoint: { pin, kind }, ...times }) => ({
      endpoint: timer.circuit.nameOf(pin),
      check: kind,
      ...times,
    })),
    warnings: [...timer.warnings, ...coverageWarnings(timer)],
  };
}
