import { parseQuantity } from "@lateen/text";

/** From a picosecond to a second. */
export function isPeriod(nanoseconds: number): boolean {
  return nanoseconds >= 1e-3 && nanoseconds <= 1e9;
}

/** In nanoseconds, from `10ns`, `50 MHz` or a bare number of nanoseconds. */
export function parsePeriod(text: string): number | undefined {
  const quantity = parseQuantity(text);
  if (!quantity || quantity.measures === "unknown") return undefined;
  const { digits, decimals, measures, exponent } = quantity;
  const inUnitsOf = (power: number): number => Number(`${digits}e${exponent - decimals - power}`);
  const period =
    measures === "frequency" ? 1 / inUnitsOf(9) : inUnitsOf(measures === "time" ? -9 : 0);
  return isPeriod(period) ? Number(period.toFixed(6)) : undefined;
}

/** To the picosecond, without the unit. A value just below zero keeps its sign. */
export function formatNs(nanoseconds: number): string {
  return nanoseconds.toFixed(3);
}

/** Rounded down, so that the design meets the frequency that is shown. */
export function formatFrequency(periodNs: number): string {
  const [count, unit] = periodNs > 1000 ? [1e6 / periodNs, "kHz"] : [1000 / periodNs, "MHz"];
  const scale = count < 100 ? 100 : 10;
  return `${Math.floor(count * scale + 1e-6) / scale} ${unit}`;
}
