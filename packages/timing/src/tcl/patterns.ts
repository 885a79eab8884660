/** Patterns that users write. None can take exponential time. */
import { RE2JS } from "re2js";
import { TclFault, excerpt } from "./values";

const LONGEST_PATTERN = 2000;

export function regularExpression(pattern: string, ignoresCase = false): RE2JS {
  try {
    if (pattern.length <= LONGEST_PATTERN)
      return RE2JS.compile(pattern, RE2JS.DOTALL | (ignoresCase ? RE2JS.CASE_INSENSITIVE : 0));
  } catch {
    // Said below, as for one that is too long.
  }
  throw new TclFault(
    `cannot use the pattern ${excerpt(pattern)}`,
    "Back-references and look-ahead are not supported.",
  );
}

/** As `string match` has it: `*`, `?`, `[a-z]`, and a backslash before any of them. */
export function globTest(glob: string, ignoresCase = false): (text: string) => boolean {
  const literal = (text: string): string => text.replace(/[^\w\u0080-\uffff-]/g, "\\$&");
  const pattern = glob.replace(
    /\\([^])|\[([^\]]+)\]|[^]/g,
    (sign, escaped?: string, set?: string) => {
      if (set !== undefined) return `[${literal(set)}]`;
      return sign === "*" ? ".*" : sign === "?" ? "." : literal(escaped ?? sign);
    },
  );
  const expression = regularExpression(pattern, ignoresCase);
  return (text) => expression.matches(text);
}
