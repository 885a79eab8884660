// Runs outside Verilog benches with `lateen run` and with Icarus, compares what they print, and
// times each whole process.
// Usage: verilog-benches.ts LIST.json [--only PATTERN] [--command MAIN.js] [--cache FOLDER] [--verilator]
// LIST.json is [{ name, folder, sources, includeDirs?, defines?, plusargs?, top?, icarusFlags? }], with
// each folder relative to the list, and the rest relative to the folder, which is where they run.
// With --cache, a peer runs only once. With --verilator, `--states 2` is timed beside `verilator --timing`.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";

interface Bench {
  readonly name: string;
  readonly folder: string;
  readonly sources: readonly string[];
  readonly includeDirs?: readonly string[];
  readonly defines?: readonly string[];
  readonly plusargs?: readonly string[];
  readonly top?: string;
  readonly icarusFlags?: readonly string[];
}

interface Run {
  readonly output: string;
  readonly errors: string;
  readonly seconds: number;
  readonly processorSeconds: number;
}

/** A shorter run measures how Node starts. */
const LONG_SECONDS = 10;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: "" },
    command: { type: "string", default: "dist/lib/apps/cli/src/main.js" },
    cache: { type: "string" },
    verilator: { type: "boolean" },
    "peers-only": { type: "boolean" },
  },
});
const list = resolve(positionals[0] ?? "");

function timed(bench: Bench, ...command: string[]): Run {
  const cwd = resolve(dirname(list), bench.folder);
  const script = 'TIMEFORMAT="%R %U %S"; time "$@"';
  const { stdout, stderr } = spawnSync("bash", ["-c", script, "-", ...command], {
    cwd,
    encoding: "latin1",
    maxBuffer: 2 ** 28,
  });
  const errors = stderr.trimEnd().split("\n");
  const [seconds = NaN, user = NaN, system = NaN] = (errors.pop() ?? "").split(" ").map(Number);
  return { output: stdout, errors: errors.join("\n"), seconds, processorSeconds: user + system };
}

function peer(name: string, run: (scratch: string) => Run): Run {
  const cached = options.cache && join(options.cache, `${name}.json`);
  if (cached && existsSync(cached)) return JSON.parse(readFileSync(cached, "utf8")) as Run;
  const scratch = mkdtempSync(join(tmpdir(), "bench-"));
  const result = run(scratch);
  rmSync(scratch, { recursive: true });
  if (cached) mkdirSync(dirname(cached), { recursive: true });
  if (cached) writeFileSync(cached, JSON.stringify(result));
  return result;
}

const sourcesOf = ({ includeDirs = [], defines = [], sources }: Bench): string[] => [
  ...includeDirs.map((folder) => `-I${folder}`),
  ...defines.map((define) => `-D${define}`),
  ...sources,
];

function icarus(bench: Bench, scratch: string): Run {
  const { top, plusargs = [], icarusFlags = [] } = bench;
  const program = join(scratch, "bench.vvp");
  const built = timed(
    bench,
    "iverilog",
    "-o",
    program,
    ...icarusFlags,
    ...(top ? ["-s", top] : []),
    ...sourcesOf(bench),
  );
  if (!existsSync(program)) return built;
  const run = timed(bench, "vvp", "-n", program, ...plusargs);
  return {
    ...run,
    seconds: built.seconds + run.seconds,
    processorSeconds: built.processorSeconds + run.processorSeconds,
  };
}

function verilator(bench: Bench, scratch: string): Run {
  const { top, plusargs = [] } = bench;
  const flags = [
    "--binary",
    "--timing",
    "-UVERILATOR",
    "-O3",
    "-Wno-fatal",
    "-Wno-lint",
    "-Wno-style",
    "--Mdir",
    scratch,
    "-o",
    "bench",
  ];
  const built = timed(
    bench,
    "verilator",
    ...flags,
    ...(top ? ["--top-module", top] : []),
    ...sourcesOf(bench),
  );
  return existsSync(join(scratch, "bench"))
    ? timed(bench, join(scratch, "bench"), ...plusargs)
    : { ...built, seconds: NaN, processorSeconds: NaN };
}

function lateen(bench: Bench, ...flags: string[]): Run {
  const { top, plusargs = [] } = bench;
  return timed(
    bench,
    process.execPath,
    resolve(options.command),
    "run",
    ...flags,
    ...(top ? ["--top", top] : []),
    ...sourcesOf(bench),
    ...plusargs,
  );
}

/** Without what a simulator says about files on its own account. */
const printed = ({ output }: Run): string[] =>
  output
    .split("\n")
    .filter(
      (line) => !/^(VCD (info|warning)|WARNING: .*\$readmem|- .*: Verilog \$finish)/.test(line),
    );

function difference(ours: Run, theirs: Run): string | undefined {
  const [a, b] = [printed(ours), printed(theirs)];
  const at = (a.length > b.length ? a : b).findIndex((_, index) => a[index] !== b[index]);
  return at < 0
    ? undefined
    : `line ${at + 1} is ${JSON.stringify(a[at])}, not ${JSON.stringify(b[at])}\n${ours.errors.slice(-600)}`;
}

const seconds = (run: Run): string =>
  `${run.seconds.toFixed(2)} s (processor ${run.processorSeconds.toFixed(2)})`;
const ratios: number[] = [];
for (const bench of JSON.parse(readFileSync(list, "utf8")) as Bench[]) {
  if (!new RegExp(options.only).test(bench.name)) continue;
  const [peerName, runPeer] = options.verilator ? ["Verilator", verilator] : ["Icarus", icarus];
  const theirs = peer(`${bench.name}.${peerName}`, (scratch) => runPeer(bench, scratch));
  console.log(
    `${bench.name}: ${peerName} ${seconds(theirs)}, ${printed(theirs).length} lines ${theirs.errors.slice(0, 200)}`,
  );
  if (options["peers-only"]) continue;
  const ours = lateen(bench, ...(options.verilator ? ["--states", "2"] : []));
  const fault = difference(ours, theirs);
  const ratio = theirs.seconds / ours.seconds;
  const byProcessor = theirs.processorSeconds / ours.processorSeconds;
  console.log(
    `  Lateen ${seconds(ours)}: ${ratio.toFixed(2)} times as fast (${byProcessor.toFixed(2)}); ${fault ?? "same output"}`,
  );
  if (fault) process.exitCode = 1;
  else if (options.verilator || theirs.processorSeconds >= LONG_SECONDS) ratios.push(ratio);
}
if (ratios.length > 0) {
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(
    `Of ${ratios.length} long benches: geometric mean ${mean.toFixed(2)}, least ${Math.min(...ratios).toFixed(2)}`,
  );
}
