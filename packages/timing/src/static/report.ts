import type { CheckKind, PulseCheck } from "@lateen/gates";
import type { Diagnostic } from "@lateen/netlist";
import { isExtracted } from "../wires/wiring";
import { EARLY, LATE, type Bound } from "./circuit";
import { reportClocks, type ClockReport } from "./clock-report";
import { GAPS, coverageWarnings, untimedPorts } from "./coverage";
import type { Chip } from "./graph";
import { PathTracer, type TimingPath } from "./paths";
import { boundOf, type Endpoint } from "./requirements";
import type { Timer } from "./timer";

/** How long a clock stays high or low at a pin, or its period there, against what the cell needs. */
export interface PulseSlack {
  readonly pin: string;
  readonly kind: PulseCheck["kind"];
  readonly clock: string;
  readonly widthNs: number;
  readonly requiredNs: number;
  readonly slackNs: number;
}

export interface EndpointSlack {
  readonly endpoint: string;
  readonly check: CheckKind;
  readonly arrivalNs: number;
  readonly slackNs: number;
}

/** Plain data. Recovery counts as setup and removal as hold; a slack is null if nothing is checked. */
export interface TimingReport {
  /** `incomplete` if no check fails, but `gaps` keep it from passing. */
  readonly verdict: "met" | "violated" | "incomplete";
  readonly passed: boolean;
  /** The codes of the warnings about what should have been checked and was not. */
  readonly gaps: readonly string[];
  /** Those that lack a delay. They are outside the verdict, which is about the paths that have both ends constrained. */
  readonly untimedPorts: {
    readonly inputs: readonly string[];
    readonly outputs: readonly string[];
  };
  /** What the clocks and wires are taken to be, as a sentence. */
  readonly note: string;
  readonly worstSetupSlackNs: number | null;
  readonly worstHoldSlackNs: number | null;
  readonly worstPulseSlackNs: number | null;
  readonly totalNegativeSlackNs: number;
  readonly clocks: readonly ClockReport[];
  /** The worst for setup, then the worst for hold. */
  readonly paths: readonly TimingPath[];
  /** All of them, the worst first. */
  readonly endpoints: readonly EndpointSlack[];
  readonly pulses: readonly PulseSlack[];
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

function reportPulses(timer: Timer, chip: Chip): PulseSlack[] {
  const rows = timer.pulses.map((pulse) => {
    const [widthNs, slackNs] = [timer.pulseWidth(chip, pulse), timer.pulseSlack(chip, pulse)];
    const { pin, kind, start } = pulse;
    return {
      pin: timer.circuit.nameOf(pin),
      kind,
      clock: start.clock.name,
      widthNs,
      requiredNs: widthNs - slackNs,
      slackNs,
    };
  });
  return rows.sort((a, b) => a.slackNs - b.slackNs);
}

function noteOn({ wiring, constraints }: Timer): string {
  const wires = wiring?.wires ?? [];
  const propagated = constraints.clocks.filter(({ isPropagated }) => isPropagated).length;
  const real = constraints.clocks.filter(({ sources }) => sources.length > 0).length;
  const clocks = `${propagated > 0 && propagated < real ? "some " : ""}clocks are ${propagated > 0 ? "propagated" : "ideal"}`;
  if (isExtracted(wiring)) return `After layout: ${clocks} and wires are extracted.`;
  if (wires.some(Boolean))
    return `Estimates before routing: ${clocks} and wires are estimated from placement.`;
  return `Estimates before layout: ${clocks} and wires are guessed from fan-out.`;
}

/** The static timing of one chip, with `pathCount` paths each for setup and hold. */
export function reportTiming(timer: Timer, pathCount: number, chip = timer.nominal): TimingReport {
  const ranked = rankEndpoints(timer, chip);
  const side = (bound: Bound): Ranked[] =>
    ranked.filter(({ endpoint }) => endpoint.bound === bound);
  const tracer = new PathTracer(timer, chip);
  const pulses = reportPulses(timer, chip);
  const warnings = [...timer.warnings, ...coverageWarnings(timer)];
  const barring = [...GAPS.faults, ...(timer.goal.allowUntimed ? [] : GAPS.untimed)];
  const gaps = barring.filter((gap) => warnings.some(({ code }) => code === gap));
  const isViolated = [...ranked, ...pulses].some(({ slackNs }) => !(slackNs >= 0));
  const verdict = isViolated ? "violated" : gaps.length > 0 ? "incomplete" : "met";
  return {
    verdict,
    passed: verdict === "met",
    gaps,
    untimedPorts: untimedPorts(timer),
    note: noteOn(timer),
    worstPulseSlackNs: pulses[0]?.slackNs ?? null,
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
    pulses,
    warnings,
  };
}
