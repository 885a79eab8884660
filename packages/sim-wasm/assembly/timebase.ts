import { CLOCK_BYTES, CLOCKS, STATE } from "./layout";

export const NEVER: u64 = u64.MAX_VALUE;

/** The kernel's part of the state. Times are in femtoseconds. */
@unmanaged
export class Timebase {
  now: u64;
  /** The input log stores each time as the distance from this one. */
  lastInput: u64;
  clockCount: i32;
}

export function timebase(): Timebase {
  return changetype<Timebase>(STATE);
}

@unmanaged
export class Clock {
  /** When it next toggles. */
  next: u64;
  period: u64;
  high: u64;
  /** The input that it drives, which also holds its level. */
  address: i32;
  /** Its number in the design's `toggle` and `run`, or -1 if it has none. */
  index: i32;
  /** Its falling edge changes nothing but itself, so there is nothing else to observe. */
  quietFall: bool;

  get level(): bool {
    return load<u8>(this.address) !== 0;
  }

  /** The time from the next edge to the one after it. */
  get gap(): u64 {
    return this.level ? this.period - this.high : this.high;
  }
}

export function clockAt(index: i32): Clock {
  return changetype<Clock>(CLOCKS + index * CLOCK_BYTES);
}

/** When the `count`th rising or falling edge from now will come; `NEVER` past the end of time. */
export function edgeTime(index: i32, rising: bool, count: f64): u64 {
  const clock = clockAt(index);
  const first = clock.level === rising ? clock.next + clock.gap : clock.next;
  if (f64(first) + (count - 1) * f64(clock.period) >= 1e19) return NEVER;
  return first + u64(count - 1) * clock.period;
}
