import type { Command } from "commander";
import type { PassReport } from "@lateen/session";
import { designCommand, wholeNumber, type DesignOptions } from "../frame/options";
import { UsageError, printDiagnostics, report } from "../frame/output";

interface PassesOptions extends DesignOptions {
  readonly changes?: boolean;
  readonly prove?: boolean;
  readonly timeout?: number;
}

export function registerPasses(program: Command): void {
  designCommand(program, "passes")
    .description("run a design's netlist passes and print their reports")
    .option("--changes", "also list the cells that each pass added and removed")
    .option("--prove", "prove that the design behaves the same before and after")
    .option("--timeout <seconds>", "when to give up the proof (default 60)", wholeNumber)
    .action(runPasses);
}

async function reportLines(pass: PassReport, withChanges: boolean | undefined): Promise<string[]> {
  const { formatLocation } = await import("@lateen/netlist");
  const { name, notes, changes, added, removed } = pass;
  return [
    `${name}: ${changes.length === 0 ? "changed no cell" : `added ${added} and removed ${removed} cells`}`,
    ...notes.map(({ message, src }) => `  ${src ? `${formatLocation(src)}: ` : ""}${message}`),
    ...(withChanges ? changes : []).map(
      ({ kind, message }) => `  ${kind === "added" ? "+" : "-"} ${message}`,
    ),
  ];
}

async function runPasses(files: string[], options: PassesOptions): Promise<void> {
  const { loadDesign } = await import("../frame/design");
  const { netlist, passes } = await loadDesign(files, options);
  if (!passes?.reports.length)
    throw new UsageError("there are no passes: give --pass FILE, or list them in lateen.json");
  const lines = (
    await Promise.all(passes.reports.map((one) => reportLines(one, options.changes)))
  ).flat();
  const listed = passes.reports.map(({ name, notes, changes, added, removed }) => {
    return { name, notes, added, removed, changes: options.changes ? changes : undefined };
  });
  if (!options.prove) return report(options, { json: { passes: listed }, text: lines.join("\n") });

  const { describeEquivalence, proveEquivalent } = await import("@lateen/formal");
  const { closingLines, inputLines, progressListeners } = await import("../formal/print");
  const settings = { timeoutSeconds: options.timeout ?? 60 };
  const result = await proveEquivalent(passes.before, netlist, settings, progressListeners());
  await printDiagnostics(result.warnings);
  const { status, difference } = result;
  const summary = describeEquivalence(result);
  const inputs = difference ? inputLines(difference.inputs, result) : [];
  report(options, {
    json: { passes: listed, status, summary },
    text: [...lines, ...inputs, ...closingLines(result, summary)].join("\n"),
    failed: status !== "pass",
  });
}
