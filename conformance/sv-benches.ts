// Runs the valid chapter tests of github.com/chipsalliance/sv-tests that need no UVM.
// Usage: sv-benches.ts FOLDER [--only PATTERN]
// One counts if it compiles, and if it is a simulation, runs with every `:assert:` that it prints
// true. Those are Python expressions, so this needs python3.
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { runBench } from "./benches/run";

const WANTED = 470;
const JUDGE = `
import json, sys
def holds(text):
    try: return bool(eval(text.strip(), {"__builtins__": {}}))
    except Exception: return False
print(json.dumps([[text for text in texts if not holds(text)] for texts in json.load(sys.stdin)]))`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string", default: "" } },
});
const root = join(positionals[0] ?? ".", "tests");
const paths = readdirSync(root, { recursive: true, encoding: "utf8" })
  .filter((path) => /^chapter-.*\.sv$/.test(path))
  .sort();

const results: { path: string; fault: string | undefined; claims: string[] }[] = [];
for (const path of paths.filter((one) => new RegExp(options.only).test(one))) {
  const text = readFileSync(join(root, path), "utf8");
  const field = (name: string): string | undefined =>
    new RegExp(`^:${name}:(.*)`, "m").exec(text)?.[1]?.trim();
  if (field("should_fail_because") || /uvm/.test(field("tags") ?? "")) continue;
  const simulates = field("type")?.includes("simulation") ?? false;
  const top = field("top_module");
  const defines = (field("defines")?.split(/\s+/) ?? []).map((define) => [
    define.split("=")[0],
    define.split("=")[1] ?? "",
  ]);
  const { output, fault } = await runBench({
    folder: join(root, dirname(path)),
    sources: [basename(path)],
    tops: top ? [top] : undefined,
    defines: Object.fromEntries(defines),
    maxSteps: simulates ? 100_000 : undefined,
    compileOnly: !simulates,
  });
  results.push({
    path,
    fault,
    claims: [...output.matchAll(/:assert:(.*)/g)].map(([, claim = ""]) => claim),
  });
}

const judged = spawnSync("python3", ["-c", JUDGE], {
  input: JSON.stringify(results.map(({ claims }) => claims)),
  encoding: "utf8",
});
const untrue = JSON.parse(judged.stdout) as string[][];
const failures = results.flatMap(({ path, fault }, index) => {
  const reason =
    fault
      ?.split("\n")
      .slice(0, fault.startsWith("CRASH") ? 2 : 1)
      .join("") ?? untrue[index]?.map((claim) => `untrue: ${claim}`)[0];
  return reason === undefined ? [] : `${path}: ${reason}`;
});
console.log(
  `${failures.join("\n")}\n${results.length - failures.length} of ${results.length} accepted`,
);
process.exitCode = results.length - failures.length >= WANTED ? 0 : 1;
