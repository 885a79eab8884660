/** Each a thousand times the one before. */
export const TIME_UNITS = ["zs", "as", "fs", "ps", "ns", "us", "ms", "s"] as const;
const FREQUENCY_UNITS = ["hz", "khz", "mhz", "ghz"];

/** An exact number, `digits / 10^decimals`, and what is written after it. */
export interface Quantity {
  readonly digits: bigint;
  readonly decimals: number;
  readonly measures: "time" | "frequency" | "nothing" | "unknown";
  /** The unit, as a power of ten of seconds or of hertz: -9 for `ns`. */
  readonly exponent: number;
}

/** Reads a time or a frequency as people write it: `10ns`, `2.5 µs`, `1_000`, `12 MHz`. */
export function parseQuantity(text: string): Quantity | undefined {
  const match = /^\s*(?=\.?\d)([\d_]*)(?:\.([\d_]*))?\s*([a-zµμ]*)\s*$/i.exec(text);
  if (!match) return undefined;
  const [whole, fraction, written] = [1, 2, 3].map(
    (group) => match[group]?.replaceAll("_", "") ?? "",
  ) as [string, string, string];
  const number = { digits: BigInt(whole + fraction), decimals: fraction.length };
  const unit = written.toLowerCase().replace(/[µμ]/, "u").replace(/sec$/, "s");
  const time = TIME_UNITS.findIndex((name) => name === unit);
  if (time >= 0)
    return { ...number, measures: "time", exponent: 3 * (time + 1 - TIME_UNITS.length) };
  const frequency = FREQUENCY_UNITS.indexOf(unit);
  if (frequency >= 0) return { ...number, measures: "frequency", exponent: 3 * frequency };
  return { ...number, measures: unit ? "unknown" : "nothing", exponent: 0 };
}
