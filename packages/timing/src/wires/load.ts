import type { Transition, WireLoad } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { corner, type Constraints } from "../constraints/constraints";
import { PORT, type Bound, type Circuit, type Pin } from "../static/circuit";
import { RcTree } from "./rc-tree";
import type { Wiring } from "./wiring";

/** What a driver sees: `near`, and `far` behind a resistance. */
export interface PiLoad {
  near: number;
  resistance: number;
  far: number;
}

const MANY_LOADS = 6;

function wireLength({ lengths, slope }: WireLoad, fanout: number): number {
  let index = 0;
  while (index < lengths.length && at(lengths, index)[0] <= fanout) index++;
  const below = index > 0 ? lengths[index - 1] : undefined;
  const above = lengths[index];
  if (below && above)
    return below[1] + ((above[1] - below[1]) * (fanout - below[0])) / (above[0] - below[0]);
  const nearest = below ?? above;
  return nearest ? Math.max(0, nearest[1] + (fanout - nearest[0]) * slope) : 0;
}

/** One wire with its pins at a time, since there are very many: `describe` sets the fields. */
export class Load implements PiLoad {
  near = 0;
  resistance = 0;
  far = 0;
  /** The part of the capacitance that is the wire's own. */
  metal = 0;
  isExtracted = false;
  /** By the wire's loads: their capacitances, and the Elmore delays to them. */
  private readonly sinks: Float64Array;
  readonly lags: Float64Array;
  /** Of many loads, an order in which those with one delay come together, since each delay costs a search. */
  byLag: readonly number[] | undefined;
  /** Extracted wires that do not join all their pins. */
  readonly broken = new Set<number>();

  private readonly model: WireLoad | undefined;
  private readonly lengths: number[] = [];
  private described = -1;
  private tree: RcTree | undefined;

  constructor(
    private readonly circuit: Circuit,
    private readonly constraints: Constraints,
    private readonly wiring: Wiring | undefined,
  ) {
    const { library, loads } = circuit;
    this.model = library.wireLoads.get(constraints.wireLoad ?? library.defaultWireLoad ?? "");
    const mostLoads = loads.reduce((most, { length }) => Math.max(most, length), 0);
    this.sinks = new Float64Array(mostLoads);
    this.lags = new Float64Array(mostLoads);
  }

  describe(driver: Pin, bound: Bound, transition: Transition): void {
    const { circuit, constraints, model, sinks } = this;
    const loads = at(circuit.loads, driver.wire);
    let own = 0;
    for (const pin of at(circuit.drivers, driver.wire)) own += this.loadOf(pin, bound, transition);
    for (let sink = 0; sink < loads.length; sink++)
      sinks[sink] = this.loadOf(at(loads, sink), bound, transition);

    if (this.described !== driver.wire) {
      const byLoad = (a: number, b: number): number => (sinks[a] ?? 0) - (sinks[b] ?? 0);
      this.byLag =
        loads.length > MANY_LOADS ? loads.map((_, sink) => sink).sort(byLoad) : undefined;
      this.described = driver.wire;
    }

    const stated = corner(constraints.netLoads.get(driver.wire), bound, transition);
    const wire = stated === undefined ? this.wiring?.wires[driver.wire] : { capacitance: stated };
    this.isExtracted = wire !== undefined && "resistors" in wire;
    if (!wire) {
      const length = model ? (this.lengths[loads.length] ??= wireLength(model, loads.length)) : 0;
      const shape = circuit.library.wireTree;
      this.lump(
        own,
        loads.length,
        length * (model?.capacitance ?? 0),
        length * (model?.resistance ?? 0),
        shape,
      );
      if (shape === "balanced" && constraints.loads.size + constraints.wireLoads.size > 0)
        this.endAtPorts(loads);
    } else if ("resistors" in wire) {
      if (this.tree?.driver !== driver) this.tree = new RcTree(wire, driver, loads);
      if (!this.tree.isWhole) this.broken.add(driver.wire);
      this.metal = this.tree.metal;
      this.tree.reduce(own, sinks, this, this.lags);
    } else this.lump(own, loads.length, wire.capacitance, wire.resistance ?? 0, "balanced");
  }

  /** As in OpenSTA, the load outside a port slows a guessed wire's driver, and not the way along it. */
  private endAtPorts(loads: readonly Pin[]): void {
    const { lags, sinks } = this;
    const branch = this.metal / loads.length;
    loads.forEach(({ gate }, sink) => {
      const outside = sinks[sink] ?? 0;
      if (gate === PORT && outside > 0)
        lags[sink] = ((lags[sink] ?? 0) * branch) / (branch + outside);
    });
  }

  private loadOf(pin: Pin, bound: Bound, transition: Transition): number {
    if (pin.gate !== PORT) return pin.capacitanceRange[2 * bound + transition] ?? 0;
    const { loads, wireLoads } = this.constraints;
    return (
      (corner(loads.get(pin), bound, transition) ?? 0) +
      (corner(wireLoads.get(pin), bound, transition) ?? 0)
    );
  }

  /** A balanced tree gives each load an equal share of the wire, and is reduced as an `RcTree` is. */
  private lump(
    own: number,
    count: number,
    capacitance: number,
    resistance: number,
    shape: string,
  ): void {
    const { sinks, lags } = this;
    let total = (this.metal = capacitance);
    for (let sink = 0; sink < count; sink++) total += sinks[sink] ?? 0;
    const isLumped = resistance === 0 || shape === "best" || total === 0;
    if (isLumped || count === 0 || shape === "worst") {
      this.resistance = isLumped || count === 0 ? 0 : resistance;
      this.far = this.resistance > 0 ? total : 0;
      this.near = isLumped ? own + total : own;
      for (let sink = 0; sink < count; sink++) lags[sink] = this.resistance * total;
      return;
    }
    let squares = 0;
    let cubes = 0;
    for (let sink = 0; sink < count; sink++) {
      const branch = (sinks[sink] ?? 0) + capacitance / count;
      squares += branch * branch;
      cubes += branch * branch * branch;
      lags[sink] = (resistance / count) * branch;
    }
    this.far = (squares * squares) / cubes;
    this.near = Math.max(0, own + total - this.far);
    this.resistance = ((resistance / count) * squares) / (this.far * this.far);
  }
}
