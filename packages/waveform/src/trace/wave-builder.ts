import { EntryFlag, type Probe, type TraceRequest, type TraceValue, type Wave } from "./types";
import { wordsPerEntry } from "./wave";

const VALUE_FLAGS = EntryFlag.logic | EntryFlag.real | EntryFlag.text | EntryFlag.absent;

/**
 * Turns the successive values of a signal into the `Wave` that a probe asks for: it takes the
 * slice, drops values that change nothing, and reduces each bucket to its first and last change.
 * Push in order of time. Values up to the window's start become entry 0.
 */
export class WaveBuilder {
  /** The number of entries so far. */
  length = 1;
  readonly width: number;
  private readonly offset: number;
  private readonly stride: number;
  private readonly topMask: number;
  private readonly from: bigint;
  private readonly bucket: bigint;
  private readonly numbers: Probe["extremes"];
  private readonly keepRepeats: boolean;
  private readonly incoming: Uint32Array;
  private readonly others = new Map<number, string | number>();
  private times = new BigUint64Array(16);
  private flags = new Uint8Array(16);
  private words: Uint32Array;
  private extremes: Float64Array | undefined;
  private bucketEnd = 0n;
  private changesInBucket = 0;
  private hiding = false;

  /** `signal` is the whole signal, of which the probe may take a slice. */
  constructor(
    signal: { readonly width: number; readonly kind?: string },
    probe: Pick<Probe, "slice" | "extremes">,
    window: Pick<TraceRequest, "from" | "bucket">,
  ) {
    this.width = probe.slice?.width ?? signal.width;
    this.offset = probe.slice?.offset ?? 0;
    this.stride = wordsPerEntry(this.width);
    this.topMask = -1 >>> (-this.width & 31);
    this.from = window.from;
    this.bucket = window.bucket;
    this.numbers = probe.extremes;
    this.keepRepeats = signal.kind === "event";
    this.incoming = new Uint32Array(this.stride);
    this.words = new Uint32Array(16 * this.stride);
    this.extremes = probe.extremes && new Float64Array(32).fill(NaN);
    this.times[0] = window.from;
    this.flags[0] = EntryFlag.absent;
  }

  /** The fast way in: the whole signal's bits lie in `words` from `start`, low word first. */
  pushWords(time: bigint, words: Uint32Array, start: number): void {
    const { incoming, stride } = this;
    const first = start + (this.offset >>> 5);
    const shift = this.offset & 31;
    for (let word = 0; word < stride; word++) {
      const low = (words[first + word] ?? 0) >>> shift;
      incoming[word] = shift === 0 ? low : low | ((words[first + word + 1] ?? 0) << (32 - shift));
    }
    incoming[stride - 1] = (incoming[stride - 1] ?? 0) & this.topMask;
    this.add(time, 0, undefined);
  }

  /** The value of the whole signal. */
  push(time: bigint, value: TraceValue): void {
    if (typeof value === "bigint") this.addBits(time, value >> BigInt(this.offset));
    else if (typeof value === "number") this.addOther(time, EntryFlag.real, value);
    else if (value === undefined) this.addOther(time, EntryFlag.absent, undefined);
    else if ("text" in value) this.addOther(time, EntryFlag.text, value.text);
    else {
      const end = value.logic.length - this.offset;
      const states = value.logic.slice(end - this.width, end);
      if (/^[01]+$/.test(states)) this.addBits(time, BigInt(`0b${states}`));
      else this.addOther(time, EntryFlag.logic, states);
    }
  }

  /**
   * For a source that has summarised a stretch itself: says that changes it did not push follow the
   * last one it did, with numbers from `least` to `greatest`. Push the stretch's last change next.
   */
  hide(least = NaN, greatest = NaN, unknown = false): void {
    const owner = this.length - (this.changesInBucket >= 2 ? 2 : 1);
    this.markBusy(owner, least, greatest, unknown);
    this.hiding = true;
  }

  finish(): Wave {
    const { length, width } = this;
    return {
      width,
      times: this.times.slice(0, length),
      words: this.words.slice(0, length * this.stride),
      flags: this.flags.slice(0, length),
      others: this.others.size > 0 ? this.others : undefined,
      extremes: this.extremes?.slice(0, 2 * length),
    };
  }

  private addBits(time: bigint, value: bigint): void {
    let bits = BigInt.asUintN(this.width, value);
    for (let word = 0; word < this.stride; word++, bits >>= 32n) {
      this.incoming[word] = Number(bits & 0xffff_ffffn);
    }
    this.add(time, 0, undefined);
  }

  private addOther(time: bigint, flag: number, other: string | number | undefined): void {
    this.incoming.fill(0);
    this.add(time, flag, other);
  }

  private add(time: bigint, flag: number, other: string | number | undefined): void {
    const last = this.length - 1;
    if (!this.hiding && !this.keepRepeats && this.holds(last, flag, other)) return;
    this.hiding = false;
    if (time <= this.from) return this.store(0, this.from, flag, other);
    if (time >= this.bucketEnd) {
      this.bucketEnd = this.bucket === 1n ? 0n : time - (time % this.bucket) + this.bucket;
      this.changesInBucket = 0;
    }
    if (++this.changesInBucket <= 2) {
      if (this.length === this.flags.length) this.grow();
      return this.store(this.length++, time, flag, other);
    }
    const number = this.extremes?.[2 * last] ?? NaN;
    this.markBusy(last - 1, number, number, ((this.flags[last] ?? 0) & EntryFlag.logic) !== 0);
    this.store(last, time, flag, other);
  }

  private holds(entry: number, flag: number, other: string | number | undefined): boolean {
    if (((this.flags[entry] ?? 0) & VALUE_FLAGS) !== flag) return false;
    if (flag !== 0) return Object.is(this.others.get(entry), other);
    for (let word = 0; word < this.stride; word++) {
      if (this.words[entry * this.stride + word] !== this.incoming[word]) return false;
    }
    return true;
  }

  private store(entry: number, time: bigint, flag: number, other?: string | number): void {
    if (other !== undefined) this.others.set(entry, other);
    else if ((this.flags[entry] ?? 0) & VALUE_FLAGS) this.others.delete(entry);
    this.times[entry] = time;
    this.flags[entry] = flag;
    for (let word = 0; word < this.stride; word++) {
      this.words[entry * this.stride + word] = this.incoming[word] ?? 0;
    }
    if (this.extremes) {
      const number = flag === 0 ? this.incomingNumber() : typeof other === "number" ? other : NaN;
      this.extremes[2 * entry] = this.extremes[2 * entry + 1] = number;
    }
  }

  private incomingNumber(): number {
    const top = this.incoming[this.stride - 1] ?? 0;
    const unused = -this.width & 31;
    let number = this.numbers === "signed" ? (top << unused) >> unused : top;
    for (let word = this.stride - 2; word >= 0; word--) {
      number = number * 2 ** 32 + (this.incoming[word] ?? 0);
    }
    return number;
  }

  private markBusy(entry: number, least: number, greatest: number, unknown: boolean): void {
    const flags = unknown ? EntryFlag.busy | EntryFlag.hidesUnknown : EntryFlag.busy;
    this.flags[entry] = (this.flags[entry] ?? 0) | flags;
    const { extremes } = this;
    if (!extremes || Number.isNaN(least)) return;
    // Written so that NaN, which stands for no number, is replaced.
    if (!((extremes[2 * entry] ?? NaN) <= least)) extremes[2 * entry] = least;
    if (!((extremes[2 * entry + 1] ?? NaN) >= greatest)) extremes[2 * entry + 1] = greatest;
  }

  private grow(): void {
    const capacity = 2 * this.flags.length;
    const { times, flags, words, extremes } = this;
    (this.times = new BigUint64Array(capacity)).set(times);
    (this.flags = new Uint8Array(capacity)).set(flags);
    (this.words = new Uint32Array(capacity * this.stride)).set(words);
    if (extremes) (this.extremes = new Float64Array(2 * capacity)).set(extremes);
  }
}
