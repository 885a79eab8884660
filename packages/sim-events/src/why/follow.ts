// Follows an x or z back to where it began.
import { bitsOf, unknownOf, walkStatement, writtenBy } from "@lateen/verilog";
import type { EventControl, Expression, Place, Process, Statement, Vector } from "@lateen/verilog";
import type { Driver } from "../model/drivers";
import type { LiveInstance } from "../model/hierarchy";
import type { Nets } from "../model/nets";
import { LANE_WORDS, type Signal } from "../model/signal";
import { partsOf } from "../model/spans";
import type { Survey } from "../model/survey";
import { unwrapped } from "../compile/processes";
import { BEFORE_START, type Track } from "../trace/recording";
import { suspects, type Suspect } from "./blame";
import { Moment, withTarget, type Holder, type Past } from "./moment";

/** One unknown bit at one time, in ticks. */
export interface Unknown extends Holder {
  readonly bit: number;
  readonly time: number;
  /** How it was named, where it was read. */
  readonly name?: { readonly at: LiveInstance; readonly node: Expression } | undefined;
}

export type Reason =
  /** It came from the next step. */
  | "driven"
  | "assigned"
  | "condition"
  | "delayed"
  /** It began here. */
  | "unassigned"
  | "undriven"
  | "conflict"
  | "primitive"
  | "forgotten"
  | "unexplained"
  | Exclude<Suspect["kind"], "read">;

export interface Link {
  readonly unknown: Unknown;
  readonly reason: Reason;
  readonly place: Place;
  /** When the assignment happened. */
  readonly when?: number | undefined;
}

type Finding = Omit<Link, "unknown"> & { readonly next?: Unknown | undefined };

const MAX_LINKS = 200;
const MAX_EDGES = 1000;

export class Follower {
  private seen = new Set<string>();

  constructor(
    private readonly past: Past,
    private readonly nets: Nets,
    private readonly survey: Survey,
  ) {}

  follow(first: Unknown): Link[] {
    const links: Link[] = [];
    this.seen = new Set();
    for (let unknown: Unknown | undefined = first; unknown && links.length < MAX_LINKS;) {
      // What feeds itself is followed from the moment that it became unknown.
      if (this.seen.has(keyOf(unknown))) unknown = { ...unknown, time: this.since(unknown) };
      this.seen.add(keyOf(unknown));
      const { next, ...finding }: Finding = this.explain(unknown);
      if (
        links.some(
          (link) =>
            keyOf(link.unknown) === keyOf(unknown as Unknown) &&
            link.unknown.time === unknown?.time,
        )
      ) {
        return [...links, { unknown, reason: "unexplained", place: finding.place }];
      }
      links.push({ unknown, ...finding });
      unknown = next;
    }
    return links;
  }

  private trackOf({ signal, address }: Holder): Track {
    return this.past.recording.track(signal, address);
  }

  /** From when the bit has been unknown without a break. */
  since(unknown: Unknown): number {
    const track = this.trackOf(unknown);
    let entry = track.entryAt(unknown.time);
    while (entry > 0 && hasUnknown(track.value(entry - 1) as Vector, unknown.bit)) entry--;
    return track.times[entry] as number;
  }

  private explain(unknown: Unknown): Finding {
    const { place, net } = unknown.signal.variable;
    const found = this.fromWiring(unknown) ?? this.fromProcesses(unknown);
    if (found) return found;
    if (unknown.time < this.past.recording.start && this.past.recording.start > 0)
      return { reason: "forgotten", place };
    if (net || unknown.signal.net) return { reason: "undriven", place };
    const since = this.since(unknown);
    if (since === BEFORE_START) return { reason: "unassigned", place };
    return since < unknown.time
      ? this.explain({ ...unknown, time: since })
      : { reason: "unexplained", place };
  }

  private at(at: LiveInstance, time: number): Moment {
    return new Moment(this.past, at, () => time);
  }

  /** Prefers a suspect that has not been followed yet. Nothing if only `unknown` itself is one. */
  private choose(
    unknown: Unknown,
    found: readonly Suspect[],
    link: Omit<Link, "unknown">,
  ): Finding | undefined {
    const others = found.filter(
      (one) => one.kind !== "read" || one.holder.address !== unknown.address,
    );
    const chosen =
      others.find((one) => one.kind !== "read" || !this.seen.has(keyOf(one.holder))) ?? others[0];
    if (chosen?.kind !== "read")
      return chosen && { ...link, reason: chosen.kind, place: chosen.place };
    const { holder, bit, moment, node } = chosen;
    const time = moment.written.has(holder.address)
      ? (link.when ?? unknown.time)
      : moment.timeOf(holder.signal);
    return { ...link, next: { ...holder, bit, time, name: { at: moment.at, node } } };
  }

  /** Which bit of a target is the unknown one. Nothing if it is not in the target. */
  private bitIn(moment: Moment, target: Expression, unknown: Unknown): number | undefined {
    for (const { part, offset } of partsOf(target)) {
      const located = moment.locate(part);
      const bit = unknown.bit - (located?.offset ?? 0);
      if (
        located?.address === unknown.address &&
        bit >= 0 &&
        part.type.kind === "integral" &&
        bit < part.type.width
      )
        return offset + bit;
    }
    return undefined;
  }

  private fromWiring(unknown: Unknown): Finding | undefined {
    const { time, signal } = unknown;
    const writes = ({ at, target }: Pick<Driver, "at" | "target">): boolean =>
      writtenBy(target).some((reference) => this.past.hierarchy.signal(at, reference) === signal);
    if (this.nets.resolved.has(signal)) return this.fromResolution(unknown);
    for (const { at, from, to, place } of this.nets.stages) {
      if (!writes({ at, target: to })) continue;
      const when = Math.max(this.since(unknown) - 1, BEFORE_START);
      const found = [time, when].flatMap((moment) =>
        suspects(this.at(at, moment), from, unknown.bit),
      );
      return (
        this.choose(unknown, found, { reason: "delayed", place }) ?? {
          reason: "unexplained",
          place,
        }
      );
    }
    for (const { at, target, source, place } of this.nets.drivers.filter(writes)) {
      const moment = this.at(at, time);
      const bit = this.bitIn(moment, target, unknown);
      if (bit === undefined) continue;
      const found =
        source.kind === "value"
          ? suspects(moment, source.value, bit)
          : source.inputs.flatMap((input) => suspects(moment, input));
      const reason = source.kind === "table" ? "primitive" : "unexplained";
      return this.choose(unknown, found, { reason: "driven", place }) ?? { reason, place };
    }
    return undefined;
  }

  private fromResolution(unknown: Unknown): Finding {
    const { signal, address, time } = unknown;
    const position = (32 * (address - signal.address)) / LANE_WORDS + unknown.bit;
    const drivers = this.nets.contributions.filter(
      ({ span }) => span.signal === signal && span.from <= position && position < span.to,
    );
    let known: Place | undefined;
    for (const { driver, source, span } of drivers) {
      const moment = this.at(driver.at, time);
      const { place, source: given } = driver;
      const [value, bit] = [moment.value(source) as Vector, position - span.origin];
      const inputs =
        given.kind === "switch" ? given.inputs.flatMap((input) => suspects(moment, input)) : [];
      const isX = hasUnknown(value, bit) && (bitsOf(value) >> BigInt(bit)) & 1n;
      const found = this.choose(unknown, isX ? suspects(moment, source, bit) : inputs, {
        reason: "driven",
        place,
      });
      if (found) return found;
      if (!hasUnknown(value, bit)) known = place;
    }
    const floats =
      ((bitsOf(this.at(drivers[0]?.driver.at as LiveInstance, time).held(unknown) as Vector) >>
        BigInt(unknown.bit)) &
        1n) ===
      0n;
    return {
      reason: floats ? "undriven" : "conflict",
      place: (floats ? undefined : known) ?? signal.variable.place,
    };
  }

  private fromProcesses(unknown: Unknown): Finding | undefined {
    for (const at of this.past.hierarchy.instances) {
      for (const process of at.body.processes) {
        const found =
          this.assignmentsIn(at, process.body, unknown.signal).length > 0 &&
          this.fromProcess(at, process, unknown);
        if (found) return found;
      }
    }
    return undefined;
  }

  /** Also those in the tasks of the same instance that it calls. */
  private assignmentsIn(
    at: LiveInstance,
    root: Statement,
    signal: Signal,
  ): Extract<Statement, { kind: "assign" | "force" | "proceduralAssign" }>[] {
    const found: ReturnType<Follower["assignmentsIn"]> = [];
    const bodies = new Set([root]);
    for (const body of bodies) {
      for (const { subroutine, route } of this.survey.of(body).calls)
        if (!route && subroutine.owner === at.body) bodies.add(subroutine.body);
      walkStatement(body, (node) => {
        if (!("value" in node)) return;
        const written = writtenBy(node.target).filter(({ variable }) => !variable.automatic);
        if (written.some((reference) => this.past.hierarchy.signal(at, reference) === signal))
          found.push(node);
      });
    }
    return found;
  }

  private fromProcess(at: LiveInstance, process: Process, unknown: Unknown): Finding | undefined {
    const body = unwrapped(process.body);
    const timing = body.kind === "timed" ? body.timing : undefined;
    const inner = body.kind === "timed" ? body.body : body;
    const repeats =
      process.kind !== "initial" && timing?.kind !== "delay" && !this.survey.suspends(inner);
    if (!repeats) return this.fromThread(at, process, unknown);
    if (timing?.kind !== "events" || !timing.events.some(({ edge }) => edge)) {
      return this.replay(this.at(at, unknown.time), inner, unknown, unknown.time);
    }
    const clocks = new Set(
      timing.events.map(({ expression }) => this.at(at, 0).locate(expression)?.signal),
    );
    const since = this.since(unknown);
    let when = this.edgeBefore(at, timing, unknown.time);
    for (let count = 0; when !== undefined && count < MAX_EDGES; count++) {
      const edge = when;
      const found =
        this.replay(
          new Moment(this.past, at, (signal) => (clocks.has(signal) ? edge : edge - 1)),
          inner,
          unknown,
          edge,
        ) ??
        // A bench may have changed an input at the very time of the edge.
        (edge === since ? this.replay(this.at(at, edge), inner, unknown, edge) : undefined);
      if (found || edge <= since) return found;
      when = this.edgeBefore(at, timing, edge - 1);
    }
    return undefined;
  }

  /** The latest time, up to `time`, at which one of the edges happened. */
  private edgeBefore(at: LiveInstance, { events }: EventControl, time: number): number | undefined {
    const times = events.flatMap(({ edge, expression }) => {
      const located = this.at(at, time).locate(expression);
      if (!located) return [];
      const track = this.trackOf(located);
      const level = (entry: number): number => {
        const value = track.value(entry) as Vector;
        return hasUnknown(value, located.offset)
          ? 0.5
          : Number((bitsOf(value) >> BigInt(located.offset)) & 1n);
      };
      for (let entry = track.entryAt(time); entry > 0; entry--) {
        const step = level(entry) - level(entry - 1);
        if (edge === "posedge" ? step > 0 : edge === "negedge" ? step < 0 : step !== 0)
          return track.times[entry] as number;
      }
      return [];
    });
    return times.length > 0 ? Math.max(...times) : undefined;
  }

  private replay(
    moment: Moment,
    body: Statement,
    unknown: Unknown,
    when: number,
  ): Finding | undefined {
    moment.run(body);
    const last = moment.executed.findLast(
      ({ part, moment: then }) => this.bitIn(then, part, unknown) !== undefined,
    );
    if (last) {
      const { assign, part, from, moment: then } = last;
      const found = suspects(
        then,
        withTarget(assign.value, assign.target),
        from + (this.bitIn(then, part, unknown) ?? 0),
      );
      const finding = this.choose(unknown, found, {
        reason: "assigned",
        place: assign.place,
        when,
      });
      if (finding) return finding;
    }
    for (const { condition, guarded, moment: then } of moment.doubts) {
      if (this.assignmentsIn(moment.at, guarded, unknown.signal).length === 0) continue;
      const finding = this.choose(unknown, suspects(then, condition), {
        reason: "condition",
        place: condition.place,
        when,
      });
      if (finding) return finding;
    }
    return undefined;
  }

  /** Where a thread was is not recorded, so this takes an assignment that would have given an x. */
  private fromThread(at: LiveInstance, { body }: Process, unknown: Unknown): Finding | undefined {
    const when = this.since(unknown);
    for (const time of when === BEFORE_START ? [] : [when, when - 1]) {
      for (const { target, value, place } of this.assignmentsIn(at, body, unknown.signal)) {
        const moment = this.at(at, time);
        const found = suspects(
          moment,
          withTarget(value, target),
          this.bitIn(moment, target, unknown),
        );
        const finding = this.choose(unknown, found, { reason: "assigned", place, when });
        if (finding) return finding;
      }
    }
    return undefined;
  }
}

const keyOf = ({ address }: Holder): string => `${address}`;
const hasUnknown = (value: Vector, bit: number): boolean =>
  ((unknownOf(value) >> BigInt(bit)) & 1n) === 1n;
