import { RISE, type CheckKind, type Transition } from "@lateen/gates";
import { at, type SourceLocation } from "@lateen/netlist";
import { BOUNDS, LATE, PORT, movement, slot, type Bound, type Pin } from "./circuit";
import type { ClockEdge } from "./clocks";
import { ORIGIN } from "./graph";
import type { Endpoint, Requirement } from "./requirements";
import type { Chip, Timer } from "./timer";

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
  /** The capturing edge with its latency, or the delay that an exception allows. */
  readonly captureNs: number;
  readonly uncertaintyNs: number;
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
    this.deciding = BOUNDS.map((bound) =>
      timer.graph.decidingEdges(bound, chip.factors, chip.times[bound]),
    );
  }

  /** The graph's edges, from the start on. */
  edges(bound: Bound, { node }: Requirement): number[] {
    const edges: number[] = [];
    for (
      let id = node.id;
      id !== ORIGIN;
      id = at(this.timer.graph.sources, at(edges, edges.length - 1))
    ) {
      edges.push(at(at(this.deciding, bound), id));
    }
    return edges.reverse();
  }

  path(endpoint: Endpoint): TimingPath {
    const { timer, chip } = this;
    const { circuit, graph } = timer;
    const { bound } = endpoint;
    const requirement = timer.tightest(chip, endpoint);
    const steps: PathStep[] = [];
    const pass = (pin: Pin, transition: Transition, arrivalNs: number): void => {
      const gate = circuit.netlist.gates[pin.gate];
      steps.push({
        pin: circuit.nameOf(pin),
        cell: gate?.type,
        net: at(circuit.netlist.wires, pin.wire),
        edge: edgeName(transition),
        delayNs: arrivalNs - (steps.at(-1)?.arrivalNs ?? 0),
        arrivalNs,
        slewNs: at(timer.delays.slews, slot(pin, bound, transition)),
        loadPf: at(timer.delays.capacitances, movement(pin.wire, transition)),
        fanout: at(circuit.loads, pin.wire).length,
        src: gate?.src,
        srcIsNear: gate?.srcIsNear,
        gate: pin.gate === PORT ? undefined : pin.gate,
        wire: pin.wire,
      });
    };
    const edges = this.edges(bound, requirement);
    for (const edge of edges) {
      const [cause, { id, transition }] = [at(graph.causes, edge), at(graph.targets, edge)];
      pass("arc" in cause ? cause.to : cause, transition, at(chip.times[bound], id));
    }
    const arrivalNs = timer.arrival(chip, endpoint, requirement);
    pass(endpoint.pin, requirement.node.transition, arrivalNs);
    const first = at(graph.causes, at(edges, 0));
    const requiredNs = timer.required(chip, endpoint, requirement);
    const captureNs = requirement.allowance + requirement.latency;
    return {
      check: endpoint.kind,
      startpoint: circuit.nameOf("arc" in first ? first.from : first),
      endpoint: circuit.nameOf(endpoint.pin),
      launch: describeEdge(requirement.node.tag.launch),
      capture: describeEdge(requirement.capture),
      captureNs,
      uncertaintyNs: requirement.uncertainty,
      marginNs:
        (bound === LATE ? captureNs - requiredNs : requiredNs - captureNs) -
        requirement.uncertainty,
      requiredNs,
      arrivalNs,
      slackNs: timer.slack(chip, endpoint, requirement),
      steps,
    };
  }
}
