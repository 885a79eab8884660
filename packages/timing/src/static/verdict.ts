import type { TimingReport } from "./report";

const REASONS: Readonly<Record<string, string>> = {
  "no-paths": "nothing was timed",
  "sdc-unmatched": "a constraint that could tighten a check matches nothing",
  "wire-gap": "some wires are not extracted",
  "clock-source": "a generated clock has no path from its master",
  "black-box": "some cells have no timing",
  unclocked: "some registers have no clock",
  loop: "loops were cut",
};

const counted = (names: readonly string[], noun: string): string[] =>
  names.length > 0
    ? [`${names.length.toLocaleString("en")} ${noun}${names.length > 1 ? "s" : ""}`]
    : [];

/** In words: why timing is not complete, and which ports are outside it. Each is empty if there is nothing to say. */
export function describeVerdict({ gaps, untimedPorts }: TimingReport): {
  gaps: string;
  ports: string;
} {
  return {
    gaps: gaps.map((code) => REASONS[code] ?? code).join("; "),
    ports: [
      ...counted(untimedPorts.inputs, "input"),
      ...counted(untimedPorts.outputs, "output"),
    ].join(" and "),
  };
}
