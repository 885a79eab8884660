import { unknownOf, type Expression, type Place, type Vector } from "@lateen/verilog";
import type { LiveInstance } from "../model/hierarchy";
import type { Nets } from "../model/nets";
import { partsOf } from "../model/spans";
import type { Survey } from "../model/survey";
import type { Track } from "../trace/recording";
import type { Suspect } from "./blame";
import { Moment, type Holder, type Past } from "./moment";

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

export type Finding = Omit<Link, "unknown"> & { readonly next?: Unknown | undefined };

export const keyOf = ({ address }: Holder): string => `${address}`;
export const hasUnknown = (value: Vector, bit: number): boolean =>
  ((unknownOf(value) >> BigInt(bit)) & 1n) === 1n;

/** What one search for the cause of an x knows, and where it has been. */
export class Trail {
  readonly seen = new Set<string>();

  constructor(
    readonly past: Past,
    readonly nets: Nets,
    readonly survey: Survey,
  ) {}

  trackOf({ signal, address }: Holder): Track {
    return this.past.recording.track(signal, address);
  }

  /** From when the bit has been unknown without a break. */
  since(unknown: Unknown): number {
    const track = this.trackOf(unknown);
    let entry = track.entryAt(unknown.time);
    while (entry > 0 && hasUnknown(track.value(entry - 1) as Vector, unknown.bit)) entry--;
    return track.times[entry] as number;
  }

  at(at: LiveInstance, time: number): Moment {
    return new Moment(this.past, at, () => time);
  }

  /** Prefers a suspect that has not been followed yet. Nothing if only `unknown` itself is one. */
  choose(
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
  bitIn(moment: Moment, target: Expression, unknown: Unknown): number | undefined {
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
}
