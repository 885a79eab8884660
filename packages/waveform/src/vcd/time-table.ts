import { at } from "@lateen/netlist";

/** A time is parsed as `high * LOW_LIMIT + low`, so that both halves are exact in a double. */
export const LOW_DIGITS = 15;
const LOW_LIMIT = 10 ** LOW_DIGITS;
const PAGE = 1024;

/** Most files tick evenly or in small steps, so a page rarely needs 64 bits for each time. */
type Page = { readonly first: bigint } & (
  | { readonly step: number }
  | { readonly offsets: Uint32Array | Float64Array }
  | { readonly exact: BigUint64Array }
);

export function joinTime(high: number, low: number): bigint {
  return BigInt(high) * BigInt(LOW_LIMIT) + BigInt(low);
}

export function splitTime(time: bigint): [high: number, low: number] {
  return [Number(time / BigInt(LOW_LIMIT)), Number(time % BigInt(LOW_LIMIT))];
}

/** The times of a file in rising order. A change stores an index into it, not a time. */
export class TimeTable {
  length = 0;
  private pages: Page[] = [];
  private readonly highs = new Float64Array(PAGE);
  private readonly lows = new Float64Array(PAGE);

  add(high: number, low: number): void {
    const slot = this.length++ % PAGE;
    this.highs[slot] = high;
    this.lows[slot] = low;
    if (slot === PAGE - 1) this.pages.push(this.seal());
  }

  time(index: number): bigint {
    const slot = index % PAGE;
    const page = this.pages[(index - slot) / PAGE];
    if (!page) return joinTime(at(this.highs, slot), at(this.lows, slot));
    if ("step" in page) return page.first + BigInt(page.step * slot);
    return "offsets" in page ? page.first + BigInt(at(page.offsets, slot)) : at(page.exact, slot);
  }

  /** The last index at or before `time`, or -1. */
  indexAt(time: bigint): number {
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.time(middle) <= time) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  /** The same times in ticks that are `factor` times finer. */
  scaled(factor: bigint): TimeTable {
    const table = new TimeTable();
    for (let index = 0; index < this.length; index++) {
      table.add(...splitTime(this.time(index) * factor));
    }
    return table;
  }

  private seal(): Page {
    const { highs, lows } = this;
    const [high, low] = [at(highs, 0), at(lows, 0)];
    const first = joinTime(high, low);
    if (at(highs, PAGE - 1) - high >= 8) {
      const exact = BigUint64Array.from(highs.keys(), (slot) =>
        joinTime(at(highs, slot), at(lows, slot)),
      );
      return { first, exact };
    }
    const step = (at(highs, 1) - high) * LOW_LIMIT + (at(lows, 1) - low);
    let even = true;
    for (let slot = 0; slot < PAGE; slot++) {
      lows[slot] = ((highs[slot] ?? 0) - high) * LOW_LIMIT + ((lows[slot] ?? 0) - low);
      even &&= lows[slot] === slot * step;
    }
    if (even) return { first, step };
    return { first, offsets: at(lows, PAGE - 1) < 2 ** 32 ? new Uint32Array(lows) : lows.slice() };
  }
}
