import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import type { Column, Comparison } from "./compare";
import type { EditTimes } from "./interactive";

export interface Results {
  readonly comparisons: readonly Comparison[];
  readonly edit: EditTimes | undefined;
  /** Seconds, for the design that is edited. */
  readonly verilatorBuild: number | undefined;
  readonly benchRate: number | undefined;
}

const COLUMNS: readonly (readonly [Column, string])[] = [
  ["node", "Lateen, Node"],
  ["chromium", "Lateen, Chromium"],
  ["verilator", "Verilator"],
  ["cxxrtl", "CXXRTL"],
  ["icarus", "Icarus"],
  ["nodeTraced", "Lateen, traced"],
  ["verilatorTraced", "Verilator, traced"],
];

/** Three significant digits. */
function figure(value: number | undefined): string {
  return value?.toLocaleString("en", { maximumSignificantDigits: 3 }) ?? "–";
}

function milliseconds(seconds: number): string {
  return `${figure(1000 * seconds)} ms`;
}

function table(rows: readonly (readonly string[])[]): string {
  const lines = rows.map((row) => `| ${row.join(" | ")} |`);
  return lines.toSpliced(1, 0, `|${" --- |".repeat(rows[0]?.length ?? 0)}`).join("\n");
}

function ratio({ rates }: Comparison, own: Column, peer: Column): number | undefined {
  const [a, b] = [rates[own], rates[peer]];
  return a && b && a / b;
}

function speedTable(comparisons: readonly Comparison[]): string {
  const columns = COLUMNS.filter(([column]) => comparisons.some(({ rates }) => rates[column]));
  const thousands = (rate: number | undefined): string => figure(rate && rate / 1000);
  return table([
    ["Design", "Cells", ...columns.map(([, title]) => title), "Node / Verilator"],
    ...comparisons.map((row) => [
      row.name,
      row.cells.toLocaleString("en"),
      ...columns.map(
        ([column]) => thousands(row.rates[column]) + (row.outvoted.includes(column) ? " †" : ""),
      ),
      figure(ratio(row, "node", "verilator")),
    ]),
  ]);
}

function summaryTable({ comparisons, edit, verilatorBuild: build, benchRate }: Results): string {
  const rows = [["Measure", "Measured"]];
  const addRatio = (measure: string, own: Column, peer: Column): void => {
    const ratios = comparisons.flatMap((row) => {
      const value = ratio(row, own, peer);
      return value ? [{ name: row.name, value }] : [];
    });
    const [least] = ratios.toSorted((a, b) => a.value - b.value);
    if (!least) return;
    const mean = Math.exp(
      ratios.reduce((sum, { value }) => sum + Math.log(value), 0) / ratios.length,
    );
    rows.push([measure, `mean ${figure(mean)}; least ${figure(least.value)} (${least.name})`]);
  };
  addRatio("Against Verilator, in Node", "node", "verilator");
  addRatio("Against Verilator, in Chromium", "chromium", "verilator");
  addRatio("Against Icarus", "node", "icarus");
  addRatio("Tracing all signals, against Verilator", "nodeTraced", "verilatorTraced");
  if (edit) {
    const share = build ? `; 1/${Math.round(build / edit.warm)} of ${figure(build)} s` : "";
    rows.push([
      "Edit to first cycle, RV32I",
      `${milliseconds(edit.warm)} warm (${milliseconds(edit.first)} the first time)${share}`,
    ]);
  }
  if (benchRate) {
    const measured = `${figure(benchRate / 1e6)} million`;
    rows.push(["A bench that sets, ticks and reads every cycle", measured]);
  }
  return table(rows);
}

function machine(): string {
  const version = (tool: string, flag: string, pattern: RegExp): string[] =>
    pattern.exec(spawnSync(tool, [flag], { encoding: "utf8" }).stdout ?? "")?.slice(0, 1) ?? [];
  return [
    `${cpus().length} cores of ${cpus()[0]?.model.trim()}`,
    `Node ${process.versions.node}`,
    ...version("chromium", "--version", /Chromium \d+/),
    ...version("verilator", "--version", /Verilator \S+/),
    ...version("g++", "--version", /[\d.]+$/m).map((number) => `g++ ${number}`),
    ...version("yosys", "-V", /Yosys \S+/),
    ...version("iverilog", "-V", /Icarus Verilog version \S+/),
  ].join(", ");
}

/** The tables of docs/performance.md. */
export function markdown(results: Results): string {
  const speeds =
    results.comparisons.length > 0
      ? ["Thousands of cycles a second:", speedTable(results.comparisons)]
      : [];
  const notes = results.comparisons.some(({ outvoted }) => outvoted.length > 0)
    ? ["† Ended in another state than Lateen and Verilator, which agree."]
    : [];
  return [summaryTable(results), ...speeds, ...notes, `Machine: ${machine()}.`].join("\n\n");
}
