import type { Pin } from "../static/circuit";
import type { PiLoad } from "./load";
import type { RcWire, Resistor } from "./wiring";

/** An extracted wire as a tree that grows from its driver. Its nodes are numbered parents first. */
export class RcTree {
  /** Coupling counts as capacitance to ground, as it does while the neighbour is still. */
  readonly metal: number = 0;
  /** It joins the driver to every load. A pin or metal that it does not reach is put at the driver. */
  readonly isWhole: boolean;
  private readonly parents = [0];
  private readonly resistances = [0];
  private readonly capacitances = [0];
  private readonly sinkNodes: number[];

  constructor(
    wire: RcWire,
    readonly driver: Pin,
    loads: readonly Pin[],
  ) {
    const terminals = new Map(
      wire.terminals.map(({ gate, pin, node }) => [`${gate} ${pin}`, node]),
    );
    const nodeOf = ({ gate, name }: Pin): number => terminals.get(`${gate} ${name}`) ?? -1;
    const places = this.grow(wire.resistors, nodeOf(driver));
    for (let node = 0; node < wire.capacitances.length; node++) {
      const capacitance = (wire.capacitances[node] ?? 0) + (wire.couplings?.[node] ?? 0);
      const place = places.get(node) ?? 0;
      this.capacitances[place] = (this.capacitances[place] ?? 0) + capacitance;
      this.metal += capacitance;
    }
    this.sinkNodes = loads.map((pin) => places.get(nodeOf(pin)) ?? 0);
    // Capacitance alone, with no resistors, is a whole wire too.
    const isJoined = (pin: Pin): boolean =>
      nodeOf(pin) >= 0 && (wire.resistors.length === 0 || places.has(nodeOf(pin)));
    this.isWhole = loads.length === 0 || (isJoined(driver) && loads.every(isJoined));
  }

  /**
   * Sets `load` to match three moments of the admittance (O'Brien and Savarino, 1989), and `lags` to
   * the Elmore delays. `own` and `sinks` are the capacitances of the driver and of the loads.
   */
  reduce(own: number, sinks: Float64Array, load: PiLoad, lags: Float64Array): void {
    const { parents, resistances, sinkNodes } = this;
    const first = this.capacitances.slice();
    const second = first.map(() => 0);
    const third = second.slice();
    first[0] = (first[0] ?? 0) + own;
    sinkNodes.forEach((node, sink) => (first[node] = (first[node] ?? 0) + (sinks[sink] ?? 0)));
    for (let node = parents.length - 1; node > 0; node--) {
      const parent = parents[node] ?? 0;
      const below = first[node] ?? 0;
      const lag = (resistances[node] ?? 0) * below;
      first[parent] = (first[parent] ?? 0) + below;
      second[parent] = (second[parent] ?? 0) + (second[node] ?? 0) - lag * below;
      third[parent] =
        (third[parent] ?? 0) +
        (third[node] ?? 0) -
        2 * lag * (second[node] ?? 0) +
        lag * lag * below;
    }
    const [y1, y2, y3] = [first[0] ?? 0, second[0] ?? 0, third[0] ?? 0];
    load.far = y3 > 0 ? (y2 * y2) / y3 : 0;
    load.near = Math.max(0, y1 - load.far);
    load.resistance = y3 > 0 ? -(y3 * y3) / (y2 * y2 * y2) : 0;

    const elmore = second.fill(0);
    for (let node = 1; node < parents.length; node++)
      elmore[node] =
        (elmore[parents[node] ?? 0] ?? 0) + (resistances[node] ?? 0) * (first[node] ?? 0);
    sinkNodes.forEach((node, sink) => (lags[sink] = elmore[node] ?? 0));
  }

  /** Gives the place in the tree of each of the wire's nodes that `root` reaches. */
  private grow(resistors: readonly Resistor[], root: number): Map<number, number> {
    const touching: (Resistor[] | undefined)[] = [];
    for (const resistor of resistors) {
      (touching[resistor.from] ??= []).push(resistor);
      (touching[resistor.to] ??= []).push(resistor);
    }
    const places = new Map([[root, 0]]);
    for (const [node, place] of places) {
      for (const { from, to, resistance } of touching[node] ?? []) {
        const next = from === node ? to : from;
        if (places.has(next)) continue;
        places.set(next, this.parents.push(place) - 1);
        this.resistances.push(resistance);
        this.capacitances.push(0);
      }
    }
    return places;
  }
}
