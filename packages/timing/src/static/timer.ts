import type { GateNetlist, Library } from "@lateen/gates";
import { designError, type Diagnostic } from "@lateen/netlist";
import { Constraints } from "../constraints/constraints";
import { applySdc, type SdcFile } from "../constraints/sdc";
import { Delays } from "../delay/calculate";
import { isPeriod } from "../units";
import { isExtracted, type Wiring } from "../wires/wiring";
import { findEndpoints } from "./checks";
import { BOUNDS, Circuit, EARLY, LATE, otherBound, type Bound } from "./circuit";
import { ClockTree, type ClockTap } from "./clock-tree";
import { impliedClocks, pulseBefore, spreadClocks } from "./clocks";
import { CommonClock } from "./common-clock";
import { Constants } from "./constants";
import { DataPaths } from "./data-paths";
import { deriveClocks } from "./derived-clocks";
import { Tags } from "./exceptions";
import { findGatings, type Gating } from "./gating";
import { NEVER, ORIGIN, PathGraph, type Chip } from "./graph";
import { findPulses, type Pulse } from "./pulses";
import type { Endpoint, Requirement } from "./requirements";
import { findStages, orderWires, type Stage } from "./stages";

/** What a design is timed against. Clocks that the SDC file creates replace `periodNs`. */
export interface TimingGoal {
  readonly periodNs?: number | undefined;
  readonly sdc?: SdcFile | undefined;
  /** Black boxes, registers without a clock and loops are known of, and do not keep it from passing. */
  readonly allowUntimed?: boolean | undefined;
  /** A register that clocks registers which have no clock is taken to make one, as quick as it could be. */
  readonly derivesClocks?: boolean | undefined;
}

/** A ring of latches that still borrows more after so many turns is taken to borrow all that it can. */
const MOST_TURNS = 100;

/** All that is known of a netlist's timing before variation. It is built once and asked often. */
export class Timer {
  readonly circuit: Circuit;
  readonly constraints = new Constraints();
  readonly constants: Constants;
  /** From reading the constraints. */
  readonly warnings: readonly Diagnostic[];
  /** The constraints ask for a clock to be timed through its tree, but `wiring` keeps it ideal. */
  readonly ignoresPropagation: boolean;
  /** Each wire after those that it depends on. */
  readonly order: readonly number[];
  /** The stages that were left out because they close a loop. */
  readonly cuts: readonly Stage[];
  readonly delays: Delays;
  readonly graph: PathGraph;
  readonly tree: ClockTree;
  readonly gatings: readonly Gating[];
  readonly endpoints: readonly Endpoint[];
  readonly pulses: readonly Pulse[];
  readonly common: CommonClock | undefined;
  readonly nominal: Chip;
  private borrowers: readonly (readonly [Endpoint, Requirement])[] = [];

  constructor(
    netlist: GateNetlist,
    library: Library,
    readonly goal: TimingGoal,
    readonly wiring?: Wiring,
  ) {
    const circuit = (this.circuit = new Circuit(netlist, library));
    const { constraints } = this;
    this.warnings = this.constrain(goal);
    const propagated = wiring?.propagatedClocks;
    this.ignoresPropagation =
      propagated === false && constraints.clocks.some((one) => one.isPropagated);
    const byDefault = constraints.clocksAreImplied && isExtracted(wiring);
    for (const clock of constraints.clocks)
      clock.isPropagated =
        (propagated ?? (clock.isPropagated || byDefault)) && clock.sources.length > 0;

    const constants = (this.constants = new Constants(circuit, constraints));
    const { into, count: stageCount } = findStages(circuit, constants);
    const { order, cuts } = orderWires(into);
    [this.order, this.cuts] = [order, cuts];
    const clocks = goal.derivesClocks
      ? deriveClocks(circuit, constraints.clocks, order, into)
      : spreadClocks(constraints.clocks, order, into);
    const structure = { circuit, constraints, constants, into, order, clocks };
    const delays = (this.delays = new Delays({ ...structure, wiring, stageCount }));
    const graph = (this.graph = new PathGraph(delays));
    const tree = (this.tree = new ClockTree({ ...structure, graph }));
    const tags = new Tags(constraints.exceptions);
    const paths = new DataPaths({ ...structure, graph, tree, tags });
    const gatings = (this.gatings = findGatings(structure));
    const endpoints = findEndpoints({ ...structure, delays, tree, tags, paths, gatings });
    this.pulses = findPulses({ ...structure, delays, tree });

    this.nominal = this.newChip(graph.delays);
    this.borrowers = endpoints.flatMap((endpoint) =>
      endpoint.requirements.filter(({ opening }) => opening).map((one) => [endpoint, one] as const),
    );
    this.time(this.nominal);
    this.common = CommonClock.of(graph, tree.sites, this.nominal);
    this.giveCredit(endpoints);
    // An input may have a delay for one bound only, and then starts no path for the other.
    this.endpoints = endpoints.filter((endpoint) =>
      endpoint.requirements.some((one) =>
        Number.isFinite(this.arrival(this.nominal, endpoint, one)),
      ),
    );
  }

  /** A chip without variation, not yet timed. */
  newChip(delays: Float64Array = this.graph.delays.slice()): Chip {
    const times = (): Float64Array => new Float64Array(this.graph.nodeCount);
    return {
      factors: new Float64Array(this.circuit.cells.length).fill(1),
      wireFactors: new Float64Array(this.circuit.loads.length).fill(1),
      delays,
      times: [times(), times()],
    };
  }

  /** Brings a chip's times into line with its delays. */
  time(chip: Chip): void {
    for (const bound of BOUNDS) {
      chip.times[bound].fill(NEVER[bound])[ORIGIN] = 0;
      this.graph.sweep(bound, chip);
    }
    for (let turn = 0; this.borrow(chip, turn >= MOST_TURNS); turn++) this.graph.sweep(LATE, chip);
  }

  arrival(
    { times, wireFactors }: Chip,
    { bound, pin }: Endpoint,
    { node, wireDelay }: Requirement,
  ): number {
    return (times[bound][node] ?? 0) + wireDelay * (wireFactors[pin.wire] ?? 1);
  }

  /** How long after its edge a clock comes. */
  latency({ times }: Chip, { node, latency }: ClockTap, bound: Bound): number {
    return (times[bound][node] ?? 0) + latency[bound];
  }

  /** Data that comes while a latch is open is required just when it comes, as in other timers. */
  required(chip: Chip, endpoint: Endpoint, requirement: Requirement): number {
    const deadline = this.deadline(chip, endpoint, requirement);
    if (!requirement.opening) return deadline;
    return Math.min(
      deadline,
      Math.max(this.opens(chip, requirement), this.arrival(chip, endpoint, requirement)),
    );
  }

  slack(chip: Chip, endpoint: Endpoint, requirement: Requirement): number {
    const spare =
      this.required(chip, endpoint, requirement) - this.arrival(chip, endpoint, requirement);
    return endpoint.bound === LATE ? spare : -spare;
  }

  /** When a latch opens, or for any other check nothing. */
  opens(chip: Chip, { opening, allowance, capture, uncertainty, credit }: Requirement): number {
    if (!opening) return Infinity;
    return (
      allowance -
      pulseBefore(capture) +
      this.latency(chip, opening.tap, EARLY) -
      uncertainty +
      credit
    );
  }

  pulseWidth(chip: Chip, { start, end, width, credit }: Pulse): number {
    return start === end
      ? width
      : width + this.latency(chip, end, EARLY) - this.latency(chip, start, LATE) + credit;
  }

  pulseSlack(chip: Chip, pulse: Pulse): number {
    return this.pulseWidth(chip, pulse) - pulse.least * (chip.factors[pulse.pin.gate] ?? 1);
  }

  /** The requirement of an endpoint that has the least slack. */
  tightest(chip: Chip, endpoint: Endpoint): Requirement {
    return endpoint.requirements.reduce((worst, other) =>
      this.slack(chip, endpoint, other) < this.slack(chip, endpoint, worst) ? other : worst,
    );
  }

  /** By what factor the clocks' periods must change for a setup check to pass, if any helps. */
  periodScale(chip: Chip, endpoint: Endpoint, requirement: Requirement): number | undefined {
    const { allowance, followsClock, opening, capture } = requirement;
    const slack = this.slack(chip, endpoint, requirement);
    if (!opening) return followsClock && allowance > 0 ? 1 - slack / allowance : undefined;
    // What a latch would borrow at another period is not known, so this counts on no more than now.
    const untilOpen = allowance - pulseBefore(capture);
    const spare = Math.min(
      slack,
      this.opens(chip, requirement) - this.arrival(chip, endpoint, requirement),
    );
    const withoutBorrowing = untilOpen > 0 ? 1 - spare / untilOpen : undefined;
    return slack < 0 ? withoutBorrowing : Math.min(1, withoutBorrowing ?? 1);
  }

  private constrain({ periodNs, sdc }: TimingGoal): Diagnostic[] {
    const { circuit, constraints } = this;
    if (periodNs !== undefined) {
      if (!isPeriod(periodNs))
        throw designError({
          code: "bad-duration",
          message: "the clock period must be from 1 ps to 1 s",
        });
      constraints.clocks = impliedClocks(circuit, periodNs);
      constraints.clocksAreImplied = true;
    }
    return sdc ? applySdc(sdc, circuit, constraints) : [];
  }

  private deadline(chip: Chip, { pin, bound }: Endpoint, requirement: Requirement): number {
    const { allowance, capture, uncertainty, margin, credit, opening } = requirement;
    const guard =
      uncertainty + margin * (pin.gate < 0 ? 1 : (chip.factors[pin.gate] ?? 1)) - credit;
    const time =
      allowance +
      this.latency(chip, capture, otherBound(bound)) +
      (bound === LATE ? -guard : guard);
    return opening ? Math.min(time, this.opens(chip, requirement) + opening.mostBorrowed) : time;
  }

  /** Lets data that finds a latch open go on from it. Says whether any now goes on later than before. */
  private borrow(chip: Chip, takesAll: boolean): boolean {
    const times = chip.times[LATE];
    let hasMoved = false;
    for (const [endpoint, requirement] of this.borrowers) {
      const { opening, allowance, capture } = requirement;
      const arrival = this.arrival(chip, endpoint, requirement);
      if (opening?.departure === undefined || arrival <= this.opens(chip, requirement)) continue;
      const deadline = this.deadline(chip, endpoint, requirement);
      const opened = allowance - pulseBefore(capture);
      if (Math.min(arrival, deadline) - opened <= (times[opening.departure] ?? 0) + 1e-9) continue;
      times[opening.departure] = (takesAll ? deadline : Math.min(arrival, deadline)) - opened;
      hasMoved = true;
    }
    return hasMoved;
  }

  private giveCredit(endpoints: readonly Endpoint[]): void {
    const { common } = this;
    if (!common) return;
    for (const pulse of this.pulses)
      pulse.credit = common.credit(pulse.start.node, pulse.end.node, LATE);
    for (const { requirements, bound } of endpoints) {
      for (const one of requirements) {
        if (one.capture.node === ORIGIN) continue;
        one.credit = common.worstPath(one.node, one.capture.node, bound).credit;
      }
    }
    // A latch's credit lets it borrow longer, which the paths after it must pay for.
    if (this.borrowers.length > 0) this.time(this.nominal);
  }
}
