/** Follows the exceptions along paths. */
import type { Transition } from "@lateen/gates";
import { at } from "@lateen/netlist";
import type { Clock, PathException, PathPoint } from "../constraints/constraints";
import { outranks } from "../constraints/precedence";
import { EARLY, LATE, type Bound, type Pin } from "./circuit";
import type { ClockEdge } from "./clocks";

/** An exception, and how many of its `through` points a path has passed. */
interface Progress {
  readonly id: number;
  readonly exception: PathException;
  /** The point that is awaited, and what follows when it is passed. Nothing once all are. */
  readonly ahead: { readonly point: Meeting; readonly then: Progress } | undefined;
  readonly end: Meeting | undefined;
}

/** What sets paths apart: paths with one tag meet the same checks, so only the worst is kept. */
export interface Tag {
  readonly launch: ClockEdge;
  readonly progress: readonly Progress[];
}

/** The exceptions that decide one check of one path. */
export interface Governors {
  isFalse?: boolean;
  limit?: PathException | undefined;
  setupCycles?: PathException | undefined;
  holdCycles?: PathException | undefined;
}

const UNGOVERNED: Governors = {};

/** A `PathPoint` as pins and clocks. */
class Meeting {
  readonly keys = new Set<Pin | Clock>();
  /** These are met only by coming along their wires, which a path that starts at one has not. */
  private readonly onWires = new Set<Pin | Clock>();
  private readonly transition: Transition | undefined;

  /** With `isLeaving`, a cell is met only at its outputs. */
  constructor({ objects, transition }: PathPoint, isLeaving = false) {
    this.transition = transition;
    for (const { kind, module, pins, clock } of objects) {
      const isCell = kind === "cell" && module === undefined;
      for (const key of clock
        ? [clock]
        : isCell && isLeaving
          ? pins.filter(({ drives }) => drives)
          : pins) {
        this.keys.add(key);
        if (kind === "net" || module !== undefined) this.onWires.add(key);
      }
    }
  }

  meets(key: Pin | Clock, transition: Transition): boolean {
    return this.keys.has(key) && transition === (this.transition ?? transition);
  }

  meetsAtStart(pin: Pin, transition: Transition): boolean {
    return this.meets(pin, transition) && !this.onWires.has(pin);
  }
}

/** Exceptions by the first thing that a path of theirs must meet. */
class Index {
  private readonly entries = new Map<Pin | Clock, [Meeting, Progress][]>();

  add(meeting: Meeting, progress: Progress): void {
    for (const key of meeting.keys) {
      const entries = this.entries.get(key) ?? [];
      entries.push([meeting, progress]);
      this.entries.set(key, entries);
    }
  }

  met(key: Pin | Clock, transition: Transition): Progress[] {
    const entries = this.entries.get(key) ?? [];
    return entries
      .filter(([meeting]) => meeting.meets(key, transition))
      .map(([, progress]) => progress);
  }
}

export class Tags {
  /** Some `set_max_delay` or `set_min_delay` may time paths that no clock does. */
  readonly hasLimits: boolean;
  private readonly known = new Map<Clock, Map<string, Tag>>();
  private readonly byStart = new Index();
  private readonly byFirstWaypoint = new Index();
  private readonly byEnd = new Index();
  private readonly waypoints = new Set<Pin | Clock>();
  private count = 0;

  constructor(private readonly exceptions: readonly PathException[]) {
    this.hasLimits = exceptions.some(({ kind }) => kind === "delay");
    for (const exception of exceptions) {
      const end = exception.to && new Meeting(exception.to);
      let first: Progress = { id: this.count++, exception, ahead: undefined, end };
      for (const waypoint of exception.through.toReversed()) {
        // As in OpenSTA: without -from, a path that ends at the first cell has not passed through it.
        const point = new Meeting(waypoint, !exception.from && waypoint === exception.through[0]);
        for (const key of point.keys) this.waypoints.add(key);
        first = { id: this.count++, exception, ahead: { point, then: first }, end };
      }
      if (exception.from) this.byStart.add(new Meeting(exception.from), first);
      else if (first.ahead) this.byFirstWaypoint.add(first.ahead.point, first);
      else if (end) this.byEnd.add(end, first);
    }
  }

  /** Of a path that starts at `pin`. One through a latch starts at the latch's `enable` too. */
  start(
    launch: ClockEdge,
    pin: Pin,
    transition: Transition,
    enable?: readonly [Pin, Transition],
  ): Tag {
    if (this.exceptions.length === 0) return this.intern(launch, []);
    const { byStart } = this;
    const begun = [
      ...byStart.met(pin, transition),
      ...byStart.met(launch.clock, launch.edge),
      ...(enable ? byStart.met(...enable) : []),
    ];
    const waiting = this.byFirstWaypoint.met(pin, transition);
    const isMet = ({ ahead }: Progress): boolean =>
      ahead?.point.meetsAtStart(pin, transition) ?? false;
    const moved = [...begun, ...waiting.filter(isMet)].map(
      (one) => (isMet(one) && one.ahead?.then) || one,
    );
    return this.intern(launch, moved);
  }

  pass(tag: Tag, pin: Pin, transition: Transition): Tag {
    if (this.waypoints.size === 0 || !this.waypoints.has(pin)) return tag;
    const moved = tag.progress.map((progress) => {
      let now = progress;
      while (now.ahead?.point.meets(pin, transition)) now = now.ahead.then;
      return now;
    });
    const begun = this.byFirstWaypoint
      .met(pin, transition)
      .flatMap(({ ahead }) => ahead?.then ?? []);
    return this.intern(tag.launch, [...moved, ...begun]);
  }

  governors(
    tag: Tag,
    end: Pin,
    transition: Transition,
    capture: ClockEdge,
    bound: Bound,
  ): Governors {
    if (this.exceptions.length === 0) return UNGOVERNED;
    const found: Governors = {};
    const keepBest = (
      key: Exclude<keyof Governors, "isFalse">,
      exception: PathException,
      side: Bound,
    ): void => {
      const best = found[key];
      if (exception.bounds.includes(side) && (!best || outranks(exception, best, side)))
        found[key] = exception;
    };
    const arrived = tag.progress.filter(
      (one) =>
        !one.ahead &&
        (!one.end || one.end.meets(end, transition) || one.end.meets(capture.clock, capture.edge)),
    );
    const ending = [
      ...this.byEnd.met(end, transition),
      ...this.byEnd.met(capture.clock, capture.edge),
    ];
    for (const { exception } of [...arrived, ...ending]) {
      if (transition !== (exception.endTransition ?? transition)) continue;
      if (exception.bounds.includes(bound)) exception.source.isAccountedFor = true;
      if (exception.kind === "false") found.isFalse ||= exception.bounds.includes(bound);
      else if (exception.kind === "delay") keepBest("limit", exception, bound);
      else {
        keepBest("setupCycles", exception, LATE);
        keepBest("holdCycles", exception, EARLY);
      }
    }
    return found;
  }

  private intern(launch: ClockEdge, all: readonly Progress[]): Tag {
    const progress = essential(all);
    const tags = this.known.get(launch.clock) ?? new Map<string, Tag>();
    const key = `${launch.edge}:${progress.map(({ id }) => id).join()}`;
    const tag = tags.get(key) ?? { launch, progress };
    this.known.set(launch.clock, tags.set(key, tag));
    return tag;
  }
}

/** Each exception at its furthest. Once a path is false wherever it ends, nothing else matters. */
function essential(all: readonly Progress[]): readonly Progress[] {
  if (all.length < 2) return all;
  const sorted = all.toSorted((a, b) => a.id - b.id);
  const final = sorted.find(
    ({ exception: { kind, bounds, endTransition }, ahead, end }) =>
      kind === "false" && bounds.length === 2 && !ahead && !end && endTransition === undefined,
  );
  if (!final)
    return sorted.filter(
      (one, index) => index === 0 || at(sorted, index - 1).exception !== one.exception,
    );
  for (const { exception } of sorted) exception.source.isAccountedFor = true;
  return [final];
}
