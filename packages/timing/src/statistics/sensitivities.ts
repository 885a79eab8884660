import { lookUp } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { BOUNDS, LATE, movement, slot } from "../static/circuit";
import type { Chip } from "../static/graph";
import type { Stage } from "../static/stages";
import type { Timer } from "../static/timer";

/** How the delay of each edge of the graph, in the clock trees too, follows a chip's factors. */
class Sensitivities {
  /** By edge: its gate, the wire that it comes along, and the wire that it drives. */
  private readonly gates: Int32Array;
  private readonly wiresIn: Int32Array;
  private readonly wiresOut: Int32Array;
  /** By edge: the share of its cell's delay that the metal on the output causes. */
  private readonly metalShares: Float64Array;
  /** At `2 * edge + bound`. */
  private readonly fixed: Float64Array;

  constructor(private readonly timer: Timer) {
    const { graph } = timer;
    const count = graph.causes.length;
    this.gates = new Int32Array(count);
    this.wiresIn = new Int32Array(count);
    this.wiresOut = new Int32Array(count);
    this.metalShares = new Float64Array(count);
    this.fixed = new Float64Array(2 * count);
    graph.causes.forEach((cause, edge) => {
      for (const bound of BOUNDS) this.fixed[2 * edge + bound] = graph.fixedDelay(edge, bound);
      if (!cause) return;
      this.wiresIn[edge] = ("arc" in cause ? cause.from : cause).wire;
      if (!("arc" in cause)) return;
      this.gates[edge] = cause.to.gate;
      this.wiresOut[edge] = cause.to.wire;
      if (timer.wiring?.wires[cause.to.wire]) this.metalShares[edge] = this.metalShare(cause);
    });
  }

  /** Sets a chip's delays from its factors. */
  apply({ factors, wireFactors, delays }: Chip): void {
    const { gates, wiresIn, wiresOut, metalShares, fixed } = this;
    const { cellDelays, wireDelays } = this.timer.graph;
    for (let edge = 0; edge < gates.length; edge++) {
      const loading = 1 + (metalShares[edge] ?? 0) * ((wireFactors[wiresOut[edge] ?? 0] ?? 1) - 1);
      const cell = (factors[gates[edge] ?? 0] ?? 1) * loading;
      const wire = wireFactors[wiresIn[edge] ?? 0] ?? 1;
      for (let place = 2 * edge; place < 2 * edge + 2; place++)
        delays[place] =
          (fixed[place] ?? 0) + (cellDelays[place] ?? 0) * cell + (wireDelays[place] ?? 0) * wire;
    }
  }

  private metalShare({ arc, role, from, to }: Stage): number {
    const { delays } = this.timer;
    const slew =
      role === "launch"
        ? delays.clockSlew(from, LATE, arc.fromTransition)
        : at(delays.slews, slot(from, LATE, arc.fromTransition));
    const load = at(delays.capacitances, movement(to.wire, arc.toTransition));
    const whole = lookUp(arc.delay, slew, load);
    const bare = lookUp(arc.delay, slew, load - at(delays.metal, to.wire));
    return whole > 0 ? Math.min(1, Math.max(0, 1 - bare / whole)) : 0;
  }
}

const known = new WeakMap<Timer, Sensitivities>();

export function sensitivitiesOf(timer: Timer): Sensitivities {
  const sensitivities = known.get(timer) ?? new Sensitivities(timer);
  known.set(timer, sensitivities);
  return sensitivities;
}
