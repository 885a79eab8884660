import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  STEPPING_MEANS,
  describeEngines,
  describeProof,
  describeProperty,
  formatValue,
  stepName,
  tabulate,
  type ProofListeners,
  type ProofResult,
  type PropertyResult,
  type ValueTable,
} from "@lateen/formal";
import { formatLocation, type Netlist } from "@lateen/netlist";
import { replayWitness } from "@lateen/sim-wasm";
import type { DesignOptions } from "../frame/options";

/** The options that `prove` and `equiv` share. */
export interface ProofFlags extends DesignOptions {
  readonly depth?: number;
  readonly timeout?: number;
  readonly multiclock?: boolean;
  readonly vcdDir?: string;
  readonly bench?: string;
}

const MOST_ROWS_PRINTED = 40;

/** Says what the solver is at, where someone is watching. */
export function progressListeners(): ProofListeners {
  let shown = "";
  return {
    onProgress({ message }) {
      if (process.stderr.isTTY && message !== shown)
        process.stderr.write(`${(shown = message)}…\n`);
    },
  };
}

export function aligned(
  rows: readonly (readonly string[])[],
  pad: "padStart" | "padEnd",
): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    row
      .map((text, column) => text[pad](widths[column] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}

export function tableCells({ columns, rows }: ValueTable): string[][] {
  const cells = rows.map((row) =>
    columns.map((column, index) => formatValue(row[index] ?? 0n, column)),
  );
  return [columns.map(({ name }) => name), ...cells];
}

/** Each row as an object, with its bits spelled `"0x..."`. */
export function tableJson({ columns, rows }: ValueTable): Record<string, string>[] {
  return rows.map((row) =>
    Object.fromEntries(
      columns.map(({ name }, index) => [name, `0x${(row[index] ?? 0n).toString(16)}`]),
    ),
  );
}

export function inputLines(table: ValueTable, { stepping }: ProofResult): string[] {
  if (table.columns.length === 0) return [];
  const [head = [], ...rows] = tableCells(table).map((row, step) => [
    step ? `${step}` : stepName(stepping),
    ...row,
  ]);
  const cut = rows.length > MOST_ROWS_PRINTED ? [["…"]] : [];
  return aligned([head, ...cut, ...rows.slice(-MOST_ROWS_PRINTED)], "padStart").map(
    (line) => `  ${line}`,
  );
}

/** The first failure, or else the first cover that was reached. */
export function leadingTrace({ properties }: ProofResult): PropertyResult | undefined {
  const earliest = properties.toSorted((a, b) => a.steps - b.steps);
  return (
    earliest.find(({ state }) => state === "failed") ??
    properties.find(({ state }) => state === "covered")
  );
}

function nameOf({ label, scope, flavor }: PropertyResult): string {
  return (scope && `${scope}: `) + (label || flavor);
}

/** Writes each trace as a VCD file, and gives the paths by property. */
export function writeTraces(
  folder: string | undefined,
  netlist: Netlist,
  { properties }: ProofResult,
  prefix = "",
): Map<string, string> {
  const paths = new Map<string, string>();
  for (const property of properties) {
    if (folder === undefined || !property.witness) continue;
    const kind = property.state === "unknown" ? "induction" : property.state;
    const stem = `${prefix}${paths.size + 1}-${kind}-${nameOf(property)}`
      .replace(/[^\w-]+/g, "_")
      .slice(0, 80);
    const path = join(folder, `${stem}.vcd`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      path,
      replayWitness(netlist, property.witness).simulator.history.vcd({ memoryRows: 256 }),
    );
    paths.set(property.id, path);
  }
  return paths;
}

export function proofJson(
  netlist: Netlist,
  result: ProofResult,
  vcds: ReadonlyMap<string, string>,
): object {
  const { status, mode, depth, stepping, timedOut, warnings, seconds } = result;
  const properties = result.properties.map(({ id, witness, ...property }) => ({
    ...property,
    time: undefined,
    inputs: witness && tableJson(tabulate(netlist, witness)),
    vcd: vcds.get(id),
  }));
  const summary = describeProof(result);
  return {
    status,
    summary,
    mode,
    depth,
    stepping,
    engine: describeEngines(result),
    timedOut,
    properties,
    warnings,
    seconds,
  };
}

export function propertyLines(result: ProofResult, vcds: ReadonlyMap<string, string>): string[] {
  const rows = result.properties
    .filter(({ state }) => state !== "skipped")
    .map((property) => [
      property.state,
      property.src ? formatLocation(property.src) : "",
      `${nameOf(property)}: ${describeProperty(property, result.stepping)}`,
      vcds.get(property.id) ?? "",
    ]);
  return aligned(rows, "padEnd");
}

/** The properties, the leading trace's inputs, and advice. */
export function proofLines(
  netlist: Netlist,
  result: ProofResult,
  vcds: ReadonlyMap<string, string>,
): string[] {
  const lines = propertyLines(result, vcds);
  const leading = leadingTrace(result);
  if (leading?.witness) {
    const inputs = inputLines(tabulate(netlist, leading.witness), result);
    const { start, rows } = leading.witness;
    const chosen = start.slice(0, 8).map(([path, bits]) => `${path} = ${bits}`);
    if (rows.length > 0 || start.length > 8) chosen.push("and more that the VCD file shows");
    lines.push(
      "",
      `The trace of "${nameOf(leading)}", confirmed in the simulator${inputs.length > 0 ? ":" : ", needs no inputs."}`,
    );
    lines.push(...inputs, ...(chosen.length > 0 ? [`  It starts with ${chosen.join(", ")}.`] : []));
  }
  if (
    result.status === "unknown" &&
    result.properties.some(({ reason }) => reason === "induction")
  ) {
    lines.push(
      "",
      "To close the induction, assert what rules out the state that its trace starts in, or try --engine pdr.",
    );
  }
  return lines;
}

export function closingLines(result: ProofResult, sentence: string, note = ""): string[] {
  const steps = result.stepping === "cycle" ? [] : [STEPPING_MEANS[result.stepping]];
  const verdict = `${result.status.toUpperCase()}: ${sentence} (${result.seconds.toFixed(1)} s)${note}`;
  return ["", ...steps, `Engine: ${describeEngines(result)}`, verdict];
}
