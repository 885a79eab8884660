/** Synthesis and timing reports for a terminal. */
import type { ModuleUsage } from "@lateen/gates";
import {
  describeVerdict,
  formatFrequency,
  formatNs as ns,
  periodForYield,
  sampleSpread,
  sideOf,
  yieldInterval,
  type ClockReport,
  type TimingPath,
  type TimingReport,
  type YieldReport,
} from "@lateen/timing";
import type { DeviceFit } from "@lateen/yosys";

const MOST_ROWS = 10;

/** `align` has an `l` or an `r` for each column. */
function table(align: string, rows: readonly (readonly string[])[]): string {
  const widths = [...align].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const pad = (text: string, column: number): string =>
    text[align[column] === "r" ? "padStart" : "padEnd"](widths[column] ?? 0);
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()).join("\n");
}

const whole = (count: number): string => count.toLocaleString("en", { maximumFractionDigits: 0 });
const percent = (share: number): string => `${Number((100 * share).toFixed(2))}%`;

export function describeUsage(modules: readonly ModuleUsage[], hasArea: boolean): string {
  const sized = (name: string, count: number, area: number): string[] => [
    name,
    whole(count),
    hasArea ? whole(area) : "",
  ];
  const heads = ["Cells", hasArea ? "Area" : ""];
  const label = ({ path, module, depth }: ModuleUsage): string =>
    "  ".repeat(depth) + (path ? `${path.split(".").at(-1)} (${module})` : module);
  return [
    table("lrr", [
      ["Module", ...heads],
      ...modules.map((row) => sized(label(row), row.cells, row.area)),
    ]),
    table("lrr", [
      ["Cell type", ...heads],
      ...(modules[0]?.cellTypes ?? []).map((row) => sized(row.type, row.count, row.area)),
    ]),
  ].join("\n\n");
}

export function describeFits(devices: readonly DeviceFit[]): string {
  return table(`ll${"r".repeat(devices[0]?.resources.length ?? 0)}`, [
    ["Device", "By count", ...(devices[0]?.resources ?? []).map(({ name }) => name)],
    ...devices.map(({ device, fits, resources }) => [
      device,
      fits ? "fits" : "too small",
      ...resources.map(({ used, available }) => `${whole(used)} of ${whole(available)}`),
    ]),
  ]);
}

export function describeSummary(report: TimingReport): string {
  const side = (name: "setup" | "hold", slack: number | null): string[] => {
    const slacks = report.endpoints.filter(({ check }) => sideOf(check) === name);
    const failing = slacks.filter(({ slackNs }) => slackNs < 0).length;
    const verdict = failing > 0 ? `VIOLATED at ${whole(failing)} of` : "met at all";
    return [
      `Worst ${name} slack`,
      slack === null
        ? "not checked"
        : `${ns(slack)} ns, ${verdict} ${whole(slacks.length)} endpoints`,
    ];
  };
  const { gaps, ports } = describeVerdict(report);
  const verdicts = { met: "met", violated: "VIOLATED", incomplete: "INCOMPLETE" };
  return table("ll", [
    ...report.clocks.map((clock) => [`Clock ${clock.name}`, describeClock(clock)]),
    side("setup", report.worstSetupSlackNs),
    side("hold", report.worstHoldSlackNs),
    ...report.pulses
      .slice(0, 1)
      .map(({ slackNs, pin, kind, widthNs, requiredNs }) => [
        "Worst pulse slack",
        `${ns(slackNs)} ns, ${slackNs < 0 ? "VIOLATED" : "met"}: ${pin} ${kind === "period" ? "has a period of" : `is ${kind} for`} ${ns(widthNs)} and needs ${ns(requiredNs)}`,
      ]),
    ...(ports ? [["Not timed", `${ports}, for want of delays against a clock`]] : []),
    ["Timing", `${verdicts[report.verdict]}${gaps && `: ${gaps}`}`],
  ]);
}

function describeClock({ periodNs, minPeriodNs, latencyNs, skewNs }: ClockReport): string {
  return [
    `${ns(periodNs)} ns`,
    minPeriodNs !== null && `at most ${formatFrequency(minPeriodNs)} (${ns(minPeriodNs)} ns)`,
    latencyNs !== null && `latency ${ns(latencyNs)} ns, skew ${ns(skewNs ?? 0)} ns`,
  ]
    .filter(Boolean)
    .join("; ");
}

export function describePath(path: TimingPath): string {
  const sign = sideOf(path.check) === "setup" ? -1 : 1;
  const steps = path.steps.map(
    ({ delayNs, arrivalNs, slewNs, fanout, edge, pin, cell = "port", src, srcIsNear }) => [
      ns(delayNs),
      ns(arrivalNs),
      ns(slewNs),
      String(fanout),
      edge,
      pin,
      cell,
      src ? `${srcIsNear ? "near " : ""}${src.file}:${src.line}` : "",
    ],
  );
  const total = (delay: number | undefined, time: number, label: string): string[] => [
    delay === undefined ? "" : ns(delay),
    ns(time),
    "",
    "",
    "",
    label,
  ];
  let sum = path.captureNs;
  const term = (time: number, label: string): string[][] =>
    time === 0 ? [] : [total(time, (sum += time), label)];
  return [
    `${path.check} path from ${path.startpoint} (${path.launch.clock} ${path.launch.edge}) to ${path.endpoint}`,
    table("rrrrllll", [
      ["Delay", "Time", "Slew", "Fan-out", "Edge", "Pin", "Cell", "Source"],
      ...(Math.abs(path.launchNs) < 1e-9 ? [] : [total(undefined, path.launchNs, "launch")]),
      ...steps,
      total(undefined, path.captureNs, `${path.capture.clock} ${path.capture.edge}`),
      ...term(sign * path.uncertaintyNs, "uncertainty"),
      ...term(-sign * path.creditNs, "shared clock path"),
      ...term(path.borrowedNs, "borrowed"),
      total(sign * path.marginNs, path.requiredNs, `required, with ${path.check} time`),
      total(undefined, path.slackNs, `slack (${path.slackNs < 0 ? "VIOLATED" : "met"})`),
    ]),
  ].join("\n");
}

export function describeYield(report: YieldReport): string {
  const { samples, variation, failingEndpoints: failing, paths } = report;
  const spread = (name: string, key: "setupSlackNs" | "holdSlackNs"): string[][] => {
    const found = sampleSpread(samples, key);
    return found
      ? [
          [
            name,
            `mean ${ns(found.mean)} ns, deviation ${ns(found.deviation)}, worst ${ns(found.least.value)} (seed ${found.least.seed})`,
          ],
        ]
      : [];
  };
  const periods = [0.5, 0.9, 0.99].map((share) => {
    const period = periodForYield(report, share);
    return [
      `Period for ${percent(share)}`,
      period === null ? "none" : `${ns(period)} ns (${formatFrequency(period)})`,
    ];
  });
  return [
    `${whole(samples.length)} samples, with ${percent(variation.global)} global and ${percent(variation.local)} per-cell variation`,
    table("ll", [
      [
        "Yield",
        `${percent(report.yield)} (95% confidence: ${yieldInterval(report).map(percent).join(" to ")})`,
      ],
      ...spread("Setup slack", "setupSlackNs"),
      ...spread("Hold slack", "holdSlackNs"),
      ...periods,
    ]),
    failing.length > 0 &&
      table("llrrrrr", [
        ["Failing endpoint", "Check", "Fails", "Mean", "Deviation", "Worst", "Seed"],
        ...failing
          .slice(0, MOST_ROWS)
          .map(({ endpoint, check, failures, slackNs: { mean, deviation, least } }) => [
            endpoint,
            check,
            percent(failures / samples.length),
            ns(mean),
            ns(deviation),
            ns(least.value),
            String(least.seed),
          ]),
        ...(failing.length > MOST_ROWS ? [[`and ${whole(failing.length - MOST_ROWS)} more`]] : []),
      ]),
    paths.length > 0 &&
      table("llrrrr", [
        ["Path to", "Check", "Fastest", "Seed", "Slowest", "Seed"],
        ...paths.map(({ endpoint, check, delayNs: { least, most } }) => [
          endpoint,
          check,
          ns(least.value),
          String(least.seed),
          ns(most.value),
          String(most.seed),
        ]),
      ]),
  ]
    .filter(Boolean)
    .join("\n\n");
}
