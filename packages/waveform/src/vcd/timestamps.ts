import { NEVER } from "./change-cursor";
import { StoreFull } from "./change-store";
import { Malformed, quoted, type Scanner } from "./scanner";
import { LOW_DIGITS, TimeTable, joinTime, splitTime } from "./time-table";
import { decimalText } from "../trace/time";

const MOST_DECIMALS = 6;
const TIME_LIMIT = 2n ** 64n;
const [HIGH_LIMIT] = splitTime(TIME_LIMIT);

/** Follows a file's `#` timestamps. */
export class Timestamps {
  table = new TimeTable();
  /** Fractional timestamps make the tick finer: it is 10^-decimals of the timescale. */
  decimals = 0;
  /** The index of the present time, or -1 while nothing has changed at it. */
  index = -1;
  count = 0;
  private high = 0;
  private low = 0;

  constructor(private readonly scanner: Scanner) {}

  get now(): bigint {
    return joinTime(this.high, this.low);
  }

  /** Gives the present time an index, which only a time with changes needs. */
  enter(): number {
    if (this.table.length === NEVER) throw new StoreFull();
    this.table.add(this.high, this.low);
    return (this.index = this.table.length - 1);
  }

  /** Takes the timestamp that the scanner has just passed. */
  read(): void {
    const { bytes, start, position } = this.scanner;
    const lowStart = Math.max(start + 1, position - LOW_DIGITS);
    let high = 0;
    let low = 0;
    for (let place = start + 1; place < position; place++) {
      const digit = (bytes[place] ?? 0) - 48;
      if (digit < 0 || digit > 9) return this.readDecimal();
      if (place < lowStart) high = high * 10 + digit;
      else low = low * 10 + digit;
    }
    if (this.decimals > 0 || high >= HIGH_LIMIT || position === start + 1) this.readDecimal();
    else this.advance(high, low);
  }

  private readDecimal(): void {
    const token = this.scanner.raw();
    const match = /^#(\d{1,40})(?:\.(\d{0,40}))?(?:e([+-]?\d{1,2}))?$/i.exec(token);
    if (!match) throw new Malformed(`${quoted(token)} is not a timestamp`);
    const [, whole, fraction = "", exponent = "0"] = match;
    let digits = BigInt(whole + fraction);
    let decimals = fraction.length - Number(exponent);
    if (decimals > MOST_DECIMALS) {
      const dropped = 10n ** BigInt(decimals - MOST_DECIMALS);
      if (digits % dropped !== 0n) {
        const message = `timestamps are rounded to ${MOST_DECIMALS} decimals, first ${quoted(token)}`;
        this.scanner.report("warning", "vcd-rounded", message);
      }
      digits = (digits + dropped / 2n) / dropped;
      decimals = MOST_DECIMALS;
    }
    for (; decimals > 0 && digits % 10n === 0n; decimals--) digits /= 10n;
    const finest = Math.max(decimals, this.decimals);
    const factor = 10n ** BigInt(finest - this.decimals);
    const time = digits * 10n ** BigInt(finest - decimals);
    if (time >= TIME_LIMIT || this.now * factor >= TIME_LIMIT) {
      throw new Malformed(
        `${quoted(token)} is past the last time that can be held, 2^64 - 1 ticks`,
      );
    }
    if (factor > 1n) {
      this.table = this.table.scaled(factor);
      [this.high, this.low] = splitTime(this.now * factor);
      this.decimals = finest;
    }
    this.advance(...splitTime(time));
  }

  private advance(high: number, low: number): void {
    const order = high - this.high || low - this.low;
    if (order < 0) {
      const before = decimalText(this.now, this.decimals);
      throw new Malformed(`time goes backwards, from #${before} to ${this.scanner.raw()}`);
    }
    if (order > 0) this.index = -1;
    this.high = high;
    this.low = low;
    this.count++;
  }
}
