import type { GateNetlist, Library, LibraryCell } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { LATE, type Pin } from "../static/circuit";
import { Timer, type TimingGoal } from "../static/timer";
import { BEFORE_LAYOUT } from "../wires/wiring";
import { limitFanout, shieldUrgentSinks } from "./buffering";
import { catalogueOf, pinLoad, type Catalogue } from "./catalogue";
import { Draft } from "./draft";
import { Loading } from "./loading";
import { Prices } from "./prices";

const MOST_ROUNDS = 24;
/** Rounds without a gain, after which the target is taken to be out of reach. */
const PATIENCE = 6;
/** Buffers are weighed in one round of so many, once sizes have had their say. */
const BUFFER_EVERY = 4;

/** Gives each gate its cheapest size, from the outputs back so that each sees its final load. */
function resize(timer: Timer, catalogue: Catalogue, prices: Prices): GateNetlist {
  const { circuit } = timer;
  const draft = new Draft(circuit.netlist);
  const loading = new Loading(timer, prices);
  const loadPrices = circuit.loads.map((_, wire) => loading.priceOfLoad(wire));
  for (const wire of timer.order.toReversed()) {
    const gate = circuit.drivers[wire]?.[0]?.gate ?? -1;
    const family = catalogue.familyOf.get(circuit.cells[gate]?.name ?? "");
    if (!family || family.length === 1) continue;
    const inputs = at(circuit.gatePins, gate).filter(({ drives }) => !drives);
    const loadOf = (cell: LibraryCell, pin: Pin): number => pinLoad(cell.pins.get(pin.name) ?? pin);
    const costs = family.map((cell) =>
      inputs.reduce(
        (cost, pin) => cost + at(loadPrices, pin.wire) * loadOf(cell, pin),
        cell.area + loading.delayCost(gate, cell, at(loading.loads, wire)),
      ),
    );
    const best = at(family, costs.indexOf(Math.min(...costs)));
    if (best === circuit.cells[gate]) continue;
    draft.resize(gate, best);
    for (const pin of inputs)
      loading.loads[pin.wire] = at(loading.loads, pin.wire) + loadOf(best, pin) - pinLoad(pin);
  }
  return draft.finish();
}

function worstSlack(timer: Timer): number {
  const { nominal } = timer;
  return timer.endpoints.reduce(
    (worst, end) =>
      end.bound === LATE
        ? Math.min(worst, timer.slack(nominal, end, timer.tightest(nominal, end)))
        : worst,
    Infinity,
  );
}

/**
 * Buffers and sizes a netlist until it meets the goal's setup checks, spending area only as it must.
 * If it never does, the fastest attempt is the result. Gives that netlist, timed.
 */
export function bufferAndSize(
  netlist: GateNetlist,
  library: Library,
  goal: TimingGoal,
  onProgress?: (fraction: number) => void,
): Timer {
  const catalogue = catalogueOf(library);
  const time = (gates: GateNetlist): Timer => new Timer(gates, library, goal, BEFORE_LAYOUT);
  let timer = time(netlist);
  const urgency = new Prices(catalogue);
  urgency.update(timer);
  timer = time(limitFanout(timer, catalogue, urgency));

  const prices = new Prices(catalogue);
  let best = { timer, slack: -Infinity, round: 0 };
  for (
    let round = 1;
    round <= MOST_ROUNDS && best.slack < 0 && round - best.round <= PATIENCE;
    round++
  ) {
    onProgress?.(round / MOST_ROUNDS);
    prices.update(timer);
    timer = time(
      (round % BUFFER_EVERY === 0 ? shieldUrgentSinks : resize)(timer, catalogue, prices),
    );
    const slack = worstSlack(timer);
    if (slack > best.slack) best = { timer, slack, round };
  }
  return best.timer;
}
