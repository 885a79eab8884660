/**
 * What a nanosecond is worth, in area, at each pin: the multipliers of Lagrangian relaxation (Chen,
 * Chu and Wong, 1999). An endpoint's price rises while it is late, and flows back along the edges
 * that make it so. A gate or a buffer can then be chosen by looking at its neighbours alone.
 */
import { at } from "@lateen/netlist";
import { LATE, type Pin } from "../static/circuit";
import type { Timer } from "../static/timer";
import type { Catalogue } from "./catalogue";

/** In inverter areas per inverter delay. The floor keeps slews sane on paths with time to spare. */
const PRICE = { floor: 0.4, first: 1, most: 400 };
/** An endpoint's price changes by at most these factors in a round. */
const STEP = { down: 0.5, up: 2.5 };
/** When the target is out of reach, only the endpoints within this share of the worst press on. */
const REACH = 0.12;
/** The share of the last round's prices that is kept, which damps swings between sizes. */
const MEMORY = 0.5;

const keyOf = ({ gate, name }: Pin): string => `${gate}/${name}`;

export class Prices {
  private readonly endpoints = new Map<string, number>();
  private pins = new Map<string, number>();
  private readonly unit: number;

  constructor(private readonly catalogue: Catalogue) {
    this.unit = catalogue.unit.area / catalogue.unit.delay;
  }

  /** Of delay from this input through its gate, or to it if it is an endpoint. */
  at(pin: Pin): number {
    return (this.pins.get(keyOf(pin)) ?? 0) + PRICE.floor * this.unit;
  }

  update(timer: Timer): void {
    const { graph, nominal } = timer;
    const { delay } = this.catalogue.unit;
    const times = nominal.times[LATE];
    const flows = new Float64Array(graph.nodeCount);
    const fresh = new Map<Pin, number>();
    const add = (pin: Pin, price: number): void =>
      void fresh.set(pin, (fresh.get(pin) ?? 0) + price);

    const ends = timer.endpoints
      .filter(({ bound }) => bound === LATE)
      .map((endpoint) => {
        const requirement = timer.tightest(nominal, endpoint);
        return {
          pin: endpoint.pin,
          node: requirement.node,
          slack: timer.slack(nominal, endpoint, requirement),
        };
      });
    const goal = ends.reduce(
      (low, { slack, node }) => Math.min(low, slack + REACH * at(times, node)),
      0,
    );
    for (const { pin, node, slack } of ends) {
      const step = Math.min(STEP.up, Math.max(STEP.down, Math.exp(0.4 + (goal - slack) / delay)));
      const price = Math.min(
        PRICE.most,
        Math.max(slack < goal ? PRICE.first : 0, (this.endpoints.get(keyOf(pin)) ?? 0) * step),
      );
      this.endpoints.set(keyOf(pin), price);
      flows[node] = at(flows, node) + price * this.unit;
      add(pin, price * this.unit);
    }

    const totals = new Float64Array(graph.nodeCount);
    const shares = graph.targets.map((id, edge) => {
      const lead = graph.leadOver(edge, LATE, nominal);
      const share = Math.exp(-lead / delay) || 0;
      totals[id] = at(totals, id) + share;
      return share;
    });
    for (let edge = shares.length - 1; edge >= graph.firstDataEdge; edge--) {
      const [id, source, cause] = [
        at(graph.targets, edge),
        at(graph.sources, edge),
        graph.causes[edge],
      ];
      const flow = (at(flows, id) * at(shares, edge)) / at(totals, id);
      if (!(flow > 0)) continue;
      flows[source] = at(flows, source) + flow;
      if (cause && "arc" in cause) add(cause.from, flow);
    }

    const blended = new Map([...this.pins].map(([key, price]) => [key, MEMORY * price]));
    for (const [pin, price] of fresh)
      blended.set(keyOf(pin), (blended.get(keyOf(pin)) ?? 0) + (1 - MEMORY) * price);
    this.pins = blended;
  }
}
