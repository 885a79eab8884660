import { designError } from "@lateen/netlist";
import { parseQuantity } from "@lateen/text";
import { FEMTOSECONDS, formatTicks } from "@lateen/waveform";

/**
 * A length of time: text with a unit, such as `"10ns"` or `"2.5 us"`, or a `bigint` of
 * femtoseconds. A frequency, such as `"12MHz"`, stands for its period.
 */
export type Duration = string | bigint;

/** Simulated time ends after 9,000 seconds, near the most femtoseconds that 63 bits can count. */
export const END_OF_TIME = 9_000n * 10n ** 15n;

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
  const quantity = parseQuantity(String(duration));
  if (!quantity) throw invalid("is not a length of time");
  const { digits, measures, exponent } = quantity;
  const scale = 10n ** BigInt(quantity.decimals);
  if (measures === "time" && exponent >= -15) {
    const scaled = digits * 10n ** BigInt(15 + exponent);
    if (scaled % scale !== 0n) throw invalid("is not a whole number of femtoseconds");
    return inRange(scaled / scale);
  }
  if (measures !== "frequency")
    throw invalid(measures === "nothing" ? "has no unit" : "has an unknown unit");
  if (digits === 0n) throw invalid("has no period");
  return inRange((2n * scale * 10n ** BigInt(15 - exponent) + digits) / (2n * digits));
}

/** Femtoseconds as exact text in the largest unit that fits, such as `12.5 ns`. */
export function formatTime(time: bigint): string {
  return time === 0n ? "0 ns" : formatTicks(time, { timescale: FEMTOSECONDS });
}
