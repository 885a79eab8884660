import { at } from "@lateen/netlist";
import { TIME_UNITS, parseQuantity } from "@lateen/text";
import type { TimeUnit, Timescale, TraceInfo } from "./types";

/** What gives ticks their length. */
export type TimeBase = Pick<TraceInfo, "timescale" | "decimals">;

const UNITS: readonly TimeUnit[] = TIME_UNITS;

/** `digits / 10^decimals` with no trailing zeros. */
export function decimalText(digits: bigint, decimals: number): string {
  if (digits < 0n) return `-${decimalText(-digits, decimals)}`;
  if (decimals <= 0) return String(digits * 10n ** BigInt(-decimals));
  const text = String(digits).padStart(decimals + 1, "0");
  const fraction = text.slice(-decimals).replace(/0+$/, "");
  return text.slice(0, -decimals) + (fraction && `.${fraction}`);
}

interface Span {
  readonly digits: bigint;
  readonly decimals: number;
  /** An index into `UNITS`, or -1. */
  readonly unit: number;
}

function parseSpan(text: string): Span | undefined {
  const {
    digits,
    decimals = 0,
    measures,
    exponent = 0,
  } = parseQuantity(text.replace(/\s/g, "")) ?? {};
  if (digits === undefined || (measures !== "time" && measures !== "nothing")) return undefined;
  return { digits, decimals, unit: measures === "time" ? UNITS.length - 1 + exponent / 3 : -1 };
}

/** The same length with a whole magnitude, in a smaller unit if need be. */
function wholeTimescale(span: Span): Timescale | undefined {
  let { digits, decimals, unit } = span;
  for (; decimals > 0 && digits % 10n === 0n; decimals--) digits /= 10n;
  for (; decimals > 0; decimals -= 3) unit--;
  const magnitude = Number(digits * 10n ** BigInt(-decimals));
  const name = UNITS[unit];
  return name && magnitude > 0 && magnitude < 2 ** 53 ? { magnitude, unit: name } : undefined;
}

export function parseTimescale(text: string): Timescale | undefined {
  const span = parseSpan(text);
  return span && wholeTimescale(span);
}

/** The length of one tick, with the decimals of fractional timestamps taken in. */
export function tickTimescale({ timescale, decimals = 0 }: TimeBase): Timescale | undefined {
  if (!timescale) return undefined;
  const unit = UNITS.indexOf(timescale.unit);
  return wholeTimescale({ digits: BigInt(timescale.magnitude), decimals, unit });
}

/** An exact time such as `1.25 µs`, in the largest unit of which `like` is at least one. */
export function formatTicks(ticks: bigint, base: TimeBase, like = ticks): string {
  const { timescale, decimals = 0 } = base;
  if (!timescale) return decimalText(ticks, decimals);
  const magnitude = BigInt(timescale.magnitude);
  const own = UNITS.indexOf(timescale.unit);
  if (like === 0n) return "0";
  const size = String((like < 0n ? -like : like) * magnitude).length - 1 - decimals;
  const unit = Math.max(0, Math.min(UNITS.length - 1, own + Math.floor(size / 3)));
  const number = decimalText(ticks * magnitude, decimals + 3 * (unit - own));
  return `${number} ${at(UNITS, unit).replace("u", "µ")}`;
}

/** The tick in force at a time such as `1.5 us`. A bare number counts the timescale. */
export function parseTime(text: string, { timescale, decimals = 0 }: TimeBase): bigint | undefined {
  const span = parseSpan(text);
  if (!span) return undefined;
  let power = decimals - span.decimals;
  let divisor = 1n;
  if (span.unit >= 0) {
    if (!timescale) return undefined;
    power += 3 * (span.unit - UNITS.indexOf(timescale.unit));
    divisor = BigInt(timescale.magnitude);
  }
  const scale = 10n ** BigInt(Math.abs(power));
  return power >= 0 ? (span.digits * scale) / divisor : span.digits / (scale * divisor);
}

/** A number of cycles, to two decimals, marked with `≈` if that is not exact. */
export function formatCycles(ticks: bigint, period: bigint): string {
  const hundredths = (200n * ticks + period) / (2n * period);
  const sign = hundredths * period === 100n * ticks ? "" : "≈";
  const [whole = "", fraction] = decimalText(hundredths, 2).split(".");
  const number = BigInt(whole).toLocaleString("en-US") + (fraction ? `.${fraction}` : "");
  return `${sign}${number} ${hundredths === 100n ? "cycle" : "cycles"}`;
}
