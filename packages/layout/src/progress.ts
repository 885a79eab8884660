import type { Layout } from "./database/layout";
import type { Point } from "./geometry";

/** The steps of a run, in order, with what people call them. */
export const STEP_TITLES = {
  synthesis: "Synthesising",
  floorplan: "Drawing the floorplan",
  place: "Placing cells",
  clock: "Building clock trees",
  repair: "Repairing timing",
  refine: "Refining the placement",
  globalRoute: "Planning routes",
  route: "Routing",
  fill: "Filling the rows",
  extract: "Extracting wires",
  time: "Timing",
  check: "Checking",
} as const;

export type Step = keyof typeof STEP_TITLES;

/** A figure for each square of a grid that starts at (x, y), row after row from the bottom. */
export interface GridMap {
  readonly x: number;
  readonly y: number;
  readonly step: number;
  readonly columns: number;
  readonly rows: number;
  readonly values: Float32Array;
}

/** The mean of the square that holds a point and of the eight around it. */
export function valueAround(map: GridMap, { x, y }: Point): number {
  const [column, row] = [Math.floor((x - map.x) / map.step), Math.floor((y - map.y) / map.step)];
  let sum = 0;
  for (let near = row - 1; near <= row + 1; near++)
    for (let beside = column - 1; beside <= column + 1; beside++)
      sum +=
        beside >= 0 && beside < map.columns ? (map.values[near * map.columns + beside] ?? 0) : 0;
  return sum / 9;
}

export interface Progress {
  readonly step: Step;
  /** Of this step. */
  readonly fraction: number;
  /** Such as `12 nets overlap`. */
  readonly detail?: string | undefined;
  /**
   * Brings the database up to date with the step's own working state and gives it, for a live view.
   * It costs a pass over the design, so call it only for frames that will be shown, and copy what
   * must outlast the call. Calling it does not change the result. Absent during synthesis.
   */
  readonly snapshot?: (() => Layout) | undefined;
}

export type ProgressListener = (progress: Progress) => void;
