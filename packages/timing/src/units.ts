const NANOSECONDS: Readonly<Record<string, number>> = {
  ps: 1e-3,
  "": 1,
  ns: 1,
  us: 1e3,
  µs: 1e3,
  ms: 1e6,
  s: 1e9,
};
const GIGAHERTZ: Readonly<Record<string, number>> = { hz: 1e-9, khz: 1e-6, mhz: 1e-3, ghz: 1 };

/** From a picosecond to a second. */
export function isPeriod(nanoseconds: number): boolean {
  return nanoseconds >= 1e-3 && nanoseconds <= 1e9;
}

/** In nanoseconds, from `10ns`, `50 MHz` or a bare number of nanoseconds. */
export function parsePeriod(text: string): number | undefined {
  const [, digits, unit = ""] =
    /^(\d+\.?\d*|\.\d+)\s*([a-zµ]*)$/.exec(text.trim().toLowerCase()) ?? [];
  const count = Number(digits);
  const period = count * (NANOSECONDS[unit] ?? NaN) || 1 / (count * (GIGAHERTZ[unit] ?? NaN));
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
