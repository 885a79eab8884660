// Checks the reading of Verilog against outside tests and tools.
// Usage: npm run conformance:verilog -- [--random N] [--fuzz N] [--seed N] [--sv-tests FOLDER]
//        [--cycles N] [--verilator] [DESIGN[:TOP] ...]
// A DESIGN is a file, a folder or a .f list, or several of those with commas between them.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { compareDesign } from "./verilog/designs";
import { compareRandom, fuzz } from "./verilog/generated";
import { runSvTests } from "./verilog/sv-tests";

const number = { type: "string", default: "0" } as const;
const { values, positionals } = parseArgs({
  options: {
    random: number,
    fuzz: number,
    seed: number,
    cycles: { ...number, default: "200" },
    "sv-tests": { type: "string" },
    verilator: { type: "boolean" },
  },
  allowPositionals: true,
});
const folder = mkdtempSync(join(tmpdir(), "lateen-verilog-"));
const passed: boolean[] = [];
try {
  if (values["sv-tests"]) passed.push(runSvTests(values["sv-tests"]));
  if (Number(values.fuzz) > 0) passed.push(fuzz(Number(values.seed), Number(values.fuzz)));
  if (Number(values.random) > 0)
    passed.push(compareRandom(Number(values.seed), Number(values.random), folder));
  for (const design of positionals)
    passed.push(
      await compareDesign(design, {
        folder,
        cycles: Number(values.cycles),
        verilator: values.verilator ?? false,
      }),
    );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
process.exitCode = passed.length > 0 && passed.every(Boolean) ? 0 : 1;
