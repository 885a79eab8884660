// Runs random four-state benches with Lateen and with Icarus, and compares what they print.
// Usage: random-benches.ts [FIRST_SEED] [COUNT]
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { randomBench } from "../testing/verilog/random-bench";
import { runBench } from "./benches/run";

const [first = 1, count = 100] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(join(tmpdir(), "benches-"));
let failures = 0;
for (let seed = first; seed < first + count; seed++) {
  writeFileSync(join(folder, "bench.v"), randomBench(seed));
  execFileSync("iverilog", ["-gstrict-expr-width", "bench.v"], { cwd: folder, stdio: "ignore" });
  const expected = execFileSync("vvp", ["-n", "a.out"], { cwd: folder, encoding: "latin1" }).split(
    "\n",
  );
  const { output, fault } = await runBench({ folder, sources: ["bench.v"] });
  const lines = output.split("\n");
  const at = expected.findIndex((line, index) => line !== lines[index]);
  if (!fault && at < 0) continue;
  failures++;
  writeFileSync(join(folder, `bench${seed}.v`), randomBench(seed));
  console.log(fault ?? `Icarus: ${expected[at]}\nLateen: ${lines[at]}`);
}
console.log(
  `${count - failures} of ${count} agree${failures > 0 ? `; the others are in ${folder}` : ""}`,
);
if (failures === 0) rmSync(folder, { recursive: true });
process.exitCode = failures > 0 ? 1 : 0;
