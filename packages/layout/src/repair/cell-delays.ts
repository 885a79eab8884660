/** Quick figures for one cell, by which repairs are chosen before the timer judges them. */
import { RISE, lookUp, type Library, type LibraryCell } from "@lateen/gates";
import { macroPinOf, type InstancePin } from "../database/connections";
import type { Point } from "../geometry";

export function inputLoad(cell: LibraryCell | undefined, pin?: string): number {
  const found = pin
    ? cell?.pins.get(pin)
    : [...(cell?.pins.values() ?? [])].find(({ direction }) => direction === "input");
  return found ? Math.max(...found.capacitance) : 0;
}

export function loadOfPins(library: Library, pins: readonly InstancePin[]): number {
  return pins.reduce(
    (sum, pin) => sum + inputLoad(library.cells.get(pin.instance.macro.name), macroPinOf(pin).name),
    0,
  );
}

/** The slowest edge that an output gives. */
export function outputSlew(cell: LibraryCell, slew: number, load: number): number {
  return cell.arcs.reduce(
    (worst, arc) => Math.max(worst, arc.slew ? lookUp(arc.slew, slew, load) : 0),
    0,
  );
}

/** Of a rising edge at an input, or at any input. */
export function risingDelay(
  cell: LibraryCell | undefined,
  slew: number,
  load: number,
  pin?: string,
): number {
  const arcs = cell?.arcs.filter(
    ({ from, fromTransition }) => fromTransition === RISE && from === (pin ?? from),
  );
  return (arcs ?? []).reduce((worst, arc) => Math.max(worst, lookUp(arc.delay, slew, load)), 0);
}

export function centroidOf(points: readonly Point[]): Point {
  const mean = (axis: "x" | "y"): number =>
    points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return { x: mean("x"), y: mean("y") };
}

export function spreadOf(points: readonly Point[], axis: "x" | "y"): number {
  const [least, most] = points.reduce(
    ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
    [Infinity, -Infinity],
  );
  return most - least;
}

/** Groups of nearly equal count, made by cutting across the longer side again and again. */
export function clustersOf<Item extends Point>(items: readonly Item[], count: number): Item[][] {
  if (count <= 1 || items.length <= 1) return [[...items]];
  const axis = spreadOf(items, "x") > spreadOf(items, "y") ? "x" : "y";
  const sorted = items.toSorted((a, b) => a[axis] - b[axis]);
  const first = count >> 1;
  const cut = Math.max(1, Math.round((items.length * first) / count));
  return [
    ...clustersOf(sorted.slice(0, cut), first),
    ...clustersOf(sorted.slice(cut), count - first),
  ];
}
