import type { SourceLocation } from "@lateen/netlist";
import { misuse, suggest } from "./errors";

export const SIMULATOR_OPTIONS = [
  "period",
  "clocks",
  "randomSeed",
  "maxCycles",
  "timeoutSeconds",
  "onPrint",
  "historyBytes",
  "netlist",
];

/** Where the user wrote the options that the test runner hands to a simulator. */
export const declaredAt: WeakMap<object, SourceLocation | undefined> = new WeakMap();

/** Benches run with their types stripped, so a misspelt option would otherwise do nothing, silently. */
export function checkOptions(options: unknown, known: readonly string[]): void {
  if (options === undefined) return;
  if (typeof options !== "object" || options === null) {
    const example = `{ ${known[0]}: ... }`;
    throw misuse("bad-argument", `expected options such as ${example}, but got ${String(options)}`);
  }
  for (const name in options) {
    if (!known.includes(name))
      throw misuse("unknown-option", `there is no option called "${name}"`, suggest(name, known));
  }
}

/** Checks a limit, for which `Infinity` will do. */
export function positive(limit: unknown, name: string): number {
  if (typeof limit === "number" && limit > 0) return limit;
  throw misuse("bad-argument", `${name} must be a number above 0, not ${String(limit)}`);
}
