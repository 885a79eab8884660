// Runs random designs through the simulator, the reference, Icarus and Yosys, and compares every
// output after every step:  npm run conformance:random -- --designs 10000 --seed 0
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ENGINES, differences, mismatches, subjectFor } from "../testing/differential/compare";
import { referenceTrace } from "../testing/differential/trace";
import { findTool, type Tool } from "../testing/tools";

const BATCH = 25;

function usage(message: string): never {
  console.error(message);
  process.exit(2);
}

const { values } = parseArgs({
  options: {
    designs: { type: "string", default: "1000" },
    seed: { type: "string", default: "0" },
    // JSON spells the same cells as RTLIL and costs more, so it is left to those who ask.
    engines: { type: "string", default: "wasm,verilog,rtlil" },
    keep: { type: "string" },
  },
});
const [count, first] = [Number(values.designs), Number(values.seed)];
if (!Number.isInteger(count) || count < 1 || !Number.isInteger(first) || first < 0) {
  usage("--designs is at least 1, and --seed a whole number");
}
const engines = values.engines
  .split(",")
  .map(
    (name) =>
      ENGINES.find((engine) => engine === name) ?? usage(`--engines takes ${ENGINES.join(", ")}`),
  );
const need = (tool: Tool): string => findTool(tool) ?? usage(`${tool} is not installed`);
const folder = values.keep ?? mkdtempSync(join(tmpdir(), "lateen-"));
mkdirSync(folder, { recursive: true });
const tools = { iverilog: need("iverilog"), vvp: need("vvp"), yosys: need("yosys"), folder };

let [faults, cells, words] = [0, 0, 0];
function check(engine: string, seed: number, run: () => string[]): void {
  let found: string[];
  try {
    found = run();
  } catch (error) {
    found = [`the batch from seed ${seed} failed: ${String(error).slice(0, 600)}`];
  }
  for (const line of found) console.log(`${engine}: ${line}`);
  faults += found.length;
}

for (let done = 0; done < count; done += BATCH) {
  const seed = first + done;
  const subjects = Array.from({ length: Math.min(BATCH, count - done) }, (_, index) =>
    subjectFor(seed + index),
  );
  const written = subjects.filter(({ netlist }) =>
    netlist.scopes[0]?.module.startsWith("language"),
  );
  check("reference", seed, () => differences(written, written.map(referenceTrace)));
  for (const engine of engines) check(engine, seed, () => mismatches(engine, tools, subjects));
  for (const { netlist, expected, outputs } of subjects) {
    cells += netlist.cells.length;
    words += expected.length * outputs.length;
  }
  if ((done + BATCH) % 500 === 0) console.error(`${done + BATCH} designs, ${faults} mismatches`);
}
if (values.keep === undefined) rmSync(folder, { recursive: true });
console.log(
  `${count} designs from seed ${first} (${cells} cells, ${words} values) through ${engines.join(", ")}: ${faults} mismatches`,
);
process.exitCode = faults === 0 ? 0 : 1;
