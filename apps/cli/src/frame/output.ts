import type { Diagnostic } from "@lateen/netlist";

export const EXIT = { good: 0, failed: 1, usage: 2 } as const;

/** The command line is at fault rather than the design. Throw `DesignError` for the design. */
export class UsageError extends Error {}

export interface JsonOption {
  readonly json?: boolean;
}

export interface Report {
  /** What `--json` prints. A bigint becomes a decimal string. */
  readonly json: object;
  /** What is printed otherwise. */
  readonly text?: string;
  /** The design or a check failed, so the exit status is 1. */
  readonly failed?: boolean;
}

/** Prints a command's result. Call it once, last. */
export function report(options: JsonOption, { json, text, failed }: Report): void {
  if (options.json) printJson(json);
  else if (text) process.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
  if (failed) process.exitCode = EXIT.failed;
}

let jsonPrinted = false;

export function printJson(value: object): void {
  if (jsonPrinted) return;
  jsonPrinted = true;
  const plain = (_: string, item: unknown): unknown =>
    typeof item === "bigint" ? `${item}` : item;
  process.stdout.write(`${JSON.stringify(value, plain)}\n`);
}

/** Prints to standard error, as `file:line:column: message`. */
export async function printDiagnostics(diagnostics: readonly Diagnostic[]): Promise<void> {
  const { formatDiagnostic } = await import("@lateen/netlist");
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
}
