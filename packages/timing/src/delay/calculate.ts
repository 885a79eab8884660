import { FALL, RISE, lookUp, type Transition } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { corner, type Constraints } from "../constraints/constraints";
import { EARLY, LATE, PORT, movement, slot } from "../static/circuit";
import type { Bound, Circuit, Pin } from "../static/circuit";
import type { ClockNetwork } from "../static/clocks";
import type { Stage, Stages } from "../static/stages";
import { Load } from "../wires/load";
import type { Wiring } from "../wires/wiring";
import { Driver } from "./driver";

interface Parts {
  readonly circuit: Circuit;
  readonly constraints: Constraints;
  readonly clocks: ClockNetwork;
  readonly wiring: Wiring | undefined;
  readonly order: readonly number[];
  readonly into: Stages;
  readonly stageCount: number;
}

/** The slew at every pin and the delay of every stage and wire, at its earliest and its latest. */
export class Delays {
  /** By `slot`. The delay of a wire from an input holds what the cell outside adds. */
  readonly slews: Float64Array;
  readonly wireDelays: Float64Array;
  /** At `2 * id + bound`. */
  readonly stageDelays: Float64Array;
  /** By `movement`: the capacitance of a wire and its pins. */
  readonly capacitances: Float64Array;
  /** By wire: the capacitance of its metal. */
  readonly metal: Float64Array;
  private readonly drivers: readonly [Driver, Driver];
  private readonly load: Load;

  constructor(private readonly parts: Parts) {
    const { circuit, constraints, wiring, order, into, stageCount } = parts;
    const { library, pins } = circuit;
    this.slews = new Float64Array(4 * pins.length);
    this.wireDelays = new Float64Array(4 * pins.length);
    this.stageDelays = new Float64Array(2 * stageCount);
    this.capacitances = new Float64Array(2 * into.length);
    this.metal = new Float64Array(into.length);
    this.drivers = [new Driver(library.thresholds[0]), new Driver(library.thresholds[1])];
    this.load = new Load(circuit, constraints, wiring);
    // The slews into registers' clocks and into latches can depend on those out of them.
    const ahead = this.wiresBeforeStarts();
    for (const wires of [ahead, ahead, order]) for (const wire of wires) this.timeWire(wire);
  }

  /** Extracted wires that do not join all their pins. */
  get brokenWires(): ReadonlySet<number> {
    return this.load.broken;
  }

  /** At a register's clock pin. An ideal clock has the slew that it was given, whatever it has passed through. */
  clockSlew(pin: Pin, bound: Bound, transition: Transition): number {
    let slew: number | undefined;
    const real = this.slews[slot(pin, bound, transition)] ?? 0;
    for (const { clock } of this.parts.clocks.get(movement(pin.wire, transition)) ?? []) {
      const own = clock.isPropagated ? real : (corner(clock.slew, bound, transition) ?? 0);
      if (slew === undefined || own > slew === (bound === LATE)) slew = own;
    }
    return slew ?? real;
  }

  /** In order, the wires that lead to a stage which starts paths and reads a real slew. */
  private wiresBeforeStarts(): number[] {
    const { order, into, clocks } = this.parts;
    const isIdeal = ({ from, arc }: Stage): boolean =>
      clocks
        .get(movement(from.wire, arc.fromTransition))
        ?.every(({ clock }) => !clock.isPropagated) ?? false;
    const wires = new Set<number>();
    for (const stages of into) {
      for (const stage of stages)
        if (stage.role === "latch" || (stage.role === "launch" && !isIdeal(stage)))
          wires.add(stage.from.wire);
    }
    for (const wire of wires) for (const { from } of at(into, wire)) wires.add(from.wire);
    return wires.size === 0 ? [] : order.filter((wire) => wires.has(wire));
  }

  private timeWire(wire: number): void {
    this.timeMovement(wire, EARLY, RISE);
    this.timeMovement(wire, LATE, RISE);
    this.timeMovement(wire, EARLY, FALL);
    this.timeMovement(wire, LATE, FALL);
  }

  private timeMovement(wire: number, bound: Bound, transition: Transition): void {
    const { load, slews, stageDelays } = this;
    const driver = this.drivers[transition];
    const stages = at(this.parts.into, wire);
    let isFirst = true;
    for (const source of at(this.parts.circuit.drivers, wire)) {
      load.describe(source, bound, transition);
      this.capacitances[movement(wire, transition)] = load.near + load.far;
      this.metal[wire] = load.metal;
      if (source.gate === PORT) {
        this.timeInput(source, bound, transition, isFirst);
        isFirst = false;
      }
      for (const { id, arc, role, from, to } of stages) {
        if (arc.toTransition !== transition || to !== source) continue;
        const inputSlew =
          role === "launch"
            ? this.clockSlew(from, bound, arc.fromTransition)
            : (slews[slot(from, bound, arc.fromTransition)] ?? 0);
        driver.drive(arc, inputSlew, load);
        stageDelays[2 * id + bound] = driver.delay;
        this.spread(source, bound, transition, isFirst, 0, false);
        isFirst = false;
      }
    }
  }

  private timeInput(port: Pin, bound: Bound, transition: Transition, isFirst: boolean): void {
    const { load } = this;
    const { drives, inputSlews } = this.parts.constraints;
    const driver = this.drivers[transition];
    const { cell, from, to, slews, resistance } = corner(drives.get(port), bound, transition) ?? {};
    const arc = cell?.arcs.find(
      (one) =>
        one.toTransition === transition &&
        one.to === (to ?? one.to) &&
        one.from === (from ?? one.from),
    );
    if (arc) {
      const slew = slews?.[arc.fromTransition] ?? 0;
      driver.drive(arc, slew, load);
      return this.spread(
        port,
        bound,
        transition,
        isFirst,
        driver.delay - lookUp(arc.delay, slew, 0),
        false,
      );
    }
    const lag = (resistance ?? 0) * (load.near + load.far);
    driver.driveIdeally(lag, lag || (corner(inputSlews.get(port), bound, transition) ?? 0));
    this.spread(port, bound, transition, isFirst, lag, load.isExtracted);
  }

  /** Each pin keeps the extreme slew of all the arcs that can move it. */
  private spread(
    source: Pin,
    bound: Bound,
    transition: Transition,
    isFirst: boolean,
    outside: number,
    isBare: boolean,
  ): void {
    const { slews, wireDelays } = this;
    const { lags, byLag } = this.load;
    const driver = this.drivers[transition];
    const sinks = at(this.parts.circuit.loads, source.wire);
    for (const pin of at(this.parts.circuit.drivers, source.wire))
      merge(slews, slot(pin, bound, transition), driver.slew, bound, isFirst);
    let reached = -1;
    for (let step = 0; step < sinks.length; step++) {
      const sink = byLag?.[step] ?? step;
      const pin = at(sinks, sink);
      const lag = lags[sink] ?? 0;
      if (isBare) driver.reachFromOutside(lag);
      else if (lag !== reached) driver.reach(lag);
      reached = lag;
      const place = slot(pin, bound, transition);
      merge(slews, place, driver.wireSlew, bound, isFirst);
      merge(wireDelays, place, outside + driver.wireDelay, bound, isFirst);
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
  if (isFirst || (bound === LATE ? value > old : value < old)) values[place] = value;
}
