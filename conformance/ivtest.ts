// Runs Icarus's own regression tests, from a checkout of github.com/steveicarus/ivtest.
// Usage: ivtest.ts FOLDER [--cache FILE] [--only PATTERN] [--verbose]
// A test counts if the Icarus on PATH passes it. One that checks itself must print PASSED, and one
// with a gold file must print what that has. The cache keeps what Icarus printed.
import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { runBench } from "./benches/run";

interface Test {
  readonly name: string;
  readonly list: string;
  readonly source: string;
  readonly flags: readonly string[];
  readonly top: string | undefined;
  readonly gold: string | undefined;
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { cache: { type: "string" }, only: { type: "string" }, verbose: { type: "boolean" } },
});
const folder = resolve(positionals[0] ?? ".");
const read = (path: string): string => readFileSync(join(folder, path), "latin1");

function listed(list: string): Test[] {
  const lines = read(list).replaceAll("\\\n", "").replace(/#.*/g, "").split("\n");
  return lines.flatMap((line) => {
    const [name, kind = "", directory, ...more] = line.trim().split(/\s+/);
    const [type, ...flags] = kind.split(",");
    if (!name || type !== "normal" || more.some((word) => /^(diff|unordered)=/.test(word)))
      return [];
    const gold = more.find((word) => word.startsWith("gold="))?.slice(5);
    return {
      name,
      list,
      source: `./${directory}/${name}.v`,
      flags,
      top: more.find((word) => !word.includes("=")),
      gold,
    };
  });
}

/** In a folder of links, so that nothing is written to the checkout. */
function icarusOutputs(tests: readonly Test[]): Record<string, string> {
  const { cache } = options;
  if (cache && existsSync(cache))
    return JSON.parse(readFileSync(cache, "utf8")) as Record<string, string>;
  const cwd = mkdtempSync(join(tmpdir(), "ivtest-"));
  for (const name of ["ivltests", "contrib", "gold"])
    symlinkSync(join(folder, name), join(cwd, name));
  mkdirSync(join(cwd, "work"));
  const outputs = tests.map(({ name, source, flags, top }) => {
    const run = (tool: string, args: string[]): { status: number | null; stdout: string } =>
      spawnSync(tool, args, { cwd, encoding: "latin1", timeout: 10_000 });
    const built = run("iverilog", [
      "-o",
      "vsim",
      ...flags.filter((flag) => !flag.startsWith("+")),
      ...(top ? ["-s", top] : []),
      source,
    ]);
    return [
      name,
      built.status === 0
        ? run("vvp", ["-n", "vsim", ...flags.filter((flag) => flag.startsWith("+"))]).stdout
        : "",
    ];
  });
  rmSync(cwd, { recursive: true });
  if (cache) writeFileSync(cache, JSON.stringify(Object.fromEntries(outputs)));
  return Object.fromEntries(outputs) as Record<string, string>;
}

/** Icarus's notes on its dump files are no output of the bench's. */
const comparable = (text: string): string =>
  text.replaceAll("./ivltests", "ivltests").replace(/^VCD (info|warning).*\n/gm, "");

function passes({ gold }: Test, output: string): boolean {
  return gold
    ? comparable(output) === comparable(read(`gold/${gold}`))
    : /^\s*passed\s*$/im.test(output);
}

const SPECIAL =
  /\b(specify|primitive|(supply|strong|pull|weak|highz)[01]\s*[,)]|\$(countdrivers|sdf_annotate))/;

function groupOf(test: Test): string {
  const special =
    test.list === "regress-vlg.list" &&
    SPECIAL.test(read(test.source).replace(/\/\/.*|\/\*[^]*?\*\//g, ""));
  return `${test.list}, ${test.gold ? "gold files" : special ? "self-checking with specify, strengths or UDPs" : "self-checking"}`;
}

const tests = ["regress-vlg.list", "regress-sv.list"].flatMap(listed);
const reference = icarusOutputs(tests);
const totals = new Map<string, { tests: number; icarus: number; both: number; lateen: number }>();
for (const test of tests.filter(({ name }) => new RegExp(options.only ?? "").test(name))) {
  const { name, source, flags, top } = test;
  const valued = (prefix: string): string[] =>
    flags.filter((flag) => flag.startsWith(prefix)).map((flag) => flag.slice(prefix.length));
  const { output, fault } = await runBench({
    folder,
    sources: [...flags.filter((flag) => /^[^-+]/.test(flag)), source].map((path) =>
      path.replace("./", ""),
    ),
    tops: top ? [top] : undefined,
    defines: Object.fromEntries(
      valued("-D").map((text) => [text.split("=")[0], text.split("=")[1] ?? ""]),
    ),
    includeDirs: valued("-I"),
    plusargs: valued("+"),
  });
  const [ours, theirs] = [!fault && passes(test, output), passes(test, reference[name] ?? "")];
  const total = totals.get(groupOf(test)) ?? { tests: 0, icarus: 0, both: 0, lateen: 0 };
  totals.set(groupOf(test), {
    tests: total.tests + 1,
    icarus: total.icarus + +theirs,
    both: total.both + +(ours && theirs),
    lateen: total.lateen + +ours,
  });
  const expected = comparable(reference[name] ?? "").split("\n");
  const lines = comparable(output).split("\n");
  const at = Math.max(
    lines.findIndex((line, index) => line !== expected[index]),
    0,
  );
  const reason =
    fault
      ?.split("\n")
      .slice(0, fault.startsWith("CRASH") ? 2 : 1)
      .join("") ?? `"${lines[at]}" for "${expected[at]}"`;
  if (!ours && (theirs || options.verbose))
    console.log(`${test.gold ? "gold" : "self"}${theirs ? "" : "?"} ${name}: ${reason}`);
}
console.table(Object.fromEntries(totals));
const main = totals.get("regress-vlg.list, self-checking");
process.exitCode = main && main.both >= 0.97 * main.icarus ? 0 : 1;
