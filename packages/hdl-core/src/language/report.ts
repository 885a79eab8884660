import { designError, type Diagnostic, type RelatedPlace } from "@lateen/netlist";
import type { Site } from "../source/site";
import type { TestedSignal } from "../source/truthiness";

/** What one elaboration has noticed so far. */
export interface Findings {
  readonly warnings: Diagnostic[];
  /** The calls that made a hardware value. */
  readonly valueSites: Set<Site>;
  readonly tested: Set<TestedSignal>;
}

// Operators are methods of values and are given no builder, so they report here.
let findings: Findings | undefined;

export function collectFindings<T>(into: Findings, work: () => T): T {
  const outer = findings;
  findings = into;
  try {
    return work();
  } finally {
    findings = outer;
  }
}

export function currentFindings(): Findings | undefined {
  return findings;
}

export function noteValueSite(site: Site): void {
  findings?.valueSites.add(site);
}

export interface Problem {
  readonly code: string;
  readonly message: string;
  readonly fix?: string;
  readonly related?: readonly RelatedPlace[];
}

export function warn(site: Site, problem: Problem): void {
  findings?.warnings.push({ severity: "warning", src: site.src, ...problem });
}

export function fail(site: Site, problem: Problem): never {
  throw designError({ src: site.src, ...problem });
}

/** A short description of any JavaScript value, for an error message. */
export function describe(thing: unknown): string {
  if (typeof thing === "string") return JSON.stringify(thing);
  if (typeof thing === "function") return "a function";
  if (thing instanceof Promise) return "a promise";
  if (Array.isArray(thing)) return "an array";
  return typeof thing === "object" && thing !== null ? "an object" : String(thing);
}

/** The fix for a name that is not among the known ones. */
export function oneOf(names: Iterable<string>): string {
  return `use one of ${[...names].map((name) => JSON.stringify(name)).join(", ")}`;
}

export function bitCount(width: number): string {
  return width === 1 ? "1 bit" : `${width} bits`;
}

/** Checks a count or position that has to be a JavaScript number. */
export function wholeNumber(value: unknown, what: string, site: Site, least: number = 0): number {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= least) return value;
  const bound = least === -Infinity ? "" : ` of ${least} or more`;
  return fail(site, {
    code: "bad-argument",
    message: `${what} must be a whole number${bound}, not ${describe(value)}`,
  });
}
