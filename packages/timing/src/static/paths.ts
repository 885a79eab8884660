import { RISE, type CheckKind, type Transition } from "@lateen/gates";
import { at, type SourceLocation } from "@lateen/netlist";
import { BOUNDS, LATE, PORT, movement, otherBound, slot, type Bound, type Pin } from "./circuit";
import { pulseBefore, type ClockEdge } from "./clocks";
import type { Chip } from "./graph";
import type { Endpoint, Requirement } from "./requirements";
import type { Timer } from "./timer";

export type EdgeName = "rise" | "fall";

/** A pin that a path passes: each cell's output, and last the endpoint. */
export interface PathStep {
  readonly pin: string;
  /** The library cell; absent for a port. */
  readonly cell?: string | undefined;
  readonly net: string;
  readonly edge: EdgeName;
  /** Since the step before, so with the wire that leads to the cell. */
  readonly delayNs: number;
  readonly arrivalNs: number;
  readonly slewNs: number;
  readonly loadPf: number;
  readonly fanout: number;
  readonly src?: SourceLocation | undefined;
  /** The cell has no line of its own, and `src` is that of the nearest logic that it feeds. */
  readonly srcIsNear?: boolean | undefined;
  /** Indices into the gate netlist. */
  readonly gate?: number | undefined;
  readonly wire: number;
}

/** The worst path to one endpoint. Times count from the launching clock edge. */
export interface TimingPath {
  readonly check: CheckKind;
  readonly startpoint: string;
  readonly endpoint: string;
  readonly launch: { readonly clock: string; readonly edge: EdgeName };
  readonly capture: { readonly clock: string; readonly edge: EdgeName };
  /** When the clock reaches the launching register, or data passes an open latch. */
  readonly launchNs: number;
  /** The capturing edge with its latency, or the delay that an exception allows. */
  readonly captureNs: number;
  readonly uncertaintyNs: number;
  /** Given back for the part of the clock tree that launch and capture share. */
  readonly creditNs: number;
  /** How long after a latch opens it is allowed to come. `capture` is then the opening edge. */
  readonly borrowedNs: number;
  /** The cell's setup, hold, recovery or removal time, or what is needed outside a port. */
  readonly marginNs: number;
  readonly requiredNs: number;
  readonly arrivalNs: number;
  readonly slackNs: number;
  readonly steps: readonly PathStep[];
}

const edgeName = (transition: Transition): EdgeName => (transition === RISE ? "rise" : "fall");
const describeEdge = ({ clock, edge }: ClockEdge): TimingPath["launch"] => ({
  clock: clock.name,
  edge: edgeName(edge),
});

/** Follows paths of one timed chip back from their ends. */
export class PathTracer {
  private readonly deciding: readonly Int32Array[];

  constructor(
    private readonly timer: Timer,
    private readonly chip: Chip,
  ) {
    this.deciding = BOUNDS.map((bound) => timer.graph.decidingEdges(bound, chip));
  }

  /** The graph's edges after the clock's, from the start on. */
  edges(bound: Bound, { node, capture, credit }: Requirement): number[] {
    const { graph, common, nominal } = this.timer;
    const edges: number[] = [];
    if (common && credit > 0 && this.chip === nominal) {
      const { turn, onward } = common.worstPath(node, capture.node, bound);
      for (
        let edge = onward.get(turn);
        edge !== undefined;
        edge = onward.get(at(graph.targets, edge))
      )
        edges.push(edge);
      if (edges.length > 0) return edges;
    }
    const deciding = at(this.deciding, bound);
    for (
      let edge = at(deciding, node);
      edge >= graph.firstDataEdge;
      edge = at(deciding, at(graph.sources, edge))
    )
      edges.push(edge);
    return edges.reverse();
  }

  path(endpoint: Endpoint): TimingPath {
    const { timer, chip } = this;
    const { circuit, graph } = timer;
    const { bound } = endpoint;
    const requirement = timer.tightest(chip, endpoint);
    const edges = this.edges(bound, requirement);
    const first = at(edges, 0);
    const start = graph.causes[first] ?? endpoint.pin;
    let arrivalNs = at(chip.times[bound], at(graph.sources, first));
    const launchNs = arrivalNs + ("arc" in start ? graph.fixedDelay(first, bound) : 0);
    const steps: PathStep[] = [];
    const pass = (pin: Pin, transition: Transition, delay: number): void => {
      arrivalNs += delay;
      const delayNs = arrivalNs - (steps.at(-1)?.arrivalNs ?? launchNs);
      steps.push({ ...this.describe(pin, bound, transition), delayNs, arrivalNs });
    };
    for (const edge of edges) {
      const cause = graph.causes[edge] ?? endpoint.pin;
      const transition = at(graph.transitions, at(graph.targets, edge));
      pass("arc" in cause ? cause.to : cause, transition, at(chip.delays, 2 * edge + bound));
    }
    pass(
      endpoint.pin,
      requirement.transition,
      requirement.wireDelay * at(chip.wireFactors, endpoint.pin.wire),
    );

    const sign = bound === LATE ? 1 : -1;
    const slackNs = timer.slack(chip, endpoint, requirement);
    const requiredNs = arrivalNs + sign * slackNs;
    const worstArrival = timer.arrival(chip, endpoint, requirement);
    const creditNs = requirement.credit && requirement.credit + sign * (arrivalNs - worstArrival);
    const { opening, uncertainty, allowance } = requirement;
    const capture = opening?.tap ?? requirement.capture;
    const captureNs =
      allowance -
      (opening ? pulseBefore(requirement.capture) : 0) +
      timer.latency(chip, capture, otherBound(bound));
    const rest = sign * (captureNs - requiredNs) + creditNs - uncertainty;
    const borrowedNs = opening && rest < -1e-9 ? -rest : 0;
    return {
      check: endpoint.kind,
      startpoint: circuit.nameOf("arc" in start ? start.from : start),
      endpoint: circuit.nameOf(endpoint.pin),
      launch: describeEdge(requirement.launch),
      capture: describeEdge(capture),
      launchNs,
      captureNs,
      uncertaintyNs: uncertainty,
      creditNs,
      borrowedNs,
      marginNs: Math.abs(rest + borrowedNs) < 1e-9 ? 0 : rest,
      requiredNs,
      arrivalNs,
      slackNs,
      steps,
    };
  }

  private describe(
    pin: Pin,
    bound: Bound,
    transition: Transition,
  ): Omit<PathStep, "delayNs" | "arrivalNs"> {
    const { circuit, delays } = this.timer;
    const gate = circuit.netlist.gates[pin.gate];
    return {
      pin: circuit.nameOf(pin),
      cell: gate?.type,
      net: at(circuit.netlist.wires, pin.wire),
      edge: edgeName(transition),
      slewNs: at(delays.slews, slot(pin, bound, transition)),
      loadPf: at(delays.capacitances, movement(pin.wire, transition)),
      fanout: at(circuit.loads, pin.wire).length,
      src: gate?.src,
      srcIsNear: gate?.srcIsNear,
      gate: pin.gate === PORT ? undefined : pin.gate,
      wire: pin.wire,
    };
  }
}
