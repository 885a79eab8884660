import { EntryFlag, type Wave } from "../trace/types";
import { entryAt } from "../trace/wave";
import type { Strip } from "../view/cache";
import { viewportEnd } from "../view/viewport";
import type { Surface } from "./surface";

/** A stretch of one value, or a band of changes too close to tell apart. */
export interface Run {
  readonly left: number;
  readonly right: number;
  /** The entry whose value it shows, or -1 for a band. */
  readonly entry: number;
  /** It has, or hides, a bit that is neither 0 nor 1. */
  readonly unknown: boolean;
  /** Whether the run's ends are changes, and not just where the data ends. */
  readonly opens: boolean;
  readonly closes: boolean;
}

/** The part of a strip to draw. */
export interface Stretch {
  readonly wave: Wave;
  readonly from: bigint;
  readonly to: bigint;
}

/** The newest strip, and the older one wherever the newest does not reach. */
export function stretchesOf([newest, older]: readonly Strip[]): Stretch[] {
  if (!newest || !older) return newest ? [newest] : [];
  const before = { ...older, to: older.to < newest.from ? older.to : newest.from };
  const after = { ...older, from: older.from > newest.to ? older.from : newest.to };
  return [before, after].filter(({ from, to }) => from < to).concat(newest);
}

/** The first and last entry of a stretch that are in view. */
export function entriesInView(
  { viewport }: Surface,
  { wave, from, to }: Stretch,
): [number, number] {
  const end = viewportEnd(viewport);
  if (to < viewport.start) return [0, -1];
  return [
    Math.max(0, entryAt(wave, from > viewport.start ? from : viewport.start - 1n)),
    entryAt(wave, to < end ? to : end),
  ];
}

/** The widest value that is ever folded into a band, in lines. */
const WIDEST_FOLDED = 9;

/**
 * A stretch as runs. Values thinner than `narrowest` are folded into bands, and somewhat wider ones
 * too if there would be more than `most` runs, which bounds the time that a frame takes.
 */
export function runsOf(surface: Surface, stretch: Stretch, narrowest: number, most: number): Run[] {
  const runs = foldedRuns(surface, stretch, narrowest);
  return runs.length <= most ? runs : foldedRuns(surface, stretch, WIDEST_FOLDED * surface.line);
}

function foldedRuns(surface: Surface, stretch: Stretch, narrowest: number): Run[] {
  const { flags } = stretch.wave;
  const [first, last] = entriesInView(surface, stretch);
  const xOf = surface.placer(stretch.wave);
  const [start, end] = [surface.x(stretch.from), surface.x(stretch.to)];
  const runs: Run[] = [];
  let bandLeft = NaN;
  let bandFlags = 0;
  let left = Math.max(start, xOf(first));
  const closeBand = (): void => {
    const unknown = (bandFlags & (EntryFlag.logic | EntryFlag.hidesUnknown)) !== 0;
    runs.push({ left: bandLeft, right: left, entry: -1, unknown, opens: true, closes: true });
    bandLeft = NaN;
    bandFlags = 0;
  };
  for (let entry = first; entry <= last; entry++) {
    const flag = flags[entry] ?? 0;
    const next = entry + 1 < flags.length ? xOf(entry + 1) : Infinity;
    const right = Math.min(next, end);
    const opens = entry > 0;
    const closes = next <= end;
    if (flag & EntryFlag.busy || (opens && closes && right - left < narrowest)) {
      if (Number.isNaN(bandLeft)) bandLeft = left;
      bandFlags |= flag;
    } else {
      if (!Number.isNaN(bandLeft)) closeBand();
      const unknown = (flag & EntryFlag.logic) !== 0;
      if (!(flag & EntryFlag.absent)) runs.push({ left, right, entry, unknown, opens, closes });
    }
    left = right;
  }
  if (!Number.isNaN(bandLeft)) closeBand();
  return runs;
}
