/** The capacitance of each side of each wire: to what it faces, and to what crosses it. */
import { Cover, IntList, across, rectOn, type Axis } from "../check/boxes";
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
  // The side in hand: what it faces, how much of it is yet to be met, and the box being met.
  private readonly facing = new IntList();
  private open = 0;
  private other = 0;
  private gap = 0;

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
    const low = boxes.low(box, this.along);
    const high = boxes.high(box, this.along);
    for (let index = 0, to = low; index < count; index++) {
      const from = to;
      to =
        index === count - 1 ? high : Math.round(low + ((high - low) * (index + 0.5)) / (count - 1));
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
    const node = network.nodeAt(
      level,
      box,
      along === 0 ? position : side,
      along === 0 ? side : position,
    );
    return network.joined.root(node);
  }

  private ground(capacitance: number): void {
    const { grounded } = this.capacitors;
    grounded[this.node] = (grounded[this.node] ?? 0) + capacitance;
  }

  /** Looks out from one side. The nearest box hides those behind it. */
  private addSide(sign: number, from: number, to: number): void {
    const { along, cover, facing } = this;
    const { boxes } = this.layer;
    this.findFacing(sign, from, to);
    cover.clear();
    this.open = to - from;
    while (this.open > 0 && facing.length > 0) {
      this.takeNearest();
      const start = Math.max(from, boxes.low(this.other, along));
      const end = Math.min(to, boxes.high(this.other, along));
      cover.forEachGap(start, end, this.addFacing);
      cover.add(start, end);
    }
    this.ground(this.open * this.model.alone);
  }

  /** Fills `facing` with pairs: the gap to a box beyond this side, and the box. */
  private findFacing(sign: number, from: number, to: number): void {
    const { box, facing } = this;
    const { boxes, index, owners } = this.layer;
    const axis = across(this.along);
    const side = sign > 0 ? boxes.high(box, axis) : boxes.low(box, axis);
    const limit = side + sign * this.model.reach;
    const area = rectOn(axis, Math.min(side, limit), Math.max(side, limit), from + 1, to - 1);
    const near = index.touchingRect(area);
    facing.length = 0;
    for (let at = 0; at < near.length; at++) {
      const other = near.get(at);
      const beyond = sign > 0 ? boxes.high(other, axis) - side : side - boxes.low(other, axis);
      // Of two sides that coincide only one counts, and a cell's own is in its Liberty figures.
      if (beyond > 0 || (beyond === 0 && (other < box || owners.get(other) !== WIRING))) {
        facing.push(sign > 0 ? boxes.low(other, axis) - side : side - boxes.high(other, axis));
        facing.push(other);
      }
    }
  }

  /** The first few hide all the rest, so sorting them would be wasted. */
  private takeNearest(): void {
    const { facing } = this;
    let nearest = 0;
    for (let at = 2; at < facing.length; at += 2)
      if (facing.get(at) < facing.get(nearest)) nearest = at;
    this.gap = facing.get(nearest);
    this.other = facing.get(nearest + 1);
    facing.length -= 2;
    facing.items[nearest] = facing.get(facing.length);
    facing.items[nearest + 1] = facing.get(facing.length + 1);
  }

  private readonly addFacing = (from: number, to: number): void => {
    const { network, model, node, layer, other, gap } = this;
    this.open -= to - from;
    if (gap <= 0) return;
    const { coupled, grounded } = this.capacitors;
    this.ground((to - from) * model.ground(gap));
    const coupling = (to - from) * model.coupling(gap);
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
  };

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
