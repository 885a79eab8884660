import { TRANSITIONS, lookUp, type Arc, type Transition, type WireLoad } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { corner, type Constraints } from "../constraints/constraints";
import {
  BOUNDS,
  EARLY,
  LATE,
  PORT,
  movement,
  slot,
  type Bound,
  type Circuit,
  type Pin,
} from "../static/circuit";
import type { ClockNetwork } from "../static/clocks";
import type { Stage } from "../static/stages";
import { Driver } from "./driver";
import { estimateWire, type WireEstimate } from "./wires";

/** The slew at every pin and the delay of every stage and wire, at its earliest and its latest. */
export class Delays {
  /** By `slot`. A driving pin's wire delay is what the cell outside a port adds. */
  readonly slews: Float64Array;
  readonly wireDelays: Float64Array;
  /** By `movement`: the capacitance of a wire and its pins. */
  readonly capacitances: Float64Array;
  /** Two for each stage, the stages of a wire from `firstStage[wire]` on. */
  private readonly stageDelays: Float64Array;
  private readonly firstStage: Int32Array;
  private readonly drivers: readonly [Driver, Driver];
  private readonly wireLoad: WireLoad | undefined;

  constructor(
    private readonly circuit: Circuit,
    private readonly constraints: Constraints,
    private readonly clocks: ClockNetwork,
    order: readonly number[],
    into: readonly (readonly Stage[])[],
  ) {
    const { library, pins } = circuit;
    this.slews = new Float64Array(4 * pins.length);
    this.wireDelays = new Float64Array(4 * pins.length);
    this.capacitances = new Float64Array(2 * into.length);
    this.firstStage = new Int32Array(into.length);
    const count = into.reduce(
      (first, stages, wire) => (this.firstStage[wire] = first) + stages.length,
      0,
    );
    this.stageDelays = new Float64Array(2 * count);
    this.drivers = [new Driver(library.thresholds[0]), new Driver(library.thresholds[1])];
    this.wireLoad = library.wireLoads.get(constraints.wireLoad ?? library.defaultWireLoad ?? "");
    for (const wire of order) {
      for (const transition of TRANSITIONS) this.timeWire(wire, transition, at(into, wire));
    }
  }

  /** Of the stage at `index` among those that end on `wire`. */
  stageDelay(wire: number, index: number, bound: Bound): number {
    return this.stageDelays[2 * ((this.firstStage[wire] ?? 0) + index) + bound] ?? 0;
  }

  /** An ideal clock has the slew that it was given, whatever it has passed through. */
  clockSlew(pin: Pin, transition: Transition): number {
    let slew = 0;
    for (const { clock } of this.clocks.get(movement(pin.wire, transition)) ?? []) {
      slew = Math.max(slew, clock.slew[transition]);
    }
    return slew;
  }

  private estimate(
    sources: readonly Pin[],
    sinks: readonly Pin[],
    bound: Bound,
    transition: Transition,
  ): WireEstimate {
    const own = sources.reduce((sum, { capacitance }) => sum + capacitance[transition], 0);
    const loads = sinks.map((pin) =>
      pin.gate === PORT
        ? (corner(this.constraints.loads.get(pin), bound, transition) ?? 0)
        : pin.capacitance[transition],
    );
    return estimateWire(this.wireLoad, this.circuit.library.wireTree, own, loads);
  }

  private timeWire(wire: number, transition: Transition, stages: readonly Stage[]): void {
    const { circuit, constraints } = this;
    const sources = at(circuit.drivers, wire);
    const sinks = at(circuit.loads, wire);
    if (sources.length === 0) return;
    let estimate = this.estimate(sources, sinks, EARLY, transition);
    for (const bound of BOUNDS) {
      if (bound === LATE && constraints.loads.size > 0)
        estimate = this.estimate(sources, sinks, bound, transition);
      this.capacitances[movement(wire, transition)] = estimate.near + estimate.far;
      const driver = this.drivers[transition];
      let isFirst = true;
      for (let index = 0; index < stages.length; index++) {
        const { arc, from, to } = at(stages, index);
        if (arc.toTransition !== transition) continue;
        const inputSlew =
          arc.role === "launch"
            ? this.clockSlew(from, arc.fromTransition)
            : (this.slews[slot(from, bound, arc.fromTransition)] ?? 0);
        driver.drive(arc, inputSlew, estimate);
        this.stageDelays[2 * ((this.firstStage[wire] ?? 0) + index) + bound] = driver.delay;
        this.spread(to, bound, transition, estimate, isFirst);
        isFirst = false;
      }
      for (const port of sources) {
        if (port.gate === PORT) this.timeInput(port, bound, transition, estimate, isFirst);
      }
    }
  }

  private timeInput(
    port: Pin,
    bound: Bound,
    transition: Transition,
    estimate: WireEstimate,
    isFirst: boolean,
  ): void {
    const driver = this.drivers[transition];
    const outside = this.constraints.drivingCells.get(port);
    const fits = (arc: Arc): boolean =>
      arc.toTransition === transition && arc.to === (outside?.pin ?? arc.to);
    const arc = outside?.cell.arcs.find(fits);
    if (outside && arc) {
      const slew = outside.slews[arc.fromTransition];
      driver.drive(arc, slew, estimate);
      this.wireDelays[slot(port, bound, transition)] = driver.delay - lookUp(arc.delay, slew, 0);
    } else
      driver.driveIdeally(corner(this.constraints.inputSlews.get(port), bound, transition) ?? 0);
    this.spread(port, bound, transition, estimate, isFirst);
  }

  /** Each pin keeps the extreme slew of all the arcs that can move it. */
  private spread(
    source: Pin,
    bound: Bound,
    transition: Transition,
    estimate: WireEstimate,
    isFirst: boolean,
  ): void {
    const { slews, wireDelays } = this;
    const driver = this.drivers[transition];
    const sinks = at(this.circuit.loads, source.wire);
    for (const pin of at(this.circuit.drivers, source.wire))
      merge(slews, slot(pin, bound, transition), driver.slew, bound, isFirst);
    let reached = -1;
    for (const pin of sinks) {
      const load = pin.capacitance[transition];
      if (load !== reached) driver.reach(estimate.sharedLag + estimate.lagPerLoad * load);
      reached = load;
      const place = slot(pin, bound, transition);
      merge(slews, place, driver.wireSlew, bound, isFirst);
      merge(wireDelays, place, driver.wireDelay, bound, isFirst);
    }
  }
}

function merge(
  values: Float64Array,
  place: number,
  value: number,
  bound: Bound,
  isFirst: boolean,
): void {
  const old = values[place] ?? 0;
  if (isFirst || (bound === LATE && value > old) || (bound === EARLY && value < old))
    values[place] = value;
}
