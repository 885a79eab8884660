// The labels of a case as patterns of bits.
import type { Pattern } from "@lateen/netlist";
import type { Case, IntegralType, Vector } from "../tree";
import { bitsOf, mask, numberOf, unknownOf, wildcardBits } from "../values";

/** Nothing if only an x or z could match it. */
export function labelPattern(
  label: Vector,
  width: number,
  match: Case["match"],
): Pattern | undefined {
  const wild = wildcardBits(label, match);
  if (unknownOf(label) !== wild) return undefined;
  return { mask: mask(width) ^ wild, value: bitsOf(label) & ~wild };
}

/** The fewest aligned blocks that make up the numbers from `low` to `high`. */
export function rangePatterns(low: bigint, high: bigint, type: IntegralType): Pattern[] {
  const patterns: Pattern[] = [];
  const [last, all] = [numberOf(high, type), mask(type.width)];
  for (let from = numberOf(low, type); from <= last;) {
    let size = 1n;
    while (from % (size * 2n) === 0n && from + size * 2n - 1n <= last) size *= 2n;
    patterns.push({ mask: all & ~(size - 1n), value: from & all });
    from += size;
  }
  return patterns;
}

/** The patterns for a subject of `width` bits that had been extended with zeros. */
export function narrowed(patterns: readonly Pattern[], width: number): Pattern[] {
  const all = mask(width);
  return patterns.flatMap((one) =>
    one.value <= all ? { mask: one.mask & all, value: one.value } : [],
  );
}

const MOST_SPLITS = 20_000;

/** Whether every value matches some pattern. False too if that would take long to tell. */
export function coversAll(patterns: readonly Pattern[]): boolean {
  const pending = [patterns];
  for (let splits = 0, rest = pending.pop(); rest; rest = pending.pop()) {
    if (rest.some((one) => one.mask === 0n)) continue;
    const [first] = rest;
    if (!first || ++splits > MOST_SPLITS) return false;
    const bit = first.mask & -first.mask;
    for (const level of [0n, bit]) {
      const left = rest.filter((one) => (one.mask & bit) === 0n || (one.value & bit) === level);
      pending.push(left.map((one) => ({ mask: one.mask & ~bit, value: one.value & ~bit })));
    }
  }
  return true;
}

const MOST_COMPARED = 400;

/** Whether no value matches two arms. False too if that would take long to tell. */
export function areExclusive(arms: readonly (readonly Pattern[])[]): boolean {
  const all = arms.flatMap((patterns, arm) => patterns.map((one) => ({ ...one, arm })));
  if (all.every((one) => one.mask === all[0]?.mask))
    return new Set(all.map((one) => one.value)).size === all.length;
  if (all.length > MOST_COMPARED) return false;
  return all.every((a) =>
    all.every((b) => a.arm >= b.arm || ((a.value ^ b.value) & a.mask & b.mask) !== 0n),
  );
}
