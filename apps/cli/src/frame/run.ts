import { Console } from "node:console";
import { CommanderError, type Command } from "commander";
import { EXIT, UsageError, printJson } from "./output";

/** Runs the chosen command, and turns whatever goes wrong into a message and an exit status. */
export async function run(program: Command): Promise<void> {
  const json = process.argv.includes("--json");
  // The user's own console.log must not spoil the one JSON object.
  if (json) globalThis.console = new Console(process.stderr);
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
    process.exit();
  });
  const abort = (error: unknown): void =>
    void fail(error, json)
      // Reporting loads packages, which a damaged installation may lack.
      .catch(() => console.error(error))
      .finally(() => process.exit());
  const stalled = (): void =>
    abort(new Error("Stopped: the code awaits something that never comes."));
  process.once("uncaughtException", abort).once("beforeExit", stalled);

  try {
    await program.parseAsync();
  } catch (error) {
    await fail(error, json);
  }
  process.off("beforeExit", stalled);
}

async function fail(error: unknown, json: boolean): Promise<void> {
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help.
    process.exitCode = error.exitCode === 0 ? EXIT.good : EXIT.usage;
    if (json && error.exitCode !== 0) printJson({ error: error.message, diagnostics: [] });
    return;
  }
  const usage = error instanceof UsageError ? error.message : describeFileError(error);
  process.exitCode = usage === undefined ? EXIT.failed : EXIT.usage;
  const { formatDiagnostic } = await import("@lateen/netlist");
  const diagnostics = usage === undefined ? (await import("@lateen/session")).diagnose(error) : [];
  const message = usage ?? diagnostics.map(formatDiagnostic).join("\n");
  console.error(usage === undefined ? message : `error: ${message}`);
  if (process.env.LATEEN_DEBUG) console.error(error);
  if (json) printJson({ error: message, diagnostics });
}

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "part of the path is a file, not a folder",
  EEXIST: "it is a file, not a folder",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
};

/** A path given on the command line that cannot be read or written is wrong usage. */
function describeFileError(error: unknown): string | undefined {
  const { code = "", path } = (error ?? {}) as NodeJS.ErrnoException;
  return path !== undefined && FILE_FAULTS[code] ? `${path}: ${FILE_FAULTS[code]}` : undefined;
}
