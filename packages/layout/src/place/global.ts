/** Global placement: nets pull cells together while an ever stronger field pushes them apart. */
import type { Instance, Layout } from "../database/layout";
import { centreOf } from "../geometry";
import type { ProgressListener } from "../progress";
import { Random } from "../random";
import type { Settings } from "../settings";
import { DensityField, type Charges } from "./field";
import { netModelOf, type PlacementHints } from "./model";
import { SiteMap } from "./sites";
import { WirePull } from "./wire-pull";

export interface GlobalOptions {
  readonly hints: PlacementHints;
  /** What an earlier run gave. The cells then start from where they are. */
  readonly resume?: number | undefined;
  /** Called a few times as the cells settle, with the layout up to date. It may change the hints. */
  readonly reweigh?: (() => void) | undefined;
  readonly onProgress?: ProgressListener | undefined;
}

/** The share of the cells' area that may still overlap when the legaliser takes over. */
const FINAL_OVERFLOW = 0.08;
const REWEIGH_AT = [0.5, 0.3, 0.18];
const MOST_PACKING = 0.93;
const MOST_STEPS = 1500;
const FASTEST_GROWTH = 1.06;
/** The growth of the wires in one step at which the field stops growing. */
const STRETCH = 0.02;
/** The first push of the field, as a share of the pull of the wires. */
const FIRST_STRENGTH = 0.01;
/** A resumed run starts with this share of the earlier strength, so that cells can pass each other. */
const RESUMED_STRENGTH = 0.08;

const sumOf = (values: Float64Array): number =>
  values.reduce((sum, value) => sum + Math.abs(value), 0);

function distanceBetween(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += (a[at]! - b[at]!) ** 2;
  return Math.sqrt(sum);
}

/** The areas that cells seem to have, and the share of the rows that they are packed to. */
export function packingOf(
  sites: SiteMap,
  { density }: Settings,
  { inflation }: PlacementHints,
): { widths: Float64Array; target: number } {
  const free = sites.freeSites();
  const real = sites.widths.reduce((sum, width) => sum + width, 0);
  const extras = Float64Array.from(
    sites.cells,
    (cell, index) => sites.widths[index]! * ((inflation.get(cell) ?? 1) - 1),
  );
  // Cells that seem larger push the others closer together, and those cannot be packed beyond a point.
  const allowed = Math.max(0, Math.min(sumOf(extras), MOST_PACKING * free - real));
  const share = allowed / (sumOf(extras) || 1);
  const target = Math.max(density, (1.02 * (real + allowed)) / free);
  return { widths: extras.map((extra, cell) => sites.widths[cell]! + share * extra), target };
}

class GlobalPlacer {
  private readonly cells: readonly Instance[];
  private readonly charges: Charges;
  private readonly field: DensityField;
  private readonly wires: WirePull;
  private readonly random: Random;
  private readonly pulls: Float64Array;
  private readonly pushes: Float64Array;
  /** How much the field counts against the wires. */
  strength = 0;
  private overflow = 1;
  private length = 0;

  constructor(
    private readonly layout: Layout,
    settings: Settings,
    private readonly options: GlobalOptions,
  ) {
    const sites = new SiteMap(layout);
    const { site } = sites;
    const { widths, target } = packingOf(sites, settings, options.hints);
    const cellCount = (this.cells = sites.cells).length;
    const usual = sumOf(widths) / cellCount;
    const spare = sites.freeSites() * target - sumOf(widths);
    const fillerCount = Math.ceil(Math.min(spare / usual, cellCount + 500));
    const side = Math.sqrt((spare * site.width * site.height) / fillerCount);
    const count = cellCount + fillerCount;
    this.charges = {
      count,
      cellCount,
      widths: new Float64Array(count).map((_, one) =>
        one < cellCount ? widths[one]! * site.width : side,
      ),
      heights: new Float64Array(count).fill(site.height).fill(side, cellCount),
    };
    const bins = Math.min((1.2 * sites.occupants.length) / usual, 16 * count);
    this.field = new DensityField(sites, target, bins);
    this.wires = new WirePull(netModelOf(layout, this.cells), count);
    this.wires.weigh(options.hints.netWeights);
    this.random = new Random(settings.seed);
    this.pulls = new Float64Array(2 * count);
    this.pushes = new Float64Array(2 * count);
  }

  /** Nesterov's method, with each step's length from how fast the gradient last changed. */
  run(): void {
    const { resume, reweigh, hints, onProgress } = this.options;
    let settled = this.startingPositions();
    let ahead = settled.slice();
    let gradient = ahead.map(() => 0);
    this.descend(ahead, gradient);
    this.strength = resume
      ? resume * RESUMED_STRENGTH
      : (FIRST_STRENGTH * (sumOf(this.pulls) || 1)) / (sumOf(this.pushes) || 1);
    this.descend(ahead, gradient);
    let [nextSettled, nextAhead, nextGradient] = [settled.slice(), ahead.slice(), gradient.slice()];
    let stride = (0.05 * this.field.binWidth * gradient.length) / (sumOf(gradient) || 1);
    let momentum = 1;
    let best = { overflow: Infinity, step: 0 };
    const milestones = resume ? [] : [...REWEIGH_AT];
    for (let step = 0; step < MOST_STEPS; step++) {
      const nextMomentum = (1 + Math.sqrt(4 * momentum * momentum + 1)) / 2;
      const carry = (momentum - 1) / nextMomentum;
      const lengthBefore = this.length;
      for (let attempt = 0; attempt < 3; attempt++) {
        for (let at = 0; at < ahead.length; at++) {
          const place = (nextSettled[at] = this.inside(at, ahead[at]! - stride * gradient[at]!));
          nextAhead[at] = this.inside(at, place + carry * (place - settled[at]!));
        }
        this.descend(nextAhead, nextGradient);
        const tried = stride;
        const safe = distanceBetween(nextAhead, ahead) / distanceBetween(nextGradient, gradient);
        if (Number.isFinite(safe) && safe > 0) stride = safe;
        if (stride > 0.8 * tried) break;
      }
      [settled, nextSettled] = [nextSettled, settled];
      [ahead, nextAhead] = [nextAhead, ahead];
      [gradient, nextGradient] = [nextGradient, gradient];
      momentum = nextMomentum;
      // The field grows more slowly while it is stretching the wires fast.
      const stretch = (this.length - lengthBefore) / (STRETCH * this.length || 1);
      this.strength *= FASTEST_GROWTH ** Math.max(0.1, Math.min(1, 1 - stretch));
      if (reweigh && step > 30 && this.overflow < (milestones[0] ?? 0)) {
        milestones.shift();
        this.store(ahead);
        reweigh();
        this.wires.weigh(hints.netWeights);
      }
      const fraction = Math.max(0, Math.min(1, (1 - this.overflow) / (1 - FINAL_OVERFLOW)));
      onProgress?.({ step: "place", fraction, snapshot: () => this.store(ahead) });
      if (this.overflow < best.overflow - 0.005 || step < 30)
        best = { overflow: this.overflow, step };
      const isStuck = this.overflow < 0.25 && step > best.step + 40;
      if (step > 30 && (this.overflow < FINAL_OVERFLOW || isStuck)) break;
    }
    this.store(ahead);
  }

  /** Sets the gradient, scaled for each charge by how stiffly it is held. */
  private descend(positions: Float64Array, gradient: Float64Array): void {
    const { field, pulls, pushes, strength } = this;
    const { count, widths, heights } = this.charges;
    const bin = (field.binWidth + field.binHeight) / 2;
    const softness = 4 * bin * 10 ** ((20 * Math.min(1, this.overflow) - 11) / 9);
    this.length = this.wires.pull(positions, softness, pulls);
    this.overflow = field.push(this.charges, positions, pushes);
    for (let one = 0; one < count; one++) {
      const hold = this.wires.stiffness[one]! + strength * widths[one]! * heights[one]! * bin;
      const scale = 1 / Math.max(1, hold);
      gradient[one] = (pulls[one]! + strength * pushes[one]!) * scale;
      gradient[count + one] = (pulls[count + one]! + strength * pushes[count + one]!) * scale;
    }
  }

  private inside(at: number, place: number): number {
    const { count, widths, heights } = this.charges;
    const { core } = this.layout;
    return at < count
      ? Math.max(core.x0 + widths[at]! / 2, Math.min(core.x1 - widths[at]! / 2, place))
      : Math.max(
          core.y0 + heights[at - count]! / 2,
          Math.min(core.y1 - heights[at - count]! / 2, place),
        );
  }

  /** Cells start in a heap or where they were, and fillers wherever that leaves room. */
  private startingPositions(): Float64Array<ArrayBuffer> {
    const { random, field, charges } = this;
    const { count, cellCount } = charges;
    const { core } = this.layout;
    const centre = centreOf(core);
    const positions = new Float64Array(2 * count);
    this.cells.forEach(({ x, y, macro }, cell) => {
      const from = this.options.resume
        ? { x: x + macro.width / 2, y: y + macro.height / 2 }
        : centre;
      positions[cell] = from.x + (random.next() - 0.5) * field.binWidth * 0.2;
      positions[count + cell] = from.y + (random.next() - 0.5) * field.binHeight * 0.2;
    });
    field.spreadCells(charges, positions);
    const rooms = field.bins.map((used) => Math.max(1e-6, field.target - used));
    const share = sumOf(rooms) / (count - cellCount);
    for (let bin = 0, filler = cellCount, owed = share / 2; bin < rooms.length; bin++) {
      for (owed += rooms[bin]!; owed >= share && filler < count; owed -= share, filler++) {
        positions[filler] = core.x0 + ((bin % field.columns) + random.next()) * field.binWidth;
        positions[count + filler] =
          core.y0 + (Math.floor(bin / field.columns) + random.next()) * field.binHeight;
      }
    }
    return positions.map((place, at) => this.inside(at, place));
  }

  private store(positions: Float64Array): Layout {
    this.cells.forEach((instance, cell) => {
      instance.x = Math.round(positions[cell]! - instance.macro.width / 2);
      instance.y = Math.round(positions[this.charges.count + cell]! - instance.macro.height / 2);
      instance.status = "unplaced";
    });
    return this.layout;
  }
}

/** Spreads the cells over the core, not yet in rows. Gives the value to resume from. */
export function placeGlobally(layout: Layout, settings: Settings, options: GlobalOptions): number {
  if (layout.instances.every(({ status }) => status === "fixed")) return 0;
  const placer = new GlobalPlacer(layout, settings, options);
  placer.run();
  return placer.strength;
}
