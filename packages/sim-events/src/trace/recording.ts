// The past of every signal, within a fixed amount of memory.
import type { Value } from "@lateen/verilog";
import type { Program } from "../compile/program";
import { LANE_WORDS, lanesOf, type Signal } from "../model/signal";
import { vectorAt } from "../runtime/memory";
import { LaneScanner } from "./changes";

/** The values of one vector, real or string, at the ends of the time steps that changed it. */
export class Track {
  length = 0;
  times = new Float64Array(2);
  private words: Int32Array;
  private values: Value[] = [];
  private readonly stride: number;

  /** With a width of 0, it holds the host's values. */
  constructor(readonly width: number) {
    this.stride = LANE_WORDS * lanesOf(width);
    this.words = new Int32Array(2 * this.stride);
  }

  get bytes(): number {
    return 8 + 4 * (this.stride || 8);
  }

  private open(time: number): number {
    if (this.length > 0 && this.times[this.length - 1] === time) return this.length - 1;
    if (this.length === this.times.length) this.resize(0, 2 * this.length);
    this.times[this.length] = time;
    return this.length++;
  }

  private resize(from: number, capacity: number): void {
    const { times, words, stride, length } = this;
    (this.times = new Float64Array(capacity)).set(times.subarray(from, length));
    (this.words = new Int32Array(capacity * stride)).set(
      words.subarray(from * stride, length * stride),
    );
    if (from > 0) this.values = this.values.slice(from);
    this.length -= from;
  }

  addWords(time: number, words: Int32Array, address: number): void {
    const start = this.open(time) * this.stride;
    for (let index = 0; index < this.stride; index++)
      this.words[start + index] = words[address + index] as number;
  }

  addValue(time: number, value: Value): void {
    this.values[this.open(time)] = value;
  }

  /** The entry in force at `time`. The first stands for all earlier times too. */
  entryAt(time: number): number {
    let [low, high] = [0, this.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.times[middle] as number) <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  value(entry: number): Value {
    return this.width === 0
      ? (this.values[entry] as Value)
      : vectorAt(this.words, entry * this.stride, this.width);
  }

  isKnown(entry: number): boolean {
    for (let index = 1; index < this.stride; index += LANE_WORDS) {
      if (this.words[entry * this.stride + index] !== 0) return false;
    }
    return true;
  }

  forgetBefore(time: number): void {
    const first = this.entryAt(time);
    if (first > 0) this.resize(first, this.length - first + 1);
  }
}

/** Larger signals tell of their own changes, since looking through them would take too long. */
const MAX_SCANNED_LANES = 64;
/** Arrays grow by doubling, so the memory taken is at most twice this. */
const BUDGET_BYTES = 96 * 2 ** 20;
/** The time of the values that nothing has changed yet. */
export const BEFORE_START = -1;

export class Recording {
  /** Earlier times have been forgotten. */
  start = 0;
  private readonly tracks = new Map<number, Track>();
  /** For each lane that is scanned. */
  private readonly owners: { address: number; track: Track }[] = [];
  private readonly cells: { signal: Signal; track: Track }[] = [];
  /** The memory before time 0. */
  private first = new Int32Array(0);
  private bytes = 0;

  /** Make it while signals can still get listeners. */
  constructor(
    private readonly program: Program,
    private readonly budget = BUDGET_BYTES,
  ) {
    for (const signal of program.hierarchy.signals()) {
      if (!signal.vector || signal.lanes <= MAX_SCANNED_LANES) continue;
      const stride = LANE_WORDS * lanesOf(signal.vector.width);
      program.onChange(signal, (lane) => {
        const address = lane - ((lane - signal.address) % stride);
        this.add(this.track(signal, address), address);
      });
    }
  }

  /** Call it before time 0. */
  begin(): void {
    const { hierarchy, memory, scheduler } = this.program;
    const signals = hierarchy.signals();
    const end = signals.reduce(
      (most, { address, lanes }) => Math.max(most, address + LANE_WORDS * lanes),
      0,
    );
    this.first = memory.words.slice(0, end);
    const lanes: number[] = [];
    for (const signal of signals) {
      const { vector, type } = signal;
      if (type.kind === "real" || type.kind === "string")
        this.cells.push({ signal, track: this.track(signal) });
      for (
        let lane = 0;
        vector && signal.lanes <= MAX_SCANNED_LANES && lane < signal.lanes;
        lane++
      ) {
        const address = signal.address + LANE_WORDS * (lane - (lane % lanesOf(vector.width)));
        this.owners.push({ address, track: this.track(signal, address) });
        lanes.push(signal.address + LANE_WORDS * lane);
      }
    }
    const scanner = new LaneScanner(memory, lanes);
    const changed = (position: number): void => {
      const { track, address } = this.owners[position] as Recording["owners"][number];
      this.add(track, address);
    };
    scheduler.after.push(() => {
      scanner.scan(changed);
      this.noteCells();
      if (this.bytes > this.budget) this.forget();
    });
  }

  /** Of the element of `signal` that is at `address`. */
  track(signal: Signal, address = signal.address): Track {
    let track = this.tracks.get(address);
    if (!track) {
      this.tracks.set(address, (track = new Track(signal.vector?.width ?? 0)));
      if (signal.vector) track.addWords(BEFORE_START, this.first, address);
      else track.addValue(BEFORE_START, this.program.cell(signal).get());
    }
    return track;
  }

  private add(track: Track, address: number): void {
    track.addWords(this.program.scheduler.now, this.program.memory.words, address);
    this.bytes += track.bytes;
  }

  private noteCells(): void {
    for (const { signal, track } of this.cells) {
      const value = this.program.cell(signal).get();
      if (Object.is(value, track.value(track.length - 1))) continue;
      track.addValue(this.program.scheduler.now, value);
      this.bytes += track.bytes;
    }
  }

  /** Drops the older half. The last value of each signal always stays, and is not counted. */
  private forget(): void {
    this.start = Math.ceil((this.start + this.program.scheduler.now) / 2);
    this.bytes = 0;
    for (const track of this.tracks.values()) {
      track.forgetBefore(this.start);
      this.bytes += (track.length - 1) * track.bytes;
    }
  }
}
