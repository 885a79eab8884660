// Proves small random machines, and compares each verdict with a visit to all of their states and
// with yosys-smtbmc:  npm run conformance:formal -- --designs 200 --seed 0
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { prove, type ProofOptions } from "@lateen/formal";
import { falseClaims, smtbmcFailure } from "../testing/formal/compare";
import { exploreMachine, randomMachine } from "../testing/formal/machines";
import { findTool } from "../testing/tools";

const { values } = parseArgs({
  options: { designs: { type: "string", default: "100" }, seed: { type: "string", default: "0" } },
});
const METHODS: readonly ProofOptions[] = [
  { depth: 3 },
  { engine: "pdr", depth: 3 },
  { depth: 9 },
  { mode: "bmc", depth: 7 },
  { depth: 1 },
];
const yosys = findTool("z3") && findTool("yosys");
const folder = mkdtempSync(join(tmpdir(), "lateen-"));
const counts = new Map<string, number>();
const count = (what: string): void => void counts.set(what, (counts.get(what) ?? 0) + 1);

for (let seed = Number(values.seed); seed < Number(values.seed) + Number(values.designs); seed++) {
  const twoClocks = seed % 3 === 2;
  const netlist = randomMachine(seed, { twoClocks });
  const result = await prove(netlist, { ...METHODS[seed % METHODS.length], withCovers: true });
  const faults = falseClaims(result, exploreMachine(netlist));
  if (yosys && !twoClocks) {
    const failures = result.properties.filter(
      ({ state, steps }) => state === "failed" && steps <= result.depth,
    );
    const ours = Math.min(...failures.map(({ steps }) => steps));
    const theirs = smtbmcFailure(netlist, result.depth, yosys, folder) ?? Infinity;
    if (ours !== theirs)
      faults.push(`the first failure is at ${ours}, and for yosys-smtbmc at ${theirs}`);
    count("designs also given to yosys-smtbmc");
  }
  for (const { state } of result.properties) count(state);
  for (const fault of faults) {
    console.log(`seed ${seed}: ${fault}`);
    count("FAULTS");
    process.exitCode = 1;
  }
}
rmSync(folder, { recursive: true });
console.log(Object.fromEntries(counts));
