import type { BinaryOperator, IntegralType } from "../tree";
import { mask } from "../values";

/** Gives nothing for operands that need the general rule. */
type Shortcut = (a: bigint, b: bigint) => bigint | undefined;

/** The operators that step and end loops, for known bits that neither wrap nor are negative. */
export function shortcutFor(
  operator: BinaryOperator,
  { width, signed }: IntegralType,
): Shortcut | undefined {
  const most = mask(width);
  const greatest = signed ? most >> 1n : most;
  switch (operator) {
    case "+":
      return (a, b) => {
        const sum = a + b;
        return sum <= most ? sum : undefined;
      };
    case "-":
      return (a, b) => (a >= b ? a - b : undefined);
    case "<":
      return (a, b) => (a > greatest || b > greatest ? undefined : a < b ? 1n : 0n);
    case ">":
      return (a, b) => (a > greatest || b > greatest ? undefined : a > b ? 1n : 0n);
    default:
      return undefined;
  }
}
