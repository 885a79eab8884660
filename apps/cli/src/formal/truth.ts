import { findInputs, truthTable, type TruthTable } from "@lateen/formal";
import { DesignError } from "@lateen/netlist";
import { loadDesign } from "../frame/design";
import type { DesignOptions } from "../frame/options";
import { UsageError, report } from "../frame/output";
import { aligned, tableCells, tableJson } from "./print";

export interface TruthOptions extends DesignOptions {
  readonly find?: readonly string[];
  readonly timeout?: number;
}

function tableText(table: TruthTable): string {
  return aligned(
    tableCells(table).map((row) => row.toSpliced(table.inputCount, 0, "|")),
    "padStart",
  ).join("\n");
}

function parseWish(text: string): [string, string] {
  const [, output, value] = /^(.+)=(.+)$/.exec(text) ?? [];
  if (output && value) return [output, value];
  throw new UsageError(`write --find as OUTPUT=VALUE, such as sum=0x10, not ${text}`);
}

export async function printTruth(names: readonly string[], options: TruthOptions): Promise<void> {
  const wanted = options.find?.map(parseWish);
  const { netlist } = await loadDesign(names, options);
  if (!wanted) {
    const table = truthTable(netlist);
    return report(options, { json: { rows: tableJson(table) }, text: tableText(table) });
  }
  const query = { wanted, timeoutSeconds: options.timeout };
  const { status, table } = await findInputs(netlist, query).catch((error: unknown) => {
    const isUsage = error instanceof DesignError && error.diagnostics[0]?.code === "bad-value";
    throw isUsage ? new UsageError(error.message) : error;
  });
  const text = {
    pass: tableText(table),
    fail: "No inputs give these outputs.",
    unknown: "The time ran out.",
  }[status];
  report(options, { json: { status, rows: tableJson(table) }, text, failed: status !== "pass" });
}
