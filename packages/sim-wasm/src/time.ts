import { designError } from "@lateen/hdl-core";
import { FEMTOSECONDS, formatTicks } from "@lateen/waveform";

/**
 * A length of time: text with a unit, such as `"10ns"` or `"2.5 us"`, or a `bigint` of
 * femtoseconds. A frequency, such as `"12MHz"`, stands for its period.
 */
export type Duration = string | bigint;

/** Simulated time ends after 9,000 seconds, near the most femtoseconds that 63 bits can count. */
export const END_OF_TIME = 9_000n * 10n ** 15n;

/** Femtoseconds in each unit, as a power of ten. */
const TIME_UNITS = new Map(Object.entries({ s: 15, ms: 12, us: 9, ns: 6, ps: 3, fs: 0 }));
const FREQUENCY_UNITS = new Map(Object.entries({ hz: 0, khz: 3, mhz: 6, ghz: 9 }));

/** The femtoseconds in a duration. The period of a frequency is rounded to the nearest. */
export function parseDuration(duration: Duration): bigint {
  const invalid = (reason: string): Error =>
    designError({
      code: "bad-duration",
      message: `${typeof duration === "string" ? `"${duration}"` : String(duration)} ${reason}`,
      fix: 'write a time such as "10ns" (s, ms, us, ns, ps, fs) or a frequency such as "12MHz"',
    });
  const inRange = (time: bigint): bigint => {
    if (time < 0n) throw invalid("is negative");
    if (time > END_OF_TIME) throw invalid(`is longer than the limit of ${formatTime(END_OF_TIME)}`);
    return time;
  };
  if (typeof duration === "bigint") return inRange(duration);
  const match = /^\s*(?=\.?\d)([\d_]*)(?:\.(\d*))?\s*([a-zµμ]*)\s*$/i.exec(String(duration));
  if (!match) throw invalid("is not a length of time");
  const [, whole = "", fraction = "", written = ""] = match;
  const digits = BigInt(whole.replaceAll("_", "") + fraction);
  const scale = 10n ** BigInt(fraction.length);
  const unit = written.toLowerCase().replace(/[µμ]/, "u");
  const timePower = TIME_UNITS.get(unit);
  if (timePower !== undefined) {
    const scaled = digits * 10n ** BigInt(timePower);
    if (scaled % scale !== 0n) throw invalid("is not a whole number of femtoseconds");
    return inRange(scaled / scale);
  }
  const frequencyPower = FREQUENCY_UNITS.get(unit);
  if (frequencyPower === undefined) throw invalid(unit ? "has an unknown unit" : "has no unit");
  if (digits === 0n) throw invalid("has no period");
  return inRange((2n * scale * 10n ** BigInt(15 - frequencyPower) + digits) / (2n * digits));
}

/** Femtoseconds as exact text in the largest unit that fits, such as `12.5 ns`. */
export function formatTime(time: bigint): string {
  return time === 0n ? "0 ns" : formatTicks(time, { timescale: FEMTOSECONDS });
}
