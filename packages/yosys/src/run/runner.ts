import { DesignError, type Diagnostic } from "@lateen/netlist";
import type { Tree } from "@yowasp/yosys";
import { loadYosys, type LoadListener } from "./load";
import { logDiagnostics } from "./log";

/** File contents by relative path, with `/` between folders. */
export type YosysFiles = Readonly<Record<string, string | Uint8Array>>;

export interface RunListeners {
  readonly onLoad?: LoadListener | undefined;
  /** Called with each piece of the log as Yosys writes it. */
  readonly onLog?: ((text: string) => void) | undefined;
}

export interface YosysJob extends RunListeners {
  readonly files?: YosysFiles | undefined;
  /** Commands, one to a line. Pass users' names through `quotePath` and `quoteName`. */
  readonly script?: readonly string[] | undefined;
  /** Command-line arguments, given before the script. */
  readonly args?: readonly string[] | undefined;
  /** Log only warnings and errors, which leaves `output` to a writer that is given no file. */
  readonly quiet?: boolean | undefined;
}

export interface YosysResult {
  readonly ok: boolean;
  /** Standard output and standard error, in the order written. Only the latter if `quiet`. */
  readonly log: string;
  /** Standard output of a `quiet` run. Far faster than a file for a large result. */
  readonly output: string;
  /** The files that the run made or changed. */
  readonly files: Readonly<Record<string, Uint8Array>>;
  /** The log's warnings and errors. A run that failed has at least one error. */
  readonly diagnostics: readonly Diagnostic[];
}

const SCRIPT_FILE = ".lateen-script.ys";

/**
 * Runs Yosys once, on a file system of its own that holds `files`. It keeps the thread busy until
 * it ends, so the page runs it in a worker and cancels it by ending the worker.
 */
export async function runYosys(job: YosysJob): Promise<YosysResult> {
  const yowasp = await loadYosys(job.onLoad);
  const inputs = new Map(Object.entries(job.files ?? {}).map(([p, text]) => [p, encode(text)]));
  const args = [...(job.quiet ? ["-q"] : []), ...(job.args ?? [])];
  if (job.script) {
    inputs.set(SCRIPT_FILE, encode(job.script.join("\n") + "\n"));
    args.push("-Q", "-T", "-s", SCRIPT_FILE);
  }
  const log = new TextSink(job.onLog);
  const output = new TextSink();
  const streams = { stdout: (job.quiet ? output : log).write, stderr: log.write };
  let ok = false;
  let tree: Tree | undefined;
  try {
    tree = await yowasp.runYosys(args, toTree(inputs), { ...streams, decodeASCII: false });
    ok = true;
  } catch (error) {
    if (error instanceof yowasp.Exit) tree = error.files;
    else log.write(encode(`\nERROR: ${describeCrash(error)}\n`));
  }
  const text = log.text();
  const diagnostics = logDiagnostics(text);
  if (!ok && !diagnostics.some((problem) => problem.severity === "error")) {
    const message = text.trim().split("\n").at(-1) || "Yosys stopped without giving a reason";
    diagnostics.push({ severity: "error", code: "yosys", message });
  }
  return { ok, log: text, output: output.text(), files: madeFiles(tree, inputs), diagnostics };
}

/** Like `runYosys`, but throws a `DesignError` with Yosys's errors if the run fails. */
export async function runYosysOrThrow(job: YosysJob): Promise<YosysResult> {
  const result = await runYosys(job);
  if (result.ok) return result;
  throw new DesignError(result.diagnostics.filter((problem) => problem.severity === "error"));
}

function describeCrash(error: unknown): string {
  if (error instanceof RangeError) {
    return `Yosys ran out of room (${error.message}): the design is too large or too deeply nested.`;
  }
  return `Yosys crashed (${error instanceof Error ? error.message : String(error)}).`;
}

class TextSink {
  private readonly decoder = new TextDecoder();
  private readonly pieces: string[] = [];
  private readonly listener: RunListeners["onLog"];

  constructor(listener?: RunListeners["onLog"]) {
    this.listener = listener;
  }

  readonly write = (bytes: Uint8Array | null): void => {
    if (!bytes?.length) return;
    const piece = this.decoder.decode(bytes, { stream: true });
    this.pieces.push(piece);
    this.listener?.(piece);
  };

  text(): string {
    return this.pieces.join("");
  }
}

function encode(content: string | Uint8Array): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

function isFolder(entry: Tree[string] | undefined): entry is Tree {
  return typeof entry === "object" && !(entry instanceof Uint8Array);
}

function toTree(files: ReadonlyMap<string, Uint8Array>): Tree {
  const emptyFolder = (): Tree => Object.create(null) as Tree;
  const root = emptyFolder();
  // ABC needs somewhere for its scratch files.
  root.tmp = emptyFolder();
  for (const [path, content] of files) {
    const names = path.split("/").filter((name) => !["", ".", ".."].includes(name));
    const fileName = names.pop() ?? path;
    let folder = root;
    for (const name of names) {
      const entry = folder[name];
      folder = isFolder(entry) ? entry : (folder[name] = emptyFolder());
    }
    folder[fileName] = content;
  }
  return root;
}

function madeFiles(
  tree: Tree | undefined,
  inputs: ReadonlyMap<string, Uint8Array>,
): Record<string, Uint8Array> {
  // The library hands back the very arrays that it was given for files that nothing wrote to.
  const untouched = new Set<unknown>(inputs.values());
  const made: [string, Uint8Array][] = [];
  const folders: [string, Tree][] = [["", tree ?? {}]];
  for (const [prefix, folder] of folders) {
    for (const [name, entry] of Object.entries(folder)) {
      if (isFolder(entry)) folders.push([`${prefix}${name}/`, entry]);
      else if (!untouched.has(entry)) made.push([prefix + name, encode(entry)]);
    }
  }
  return Object.fromEntries(made);
}
