import type { LayoutResult } from "@lateen/flow";
import { centreOf, toMicrons, type Role } from "@lateen/layout";
import { describeVerdict, formatFrequency, formatNs } from "@lateen/timing";

const MOST_VIOLATIONS = 10;
const ROLE_TITLES: Partial<Record<Role, string>> = {
  logic: "of logic",
  block: "blocks",
  clock: "in clock trees",
  repair: "from repairs",
  diode: "diodes",
};

const whole = (value: number): string => Math.round(value).toLocaleString("en");

function timingLines({ timing, checksSetup }: LayoutResult): [string, string][] {
  const slack = (value: number | null): string =>
    value === null ? "nothing to check" : `slack ${formatNs(value)} ns`;
  const clocks = timing.clocks.map(({ name, skewNs, minPeriodNs }): [string, string] => [
    "Clock",
    [
      name,
      ...(skewNs === null ? [] : [`skew ${formatNs(skewNs)} ns`]),
      ...(minPeriodNs === null ? [] : [`up to ${formatFrequency(minPeriodNs)}`]),
    ].join(", "),
  ]);
  return [
    ...clocks,
    ["Setup", checksSetup ? slack(timing.worstSetupSlackNs) : "not checked"],
    ["Hold", slack(timing.worstHoldSlackNs)],
  ];
}

function verdictOf({ isDone, check, problems, timing }: LayoutResult): string {
  if (isDone) return "Done.";
  if (check.count > 0 || problems.length > 0)
    return "Not done: the layout breaks rules, and must not be manufactured.";
  return `Not done. ${describeVerdict(timing)}`;
}

export function describeLayout(result: LayoutResult, written: readonly string[]): string {
  const { layout, summary, check } = result;
  const { units, process } = layout.technology;
  const cells = Object.entries(ROLE_TITLES).flatMap(([role, title]) => {
    const count = summary.cells[role as Role];
    return count ? [`${whole(count)} ${title}`] : [];
  });
  const rows: [string, string][] = [
    [
      "Die",
      `${summary.dieUm.join(" × ")} µm, ${whole(100 * summary.utilisation)}% of its rows used`,
    ],
    ["Cells", cells.join(", ") || "none"],
    ["Wires", `${whole(summary.wireLengthUm)} µm, ${whole(summary.vias)} vias`],
    ...timingLines(result),
    [
      "Violations",
      `${check.counts.drc} of design rules, ${check.counts.lvs} of connectivity, ${check.counts.antenna} antennas`,
    ],
  ];
  const violations = check.violations.slice(0, MOST_VIOLATIONS).map(({ where, message }) => {
    const { x, y } = centreOf(where);
    return `  at (${toMicrons(units, x).toFixed(2)}, ${toMicrons(units, y).toFixed(2)}) µm: ${message}`;
  });
  return [
    `${layout.name} in ${process.name}`,
    ...rows.map(([title, text]) => title.padEnd(12) + text),
    ...violations,
    "",
    `Wrote ${written.join(", ")}`,
    verdictOf(result),
  ].join("\n");
}
