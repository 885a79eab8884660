/** The flow from an unplaced database to a routed one, as steps that can also be taken one by one. */
import { buildClockTrees, prepareClocks } from "./clock/trees";
import { connectionsOf, positionsOf } from "./database/connections";
import { outlineOf, type Layout, type Net, type Role } from "./database/layout";
import type { Wiring } from "./database/wiring";
import { drawFloorplan, type Floorplan } from "./floorplan/floorplan";
import { placePorts } from "./floorplan/ports";
import { addPowerGrid } from "./floorplan/power";
import { addEndCaps, addFillers, addTaps } from "./floorplan/row-cells";
import { centreOf } from "./geometry";
import { anneal } from "./place/anneal";
import { placeGlobally } from "./place/global";
import { legalise, refuseOverfill } from "./place/legalise";
import type { PlacementHints } from "./place/model";
import { wireDemand } from "./place/wire-demand";
import { valueAround, type GridMap, type ProgressListener } from "./progress";
import { PlacedTiming, WireModel, timingWeights, type TimingContext } from "./repair/placed-timing";
import { repairTiming } from "./repair/repair";
import { Router, type Routing } from "./route/route";
import { isSupply } from "./technology/technology";

/** The share of a region's tracks from which its cells are spread, and from which routing is not yet tried. */
const CROWDED = 0.72;
const HOPELESS = 0.95;
const MOST_SPREADINGS = 3;
/** The same for the guess before routing, which leaves out detours: from where to spread, and down to what. */
const HIGH_DEMAND = 0.75;
const EASY_DEMAND = 0.66;
const MOST_EARLY_SPREADINGS = 2;
const MOST_INFLATION = 2.5;
/** After edits to this share of the cells, the others are moved to make room before they go into rows. */
const MANY_EDITS = 0.02;

export class LayoutRun {
  readonly hints: PlacementHints = { netWeights: [], inflation: new Map() };
  /** What global placement resumes from. */
  private strength: number | undefined;
  private hasClockTrees = false;
  /** The supplies' wiring before any tied pin was routed to it. */
  private powerGrid: Map<Net, Wiring> | undefined;
  private corrections: number[] = [];

  constructor(
    readonly context: TimingContext,
    private readonly onProgress?: ProgressListener,
  ) {}

  get layout(): Layout {
    return this.context.layout;
  }

  /** Every step, in order. A design that does not fit throws a `DesignError`. */
  all(plan?: Floorplan): Routing {
    const { settings } = this.context;
    this.floorplan(plan);
    this.place();
    let edits = settings.repairsTiming ? this.repair() : 0;
    if (settings.buildsClockTree) this.buildClockTrees();
    this.hasClockTrees = true;
    if (settings.repairsTiming) edits += this.repair();
    if (edits > MANY_EDITS * this.layout.instances.length || settings.buildsClockTree) this.place();
    this.spread();
    this.settle();
    const routing = this.route();
    this.fill();
    return routing;
  }

  /** The die, rows, end caps, taps and power grid. */
  floorplan(plan?: Floorplan): void {
    const { layout, settings } = this.context;
    prepareClocks(this.context);
    drawFloorplan(layout, settings, plan);
    addEndCaps(layout);
    addTaps(layout);
    refuseOverfill(layout);
    addPowerGrid(layout, settings);
    this.onProgress?.({ step: "floorplan", fraction: 1, snapshot: () => layout });
  }

  /** Spreads the cells over the core, from where they are if it has been done before, and puts the ports near them. */
  place(): void {
    const { hints, onProgress, strength } = this;
    const { layout, settings } = this.context;
    const reweigh = settings.isTimingDriven
      ? () => this.reweigh(new PlacedTiming(this.context, false))
      : undefined;
    this.strength = placeGlobally(layout, settings, {
      hints,
      onProgress,
      reweigh,
      resume: strength,
    });
    placePorts(layout, settings);
    // The first pass knew nothing of where the loose ports would be.
    if (strength === undefined && layout.ports.some(({ isFixed }) => !isFixed)) this.place();
  }

  buildClockTrees(): void {
    this.onProgress?.({ step: "clock", fraction: 0, snapshot: () => this.layout });
    buildClockTrees(this.context);
    this.hasClockTrees = true;
  }

  /** Repairs slews and setup, and hold once the clocks are real. Gives the number of edits. */
  repair(): number {
    const { hasClockTrees, corrections, onProgress } = this;
    const { edits, timing } = repairTiming(this.context, {
      hasClockTrees,
      corrections,
      onProgress,
    });
    if (this.context.settings.isTimingDriven) this.reweigh(timing);
    return edits;
  }

  /** Gives more room to the cells in places where wires are likely to run short of tracks. */
  spread(): void {
    for (let round = 0; round < MOST_EARLY_SPREADINGS; round++) {
      const demand = wireDemand(this.layout, this.context.settings);
      const cells = this.layout.instances.filter(({ status }) => status !== "fixed");
      if (cells.every((cell) => valueAround(demand, cell) < HIGH_DEMAND)) return;
      this.inflate(demand, EASY_DEMAND);
      this.place();
    }
  }

  /** Puts the cells into rows, shortens their wires, and repairs what that has changed. */
  settle(): void {
    const { layout, settings } = this.context;
    legalise(layout);
    anneal(layout, settings, this.hints, this.onProgress);
    placePorts(layout, settings);
    if (settings.repairsTiming && this.repair() > 0) legalise(layout);
  }

  /** Routes, and where the tracks do not suffice spreads the cells and tries again. */
  route(): Routing {
    const { layout, settings } = this.context;
    for (let spreading = 0; ; spreading++) {
      this.remove("filler", "diode");
      this.powerGrid ??= new Map(layout.nets.filter(isSupply).map((net) => [net, net.wiring]));
      for (const [net, wiring] of this.powerGrid) net.wiring = wiring;
      const router = new Router(layout, settings, this.onProgress);
      const isLast = spreading === MOST_SPREADINGS;
      const isHopeless =
        spreading < MOST_SPREADINGS - 1 &&
        router.congestion.values.filter((use) => use > HOPELESS).length > 3;
      const routing = isHopeless ? undefined : router.route();
      if (routing && (isLast || routing.overlaps.values.every((count) => count === 0)))
        return routing;
      this.remove("diode");
      this.inflate(router.congestion, CROWDED, routing?.overlaps);
      this.place();
      this.settle();
    }
  }

  fill(): void {
    addFillers(this.layout);
    this.onProgress?.({ step: "fill", fraction: 1, snapshot: () => this.layout });
  }

  /**
   * Repairs timing again, now that each net's real capacitance is known, and routes anew. Gives nothing,
   * and leaves the layout as it is, if no repair would help.
   */
  revise(capacitances: readonly (number | undefined)[]): Routing | undefined {
    const { layout } = this;
    const wires = new WireModel(this.context);
    this.corrections = connectionsOf(layout).map((net, index) => {
      const guess = wires.over(positionsOf(net)).capacitance;
      return guess > 0 ? (capacitances[index] ?? guess) / guess : 1;
    });
    this.remove("filler");
    let routing: Routing | undefined;
    if (this.repair() > 0) {
      this.remove("diode");
      legalise(layout);
      routing = this.route();
    }
    this.fill();
    return routing;
  }

  private reweigh(timing: PlacedTiming): void {
    this.hints.netWeights = timingWeights(timing, this.hints.netWeights);
  }

  private inflate(use: GridMap, easy: number, overlaps?: GridMap): void {
    const { inflation } = this.hints;
    for (const instance of this.layout.instances) {
      const centre = centreOf(outlineOf(instance));
      const crowding = Math.max(1, valueAround(use, centre) / easy) ** 2;
      const factor = crowding * (overlaps && valueAround(overlaps, centre) > 0 ? 1.25 : 1);
      if (factor > 1)
        inflation.set(instance, Math.min(MOST_INFLATION, factor * (inflation.get(instance) ?? 1)));
    }
  }

  private remove(...roles: Role[]): void {
    const { instances } = this.layout;
    const kept = instances.filter(({ role }) => !roles.includes(role));
    instances.length = kept.length;
    kept.forEach((instance, index) => (instances[index] = instance));
  }
}
