import { HIGH, type GateNetlist, type LibraryCell } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { PORT, type Circuit, type Pin } from "../static/circuit";
import { clockPins } from "../static/clocks";
import { pinDelay, pinLoad, type Catalogue, type LogicFamily } from "./catalogue";
import { Draft, type Sink } from "./draft";
import type { Prices } from "./prices";
import { Loading } from "./loading";
import type { Timer } from "../static/timer";

const MOST_FANOUT = 16;

/** The sinks of a wire that may go behind a buffer. Clocks are left for the clock tree. */
function movableSinks(circuit: Circuit, wire: number): Pin[] {
  const sinks = at(circuit.loads, wire);
  const isClock = sinks.some(
    (pin) => pin.gate !== PORT && clockPins(circuit, pin.gate).includes(pin),
  );
  if (wire <= HIGH || isClock || at(circuit.drivers, wire).length !== 1) return [];
  return sinks.filter(
    ({ gate, name }) =>
      circuit.cells[gate]?.buses.size === 0 &&
      circuit.cells[gate].pins.get(name)?.direction === "input",
  );
}

/** The buffer that drives `load` most cheaply, when delay has this price. */
function bestBuffer(
  { unit }: Catalogue,
  family: LogicFamily,
  load: number,
  price: number,
  inputPrice: number,
): { cell: LibraryCell; cost: number } {
  const { name } = at(family.inputs, 0);
  const choices = family.cells.map((cell) => {
    const own = pinLoad(cell.pins.get(name) ?? at(family.inputs, 0));
    return {
      cell,
      cost: cell.area + price * pinDelay(cell, name, unit.slew, load) + inputPrice * own,
    };
  });
  return choices.reduce((best, other) => (other.cost < best.cost ? other : best));
}

/** Gives every wire with too many sinks a tree of buffers, the most urgent sinks nearest its root. */
export function limitFanout({ circuit }: Timer, catalogue: Catalogue, prices: Prices): GateNetlist {
  const { buffer, unit } = catalogue;
  if (!buffer) return circuit.netlist;
  const draft = new Draft(circuit.netlist);
  const price = (4 * unit.area) / unit.delay;
  const { cell } = bestBuffer(
    catalogue,
    buffer,
    MOST_FANOUT * unit.capacitance,
    price,
    (price * unit.delay) / (4 * unit.capacitance),
  );
  circuit.loads.forEach(({ length }, wire) => {
    if (length <= MOST_FANOUT) return;
    const queue: Sink[] = movableSinks(circuit, wire).sort((a, b) => prices.at(a) - prices.at(b));
    // A weak gate may be the root, so it gets fewer sinks than a buffer does.
    let next = 0;
    while (queue.length - next > MOST_FANOUT / 4) {
      const group = queue.slice(next, next + MOST_FANOUT);
      next += group.length;
      queue.push(draft.buffer(wire, group, buffer, cell, at(at(circuit.drivers, wire), 0).gate));
    }
  });
  return draft.finish();
}

/** Moves a wire's less urgent sinks behind a buffer, wherever that is worth its area and delay. */
export function shieldUrgentSinks(timer: Timer, catalogue: Catalogue, prices: Prices): GateNetlist {
  const { circuit } = timer;
  const { buffer } = catalogue;
  if (!buffer) return circuit.netlist;
  const draft = new Draft(circuit.netlist);
  const loading = new Loading(timer, prices);
  circuit.drivers.forEach(([driver], wire) => {
    if (!driver || driver.gate === PORT) return;
    const sinks = movableSinks(circuit, wire).sort((a, b) => prices.at(a) - prices.at(b));
    const perLoad = sinks.length > 1 ? loading.priceOfLoad(wire) : 0;
    let best: { gain: number; count: number; cell: LibraryCell } | undefined;
    let [load, price] = [0, 0];
    sinks.forEach((pin, index) => {
      load += pinLoad(pin) + loading.wirePerSink(wire);
      price += prices.at(pin);
      if (perLoad * load < buffer.cells[0].area) return;
      const { cell, cost } = bestBuffer(catalogue, buffer, load, price, perLoad);
      // The margin allows for the driver being made stronger instead.
      const gain = 0.6 * perLoad * load - cost;
      if (gain > (best?.gain ?? 0)) best = { gain, count: index + 1, cell };
    });
    if (best) draft.buffer(wire, sinks.slice(0, best.count), buffer, best.cell, driver.gate);
  });
  return draft.finish();
}
