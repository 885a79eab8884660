import { at } from "@lateen/netlist";
import {
  NO_CLOCK,
  type Clock,
  type PathEnds,
  type PathException,
} from "../constraints/constraints";
import { EARLY, type Bound, type Pin } from "./circuit";
import type { ClockEdge } from "./clocks";

/** What sets paths apart: paths with one tag meet the same checks, so only the worst is kept. */
export interface Tag {
  readonly launch: ClockEdge;
  /** For each exception, how many of its `through` sets have been passed; -1 if it cannot apply. */
  readonly progress: readonly number[];
}

function includes(ends: PathEnds | undefined, pin: Pin, clock: Clock): boolean {
  return !ends || ends.pins.has(pin) || ends.clocks.has(clock);
}

/** As SDC has it: the exception that names its paths most closely wins. */
function closeness({ from, through, to }: PathException): number {
  const marks = [
    from?.pins.size,
    to?.pins.size,
    through.length,
    from?.clocks.size,
    to?.clocks.size,
  ];
  return marks.reduce((rank: number, size) => 2 * rank + (size ? 1 : 0), 0);
}

/** Of two equally close exceptions, the later wins if it restates the other or is tighter. */
function replaces(later: PathException, earlier: PathException): boolean {
  const restates =
    later.through.length === earlier.through.length &&
    later.through.every((set, index) =>
      [...set].some((pin) => at(earlier.through, index).has(pin)),
    );
  const isFloor = later.kind === "delay" && later.bound === EARLY;
  return restates || (isFloor ? later.value > earlier.value : later.value < earlier.value);
}

export class Tags {
  private readonly known = new Map<Clock, Map<string, Tag>>();
  private readonly waypoints: ReadonlySet<Pin>;

  constructor(private readonly exceptions: readonly PathException[]) {
    this.waypoints = new Set(
      exceptions.flatMap(({ through }) => through.flatMap((set) => [...set])),
    );
  }

  /** Whether a delay limit may govern paths that start or end at a port without a clock. */
  isLimited(port: Pin): boolean {
    return this.exceptions.some(
      ({ kind, from, to }) => kind === "delay" && includes(port.drives ? from : to, port, NO_CLOCK),
    );
  }

  start(launch: ClockEdge, pin: Pin): Tag {
    const progress = this.exceptions.map(({ from }) =>
      includes(from, pin, launch.clock) ? 0 : -1,
    );
    return this.intern(launch, progress);
  }

  pass(tag: Tag, pin: Pin): Tag {
    if (this.waypoints.size === 0 || !this.waypoints.has(pin)) return tag;
    const progress = tag.progress.map((count, index) =>
      at(this.exceptions, index).through[count]?.has(pin) ? count + 1 : count,
    );
    return this.intern(tag.launch, progress);
  }

  /** The exception of this kind that governs a path, if any. */
  find(
    tag: Tag,
    end: Pin,
    capture: Clock,
    kind: PathException["kind"],
    bound: Bound,
  ): PathException | undefined {
    let best: PathException | undefined;
    this.exceptions.forEach((exception, index) => {
      if (exception.kind !== kind || exception.bound !== bound) return;
      if (tag.progress[index] !== exception.through.length) return;
      if (!includes(exception.to, end, capture)) return;
      const lead = best ? closeness(exception) - closeness(best) : 1;
      if (lead > 0 || (lead === 0 && best && replaces(exception, best))) best = exception;
    });
    return best;
  }

  private intern(launch: ClockEdge, progress: readonly number[]): Tag {
    const tags = this.known.get(launch.clock) ?? new Map<string, Tag>();
    const key = `${launch.edge}:${progress.join()}`;
    const tag = tags.get(key) ?? { launch, progress };
    this.known.set(launch.clock, tags.set(key, tag));
    return tag;
  }
}
