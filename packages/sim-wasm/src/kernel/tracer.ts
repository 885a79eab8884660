import { at, type NetId } from "@lateen/netlist";
import * as layout from "../../assembly/layout";
import type { Machine } from "./machine";
import type { Place } from "./place";

interface Link {
  readonly channel: number;
  readonly fromBit: number;
  readonly bits: number;
}

/** The tables by which the kernel follows some places; see assembly/channels.ts. */
export class Tracer {
  private readonly machine: Machine;
  private readonly places: readonly Place[];
  private readonly channels: number;
  private readonly words: number;
  private readonly wordCount: number;
  private readonly clockWordCount: number;

  /** The places must come from one call of `Machine.places`. `clocks` are the inputs that may tick. */
  constructor(machine: Machine, places: readonly Place[], clocks: readonly NetId[]) {
    const { kernel } = (this.machine = machine);
    this.places = places;
    this.channels = machine.allocate(places.length * layout.CHANNEL_BYTES);
    const linksByWord = new Map<number, Link[]>();
    for (const [index, { address, offset, width }] of places.entries()) {
      const channel = this.channel(index);
      const last = machine.allocate(4 * Math.ceil(width / 32));
      kernel.setChannel(channel, index, address, offset, width, last);
      const end = 8 * address + offset + width;
      for (let bit = end - width; bit < end;) {
        const fromBit = bit % 64;
        const bits = Math.min(64 - fromBit, end - bit);
        const word = (bit - fromBit) / 8;
        if (!linksByWord.has(word)) linksByWord.set(word, []);
        linksByWord.get(word)?.push({ channel, fromBit, bits });
        bit += bits;
      }
    }

    const clockWords = new Set(
      clocks.map((net) => (machine.program.slotOf(net)?.address ?? 0) & ~7),
    );
    const rank = (word: number): number => (clockWords.has(word) ? 0 : 1);
    const ordered = [...linksByWord].sort(([a], [b]) => rank(a) - rank(b) || a - b);
    this.wordCount = ordered.length;
    this.clockWordCount = ordered.filter(([word]) => clockWords.has(word)).length;
    this.words = machine.allocate(ordered.length * layout.WORD_BYTES);
    for (const [index, [word, links]] of ordered.entries()) {
      const first = machine.allocate(links.length * layout.LINK_BYTES);
      const end = first + links.length * layout.LINK_BYTES;
      kernel.setWord(this.words + index * layout.WORD_BYTES, word, first, end);
      for (const [number, { channel, fromBit, bits }] of links.entries()) {
        kernel.setLink(first + number * layout.LINK_BYTES, channel, fromBit, bits);
      }
    }
  }

  /** Starts handing over the records of assembly/records.ts, until the machine's trace is stopped. */
  startRecords(
    bucket: bigint,
    extremes: readonly ("signed" | "unsigned" | undefined)[],
    take: (record: ChangeRecord) => void,
  ): void {
    for (const [index, kind] of extremes.entries()) {
      this.machine.kernel.setChannelExtremes(this.channel(index), EXTREMES[kind ?? "none"]);
    }
    const { channels, places, words: firstWord, clockWordCount, wordCount } = this;
    this.machine.kernel.setChannelTables(
      channels,
      places.length,
      firstWord,
      clockWordCount,
      wordCount,
      bucket,
    );
    this.machine.startTrace("records", places, (address, bytes) => {
      const { view } = this.machine;
      const words = new Uint32Array(view.buffer, address, bytes / 4);
      for (let record = 0; record < words.length;) {
        const channel = at(words, record);
        const header = address + 4 * record;
        const hidden = words[record + 1]
          ? ([view.getFloat64(header + 16, true), view.getFloat64(header + 24, true)] as const)
          : undefined;
        const time = view.getBigUint64(header + 8, true);
        take({ channel, time, hidden, words, start: record + 8 });
        record += 8 + 2 * Math.ceil(at(this.places, channel).width / 64);
      }
    });
  }

  private channel(index: number): number {
    return this.channels + index * layout.CHANNEL_BYTES;
  }
}

const EXTREMES = {
  none: layout.NO_EXTREMES,
  unsigned: layout.UNSIGNED_EXTREMES,
  signed: layout.SIGNED_EXTREMES,
};

export interface ChangeRecord {
  readonly channel: number;
  readonly time: bigint;
  /** If changes before this one were left out: the least and greatest of them, if asked for. */
  readonly hidden: readonly [number, number] | undefined;
  /** The value lies in `words` from `start`, and only until the call returns. */
  readonly words: Uint32Array;
  readonly start: number;
}
