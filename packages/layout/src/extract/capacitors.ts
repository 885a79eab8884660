/** The capacitance of each side of each wire: to what it faces, and to what crosses it. */
import { Cover, across, rectOn, type Axis } from "../check/boxes";
import { WIRING } from "../check/flatten";
import type { MergedLayer } from "../check/metal";
import type { DrawnLayout } from "../check/trace";
import { SideModel } from "./capacitance-model";
import { NO_NODE, longAxis, type Network } from "./network";

/** Nodes here are the roots of the network's. Capacitances are in pF. */
export interface Capacitors {
  readonly grounded: Float64Array;
  /** By the lower node times the number of nodes, plus the higher. */
  readonly coupled: Map<number, number>;
}

/** What a crossing adds to a lone wire is shared with the neighbours of a wire that has some. */
const CROSSING_SHARE = 0.7;

export function findCapacitors(drawn: DrawnLayout, network: Network): Capacitors {
  const capacitors = { grounded: new Float64Array(network.nets.length), coupled: new Map() };
  drawn.metal.layers.forEach((layer, level) => {
    if (layer.rules.kind === "cut") return;
    const finder = new LayerCapacitors(drawn, network, layer, level, capacitors);
    for (let box = 0; box < layer.boxes.count; box++) finder.addBox(box);
  });
  return capacitors;
}

class LayerCapacitors {
  private readonly model: SideModel;
  private readonly cover = new Cover();
  // The stretch in hand: its box, the axis that it runs along, and its node.
  private box = 0;
  private along: Axis = 0;
  private node = 0;

  constructor(
    private readonly drawn: DrawnLayout,
    private readonly network: Network,
    private readonly layer: MergedLayer,
    private readonly level: number,
    private readonly capacitors: Capacitors,
  ) {
    this.model = new SideModel(layer.rules, drawn.circuit.technology);
  }

  /** Each node takes the stretch of the box that is nearest to it. */
  addBox(box: number): void {
    const { boxes } = this.layer;
    const count = this.network.nodeCount(this.level, box);
    if (count === 0) return;
    this.box = box;
    this.along = longAxis(this.layer, box);
    const [low, high] = [boxes.low(box, this.along), boxes.high(box, this.along)];
    const border = (index: number): number =>
      index <= 0
        ? low
        : index >= count
          ? high
          : Math.round(low + ((high - low) * (index - 0.5)) / (count - 1));
    for (let index = 0; index < count; index++) {
      const [from, to] = [border(index), border(index + 1)];
      this.node = this.nodeOf(box, (from + to) / 2);
      this.addSide(1, from, to);
      this.addSide(-1, from, to);
      if (count === 1) continue;
      this.addCrossings(this.level - 2, this.model.over, from, to);
      this.addCrossings(this.level + 2, this.model.under, from, to);
    }
  }

  private nodeOf(box: number, position: number): number {
    const { network, level, layer, along } = this;
    if (network.nodeCount(level, box) === 0) return NO_NODE;
    const side = layer.boxes.low(box, across(along));
    const [x, y] = along === 0 ? [position, side] : [side, position];
    return network.joined.root(network.nodeAt(level, box, x, y));
  }

  private ground(capacitance: number): void {
    const { grounded } = this.capacitors;
    grounded[this.node] = (grounded[this.node] ?? 0) + capacitance;
  }

  /** Looks out from one side. The nearest box hides those behind it. */
  private addSide(sign: number, from: number, to: number): void {
    const { box, along, cover, model } = this;
    const { boxes, index, owners } = this.layer;
    const axis = across(along);
    const front = (one: number): number =>
      sign > 0 ? boxes.high(one, axis) : -boxes.low(one, axis);
    const back = (one: number): number =>
      sign > 0 ? boxes.low(one, axis) : -boxes.high(one, axis);
    const [side, limit] = [sign * front(box), sign * (front(box) + model.reach)];
    const near = index.touchingRect(
      rectOn(axis, Math.min(side, limit), Math.max(side, limit), from, to),
    );
    const facing: number[] = [];
    for (let at = 0; at < near.length; at++) {
      const other = near.get(at);
      const beyond = front(other) - front(box);
      // Of two sides that coincide only one counts, and a cell's own is in its Liberty figures.
      if (beyond > 0 || (beyond === 0 && (other < box || owners.get(other) !== WIRING)))
        facing.push(other);
    }
    cover.clear();
    for (const other of facing.sort((a, b) => back(a) - back(b))) {
      const gap = back(other) - front(box);
      const [start, end] = [
        Math.max(from, boxes.low(other, along)),
        Math.min(to, boxes.high(other, along)),
      ];
      if (gap > 0) cover.forEachGap(start, end, (a, b) => this.addFacing(other, gap, a, b));
      cover.add(start, end);
    }
    cover.forEachGap(from, to, (a, b) => this.ground((b - a) * model.at(Infinity, "ground")));
  }

  private addFacing(other: number, gap: number, from: number, to: number): void {
    const { network, model, node, layer } = this;
    const { coupled, grounded } = this.capacitors;
    this.ground((to - from) * model.at(gap, "ground"));
    const coupling = (to - from) * model.at(gap, "coupling");
    const far = this.nodeOf(other, (from + to) / 2);
    if (far === NO_NODE) {
      const isOwnPin = this.drawn.netOfPiece(layer.pieces[other] ?? 0) === network.nets.get(node);
      if (!isOwnPin) this.ground(coupling);
    } else if (network.nets.get(far) !== network.nets.get(node)) {
      // Two sides that face each other each add half. The end of a box does not look out.
      const share = longAxis(layer, other) === this.along ? 0.5 : 1;
      const key = Math.min(node, far) * grounded.length + Math.max(node, far);
      coupled.set(key, (coupled.get(key) ?? 0) + coupling * share);
    }
  }

  private addCrossings(level: number, perSide: number, from: number, to: number): void {
    const other = this.drawn.metal.layers[level];
    if (!other) return;
    const { box, along, cover } = this;
    const axis = across(along);
    const middle = (this.layer.boxes.low(box, axis) + this.layer.boxes.high(box, axis)) >> 1;
    const near = other.index.touchingRect(rectOn(axis, middle, middle, from, to));
    cover.clear();
    for (let at = 0; at < near.length; at++) {
      const crossing = near.get(at);
      const net = this.drawn.netOfPiece(other.pieces[crossing] ?? 0);
      if (net === this.network.nets.get(this.node)) continue;
      cover.add(other.boxes.low(crossing, along), other.boxes.high(crossing, along));
    }
    let covered = to - from;
    cover.forEachGap(from, to, (a, b) => (covered -= b - a));
    this.ground(covered * 2 * perSide * CROSSING_SHARE);
  }
}
