import type { PropertyResult, PropertyState } from "@lateen/formal";
import { readFile } from "../../stores/project";
import type { Tone } from "../../ui";

/** Each state has a word as well as a tone, and each tone has its own shape. */
export const STATES: Readonly<Record<PropertyState, { word: string; tone?: Tone }>> = {
  pending: { word: "Open" },
  proved: { word: "Proved", tone: "success" },
  bounded: { word: "Holds", tone: "success" },
  failed: { word: "Failed", tone: "danger" },
  unknown: { word: "Unknown", tone: "warning" },
  vacuous: { word: "Vacuous", tone: "warning" },
  covered: { word: "Covered", tone: "success" },
  uncovered: { word: "Not reached", tone: "danger" },
  assumed: { word: "Assumed", tone: "neutral" },
  skipped: { word: "Skipped" },
};

export function toneOf({ state, neverChecked }: PropertyResult): Tone | undefined {
  return neverChecked ? "warning" : STATES[state].tone;
}

/** A property without a name goes by its line of source. */
export function nameOf({ label, src, flavor }: PropertyResult): string {
  if (label) return label;
  const line = src && readFile(src.file)?.split("\n", src.line)[src.line - 1];
  return line?.trim().replace(/;$/, "").slice(0, 120) || flavor;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
