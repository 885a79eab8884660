import { FALL, RISE, type LibraryCell } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { LATE, movement, slot } from "../static/circuit";
import type { Timer } from "../static/timer";
import { pinDelay, pinLoad } from "./catalogue";
import type { Prices } from "./prices";

/** The loads on a timed circuit's wires, and what the delays that they cause cost. */
export class Loading {
  /** By wire. Whoever changes a cell keeps this true. */
  readonly loads: Float64Array;

  constructor(
    private readonly timer: Timer,
    private readonly prices: Prices,
  ) {
    const { capacitances } = timer.delays;
    this.loads = Float64Array.from(timer.circuit.loads, (_, wire) =>
      Math.max(at(capacitances, movement(wire, RISE)), at(capacitances, movement(wire, FALL))),
    );
  }

  /** Of the delays through a gate, if it were `cell` and drove `load`. */
  delayCost(gate: number, cell: LibraryCell, load: number): number {
    const { slews } = this.timer.delays;
    let cost = 0;
    for (const pin of at(this.timer.circuit.gatePins, gate)) {
      if (pin.drives) continue;
      const slew = cell.storage
        ? 0
        : Math.max(at(slews, slot(pin, LATE, RISE)), at(slews, slot(pin, LATE, FALL)));
      cost += this.prices.at(pin) * pinDelay(cell, pin.name, slew, load);
    }
    return cost;
  }

  /** Of one more picofarad on a wire. */
  priceOfLoad(wire: number): number {
    const { drivers, cells } = this.timer.circuit;
    const gate = drivers[wire]?.[0]?.gate ?? -1;
    const [cell, load] = [cells[gate], at(this.loads, wire)];
    if (!cell || load === 0) return 0;
    return (
      (this.delayCost(gate, cell, 1.1 * load) - this.delayCost(gate, cell, 0.9 * load)) /
      (0.2 * load)
    );
  }

  wirePerSink(wire: number): number {
    const sinks = at(this.timer.circuit.loads, wire);
    return (
      Math.max(
        0,
        sinks.reduce((rest, pin) => rest - pinLoad(pin), at(this.loads, wire)),
      ) / sinks.length
    );
  }
}
