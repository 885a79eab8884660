/** Timing of a layout whose cells have places but whose wires are still guessed. */
import type { Library, LibraryCell } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { Slacks, Timer, type LumpedWire, type Side, type TimingGoal } from "@lateen/timing";
import {
  connectionsOf,
  macroPinOf,
  positionsOf,
  type Connections,
  type InstancePin,
} from "../database/connections";
import type { Instance, Layout } from "../database/layout";
import { FIRST_WIRE, gatesOf } from "../database/to-gates";
import type { Point } from "../geometry";
import type { Settings } from "../settings";
import { STEINER_SAVING, spanningTree } from "../spanning-tree";
import { stackOf } from "../technology/stack";

/** What every step that minds timing is given. */
export interface TimingContext {
  readonly layout: Layout;
  readonly library: Library;
  readonly goal: TimingGoal;
  readonly settings: Settings;
}

/** Routed wires are longer than the shortest tree, and each pin adds vias. */
const DETOUR = 1.1;
const PITCHES_PER_PIN = 2;
/** Below this many kilohms, a wire's own delay is not worth the time that it takes to compute. */
const LEAST_RESISTANCE = 0.1;
/** Neighbours about double what a LEF gives for a wire alone. */
const COUPLING = 2;

export class WireModel {
  private readonly pfPerUnit: number;
  private readonly kilohmsPerUnit: number;
  private readonly pinLength: number;

  constructor({ layout: { technology }, settings }: TimingContext) {
    const { levels, pitch } = stackOf(technology, settings);
    const { perMicron } = technology.units;
    const figures = levels.slice(0, 3).map(({ rules }) => {
      const known = technology.process.layers[rules.name];
      const widthUm = rules.width / perMicron;
      const alone = rules.areaPfPerUm2 * widthUm + 2 * rules.edgePfPerUm;
      return {
        pf: known?.pfPerUm ?? COUPLING * alone,
        ohms: known?.ohmsPerUm ?? rules.ohms / widthUm,
      };
    });
    const mean = (name: "pf" | "ohms"): number =>
      figures.reduce((sum, one) => sum + one[name], 0) / figures.length / perMicron;
    this.pfPerUnit = mean("pf");
    this.kilohmsPerUnit = mean("ohms") / 1000;
    this.pinLength = PITCHES_PER_PIN * pitch.x;
  }

  over(points: readonly Point[]): LumpedWire {
    if (points.length < 2) return { capacitance: 0 };
    const tree = spanningTree(
      points.map(({ x }) => x),
      points.map(({ y }) => y),
    );
    const length =
      tree.length * DETOUR * (points.length > 2 ? STEINER_SAVING : 1) +
      points.length * this.pinLength;
    const resistance = length * this.kilohmsPerUnit;
    return {
      capacitance: length * this.pfPerUnit,
      resistance: resistance > LEAST_RESISTANCE ? resistance : undefined,
    };
  }
}

/** It describes the layout as it was when this was made. */
export class PlacedTiming {
  readonly timer: Timer;
  readonly slacks: Slacks;
  readonly connections: Connections[];
  readonly wires: WireModel;
  /** By gate of the timer's netlist. */
  readonly instances: readonly Instance[];
  private readonly gates: Map<Instance, number>;

  /** `corrections` has, by net, a factor on its capacitance that extraction has shown to be right. */
  constructor(
    readonly context: TimingContext,
    propagatedClocks: boolean,
    corrections: ArrayLike<number> = [],
  ) {
    const { layout, library, goal } = context;
    const { netlist, instances } = gatesOf(layout);
    this.instances = instances.map((index) => at(layout.instances, index));
    this.gates = new Map(this.instances.map((instance, gate) => [instance, gate]));
    this.connections = connectionsOf(layout);
    this.wires = new WireModel(context);
    const estimates = this.connections.map((net, index) => {
      const wire = this.wires.over(positionsOf(net));
      return { ...wire, capacitance: wire.capacitance * (corrections[index] ?? 1) };
    });
    const wires = [...Array.from({ length: FIRST_WIRE }, () => undefined), ...estimates];
    this.timer = new Timer(netlist, library, goal, { wires, propagatedClocks });
    this.slacks = new Slacks(this.timer);
  }

  cellOf({ macro }: Instance): LibraryCell | undefined {
    return this.context.library.cells.get(macro.name);
  }

  slackAt(pin: InstancePin, side: Side = "setup"): number {
    return this.slacks.ofPin(this.gateOf(pin), macroPinOf(pin).name, side);
  }

  slackOfNet(net: number): number {
    return this.slacks.ofWire(net + FIRST_WIRE, "setup");
  }

  slewAt(pin: InstancePin): number {
    return this.slacks.slewAt(this.gateOf(pin), macroPinOf(pin).name);
  }

  clockArrivalAt(pin: InstancePin): number | undefined {
    return this.slacks.clockArrivalAt(this.gateOf(pin), macroPinOf(pin).name);
  }

  loadOf(net: number): number {
    return this.slacks.loadOf(net + FIRST_WIRE);
  }

  private gateOf({ instance }: InstancePin): number {
    return this.gates.get(instance) ?? this.instances.length;
  }
}

/** The share of the shortest clock period within which a slack counts as critical. */
const CRITICAL_SHARE = 0.15;
const MOST_EXTRA_WEIGHT = 4;

/** By net, how much its length matters: 1 unless it is on a path that may miss its time. */
export function timingWeights(timing: PlacedTiming, earlier: ArrayLike<number>): Float64Array {
  const period = Math.min(...timing.timer.constraints.clocks.map((clock) => clock.period));
  const worst = Math.min(0, timing.slacks.worst("setup"));
  const window = CRITICAL_SHARE * (period - worst);
  return Float64Array.from(timing.connections, (_, net) => {
    const criticality = Math.max(0, 1 - (timing.slackOfNet(net) - worst) / window) || 0;
    const weight = 1 + MOST_EXTRA_WEIGHT * criticality ** 2;
    // Paths that an earlier weight has shortened would grow again without it.
    return (weight + (earlier[net] ?? weight)) / 2;
  });
}
