import { FALL, RISE } from "@lateen/gates";
import { BOUNDS, EARLY, LATE, PORT, movement, slot, type Bound, type Pin } from "./circuit";
import type { Timer } from "./timer";

/** Recovery and gating setup count as setup, and likewise for hold. */
export type Side = "setup" | "hold";

/**
 * The slack of the worst path through each pin and wire, for placing and repairing a design. A pin is
 * a gate's index and the library's name, or `PORT` and a bit's name. Without a check a slack is Infinity.
 */
export class Slacks {
  /** By `Bound`, and pin. */
  private readonly pins: readonly Float64Array[];
  private readonly ports: ReadonlyMap<string, Pin>;

  constructor(private readonly timer: Timer) {
    this.pins = BOUNDS.map((bound) => this.sweepBack(bound));
    this.ports = new Map(timer.circuit.ports.map((pin) => [pin.name, pin]));
  }

  ofPin(gate: number, name: string, side: Side): number {
    return this.slackOf(this.pinOf(gate, name), side);
  }

  ofWire(wire: number, side: Side): number {
    const { drivers, loads } = this.timer.circuit;
    let worst = Infinity;
    for (const pin of drivers[wire] ?? []) worst = Math.min(worst, this.slackOf(pin, side));
    for (const pin of loads[wire] ?? []) worst = Math.min(worst, this.slackOf(pin, side));
    return worst;
  }

  worst(side: Side): number {
    return this.timer.endpoints.reduce(
      (worst, { pin }) => Math.min(worst, this.slackOf(pin, side)),
      Infinity,
    );
  }

  /** The slower of rising and falling, at its latest. */
  slewAt(gate: number, name: string): number {
    const pin = this.pinOf(gate, name);
    const { slews } = this.timer.delays;
    return pin ? Math.max(slews[slot(pin, LATE, RISE)] ?? 0, slews[slot(pin, LATE, FALL)] ?? 0) : 0;
  }

  /** Of the metal and the pins. */
  loadOf(wire: number): number {
    const { capacitances } = this.timer.delays;
    return Math.max(
      capacitances[movement(wire, RISE)] ?? 0,
      capacitances[movement(wire, FALL)] ?? 0,
    );
  }

  /** How long after its edge a clock reaches an input, the way that launches from it or else rising. */
  clockArrivalAt(gate: number, name: string): number | undefined {
    const { timer } = this;
    const pin = this.pinOf(gate, name);
    const active = timer.circuit.cells[gate]?.arcs.find(
      ({ role, from }) => role === "launch" && from === name,
    );
    const taps = pin ? timer.tree.at(pin, active?.fromTransition ?? RISE) : [];
    return taps.length > 0
      ? Math.max(...taps.map((tap) => timer.latency(timer.nominal, tap, LATE)))
      : undefined;
  }

  private pinOf(gate: number, name: string): Pin | undefined {
    return gate === PORT ? this.ports.get(name) : this.timer.circuit.pinOf(gate, name);
  }

  private slackOf(pin: Pin | undefined, side: Side): number {
    return this.pins[side === "setup" ? LATE : EARLY]?.[pin?.id ?? -1] ?? Infinity;
  }

  private sweepBack(bound: Bound): Float64Array {
    const { timer } = this;
    const { graph, nominal } = timer;
    const pins = new Float64Array(timer.circuit.pins.length).fill(Infinity);
    const nodes = new Float64Array(graph.nodeCount).fill(Infinity);
    const lower = (values: Float64Array, place: number, slack: number): void => {
      if (slack < (values[place] ?? 0)) values[place] = slack;
    };
    for (const endpoint of timer.endpoints) {
      for (const requirement of endpoint.bound === bound ? endpoint.requirements : []) {
        const slack = timer.slack(nominal, endpoint, requirement);
        lower(nodes, requirement.node, slack);
        lower(pins, endpoint.pin.id, slack);
      }
    }
    for (let edge = graph.targets.length - 1; edge >= graph.firstDataEdge; edge--) {
      const slack = (nodes[graph.targets[edge] ?? 0] ?? 0) + graph.leadOver(edge, bound, nominal);
      const cause = graph.causes[edge];
      lower(nodes, graph.sources[edge] ?? 0, slack);
      if (!cause) continue;
      lower(pins, "arc" in cause ? cause.to.id : cause.id, slack);
      if ("arc" in cause && cause.role !== "launch") lower(pins, cause.from.id, slack);
    }
    return pins;
  }
}
