import type { GateNetlist, Library } from "@lateen/gates";
import { designError, type Diagnostic } from "@lateen/netlist";
import { Constraints } from "../constraints/constraints";
import { applySdc } from "../constraints/sdc";
import { Delays } from "../delay/calculate";
import { isPeriod } from "../units";
import { BOUNDS, Circuit, LATE, PORT } from "./circuit";
import { impliedClocks, spreadClocks, type ClockNetwork } from "./clocks";
import { Tags } from "./exceptions";
import { PathGraph } from "./graph";
import { findEndpoints, requiredTime, type Endpoint, type Requirement } from "./requirements";
import { findConstants, findStages, orderWires, type Stage } from "./stages";

/** What a design is timed against. Clocks that the SDC file creates replace `periodNs`. */
export interface TimingGoal {
  readonly periodNs?: number | undefined;
  readonly sdc?: { readonly file: string; readonly text: string } | undefined;
}

/** One chip: a factor on the delays of each gate, and by `Bound` the arrival times that follow. */
export interface Chip {
  readonly factors: Float64Array;
  readonly times: readonly [Float64Array, Float64Array];
}

/** All that is known of a netlist's timing before variation. It is built once and asked often. */
export class Timer {
  readonly circuit: Circuit;
  readonly constraints = new Constraints();
  /** From reading the constraints. */
  readonly warnings: readonly Diagnostic[];
  /** Each wire after those that it depends on. */
  readonly order: readonly number[];
  /** The stages that were left out because they close a loop. */
  readonly cuts: readonly Stage[];
  readonly clocks: ClockNetwork;
  readonly delays: Delays;
  readonly graph: PathGraph;
  readonly endpoints: readonly Endpoint[];
  readonly nominal: Chip;

  constructor(netlist: GateNetlist, library: Library, { periodNs, sdc }: TimingGoal) {
    const circuit = (this.circuit = new Circuit(netlist, library));
    const { constraints } = this;
    if (periodNs !== undefined) {
      if (!isPeriod(periodNs)) {
        throw designError({
          code: "bad-duration",
          message: "the clock period must be from 1 ps to 1 s",
        });
      }
      constraints.clocks = impliedClocks(circuit, periodNs);
      constraints.clocksAreImplied = true;
    }
    this.warnings = sdc ? applySdc(sdc.text, sdc.file, circuit, constraints) : [];
    const constants = findConstants(circuit, constraints.constants);
    const into = findStages(circuit, constants);
    ({ order: this.order, cuts: this.cuts } = orderWires(into));
    const clocks = (this.clocks = spreadClocks(constraints.clocks, this.order, into));
    const delays = (this.delays = new Delays(circuit, constraints, clocks, this.order, into));
    const parts = {
      circuit,
      constraints,
      constants,
      clocks,
      delays,
      tags: new Tags(constraints.exceptions),
    };
    this.graph = new PathGraph(parts, this.order, into);
    this.nominal = this.newChip();
    this.time(this.nominal);
    // An input may have a delay for one bound only, and then starts no path for the other.
    this.endpoints = findEndpoints({ ...parts, graph: this.graph }).filter((endpoint) =>
      endpoint.requirements.some((one) => Number.isFinite(this.slack(this.nominal, endpoint, one))),
    );
  }

  /** A chip without variation, not yet timed. */
  newChip(): Chip {
    const times = (): Float64Array => new Float64Array(this.graph.nodeCount);
    return {
      factors: new Float64Array(this.circuit.cells.length).fill(1),
      times: [times(), times()],
    };
  }

  /** Brings a chip's times into line with its factors. */
  time({ factors, times }: Chip): void {
    for (const bound of BOUNDS) this.graph.arrive(bound, factors, times[bound]);
  }

  arrival({ times }: Chip, { bound }: Endpoint, { node, wireDelay }: Requirement): number {
    return (times[bound][node.id] ?? 0) + wireDelay;
  }

  required({ factors }: Chip, { pin, bound }: Endpoint, requirement: Requirement): number {
    return requiredTime(requirement, bound, pin.gate === PORT ? 1 : (factors[pin.gate] ?? 1));
  }

  slack(chip: Chip, endpoint: Endpoint, requirement: Requirement): number {
    const spare =
      this.required(chip, endpoint, requirement) - this.arrival(chip, endpoint, requirement);
    return endpoint.bound === LATE ? spare : -spare;
  }

  /** The requirement of an endpoint that has the least slack. */
  tightest(chip: Chip, endpoint: Endpoint): Requirement {
    return endpoint.requirements.reduce((worst, other) =>
      this.slack(chip, endpoint, other) < this.slack(chip, endpoint, worst) ? other : worst,
    );
  }
}

/** By what factor the clocks' periods must change for a setup slack to be zero, if any helps. */
export function periodScale(
  { allowance, followsClock }: Requirement,
  slack: number,
): number | undefined {
  return followsClock && allowance > 0 ? 1 - slack / allowance : undefined;
}
