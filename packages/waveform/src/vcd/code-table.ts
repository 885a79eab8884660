import { at } from "@lateen/netlist";

/** Finds the stream of an identifier code from the file's bytes, without making a string. */
export class CodeTable {
  private readonly slots: Int32Array;
  private readonly shift: number;
  /** Code `n` is `pool` from `starts[n]` to `starts[n + 1]`. */
  private readonly pool: Uint8Array;
  private readonly starts: Int32Array;

  /** `codes[stream]` has one character for each byte. */
  constructor(private readonly codes: readonly string[]) {
    this.shift = Math.clz32(3 * codes.length + 1);
    this.slots = new Int32Array(2 ** (32 - this.shift)).fill(-1);
    const all = codes.join("");
    this.pool = new Uint8Array(all.length).map((_, place) => all.charCodeAt(place));
    this.starts = new Int32Array(codes.length + 1);
    for (const [stream, code] of codes.entries()) {
      const start = at(this.starts, stream);
      this.starts[stream + 1] = start + code.length;
      let slot = this.firstSlot(this.pool, start, start + code.length);
      while (this.slots[slot] !== -1) slot = (slot + 1) & (this.slots.length - 1);
      this.slots[slot] = stream;
    }
  }

  /** The stream of the code from `start` to `end`, or -1. */
  find(bytes: Uint8Array, start: number, end: number): number {
    const { slots, pool, starts } = this;
    for (let slot = this.firstSlot(bytes, start, end); ; slot = (slot + 1) & (slots.length - 1)) {
      const stream = slots[slot] ?? -1;
      if (stream < 0) return -1;
      let own = starts[stream] ?? 0;
      if ((starts[stream + 1] ?? 0) - own !== end - start) continue;
      let other = start;
      for (; other < end && pool[own] === bytes[other]; other++) own++;
      if (other === end) return stream;
    }
  }

  /** The streams whose codes go on after `prefix`. */
  continuing(prefix: string): number[] {
    return this.codes.flatMap((code, stream) =>
      code !== prefix && code.startsWith(prefix) ? [stream] : [],
    );
  }

  private firstSlot(bytes: Uint8Array, start: number, end: number): number {
    let hash = 0;
    for (let byte = start; byte < end; byte++) {
      hash = Math.imul(hash ^ (bytes[byte] ?? 0), 0x9e3779b1);
    }
    return hash >>> this.shift;
  }
}
