// Times the same netlists here and in OpenSTA, and compares the slack of every endpoint.
// Usage: npm run conformance:timing -- [--design FILE.v --top MODULE] LIBERTY-FILES-OR-FOLDERS
import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import { readGateVerilog, readLibertyFile, writeGateVerilog } from "@lateen/gates";
import { Timer, reportTiming } from "@lateen/timing";
import { importHdl, synthesise } from "@lateen/yosys";
import { RANDOM_GATE_CONSTRAINTS } from "../testing/timing/constraints";
import { compareSlacks, peerSlacks, type PeerCase } from "../testing/timing/opensta";
import { randomGates } from "../testing/timing/random-gates";
import { findTool } from "../testing/tools";

const TOLERANCE = 0.01;
const PERIOD_NS = 3;

const { values, positionals } = parseArgs({
  options: {
    design: {
      type: "string",
      default: fileURLToPath(new URL("../testing/timing/tiller.v", import.meta.url)),
    },
    top: { type: "string", default: "tiller" },
    seed: { type: "string", default: "1" },
  },
  allowPositionals: true,
});
const files = positionals.flatMap((path) =>
  statSync(path).isDirectory()
    ? readdirSync(path)
        .filter((name) => /\.lib(\.gz)?$/.test(name))
        .map((name) => join(path, name))
    : [path],
);
const sta = findTool("sta");
if (!sta || files.length === 0)
  throw new Error("This needs OpenSTA and at least one Liberty file.");

const { top } = values;
const { netlist: design } = await importHdl({
  sources: ["design.v"],
  files: { "design.v": readFileSync(values.design, "utf8") },
  top,
});
const folder = mkdtempSync(join(tmpdir(), "lateen-timing-"));
try {
  for (const file of files) {
    const bytes = readFileSync(file);
    const library = readLibertyFile(bytes, file);
    writeFileSync(join(folder, "cells.lib"), file.endsWith(".gz") ? gunzipSync(bytes) : bytes);
    const { gates } = await synthesise(design, {
      target: "liberty",
      library,
      goal: { periodNs: PERIOD_NS },
    });
    const cases: [string, PeerCase][] = [
      [
        top,
        {
          top,
          verilog: writeGateVerilog(gates, library.name),
          sdc: `create_clock -period ${PERIOD_NS} [get_ports clk]`,
        },
      ],
      ...Object.entries(RANDOM_GATE_CONSTRAINTS).map(([name, sdc], index): [string, PeerCase] => [
        `random gates with ${name}`,
        { top: "top", verilog: randomGates(library, 10 * Number(values.seed) + index, 700), sdc },
      ]),
    ];
    for (const [name, subject] of cases) {
      const read = readGateVerilog({ "gates.v": subject.verilog }, library);
      if (!read) throw new Error(`${name} was not read as a netlist`);
      const report = reportTiming(
        new Timer(read, library, { sdc: { file: "gates.sdc", text: subject.sdc } }),
        0,
      );
      const { worst, faults } = compareSlacks(
        report,
        peerSlacks(sta, folder, "cells.lib", subject),
        TOLERANCE,
      );
      const size = `${read.gates.length} cells, ${report.endpoints.length} checks`;
      console.log(
        `${basename(file)}, ${name}: ${size}, ${faults.length} off, largest difference ${(100 * worst).toFixed(3)}%`,
      );
      for (const fault of faults.slice(0, 5)) console.error(`  ${fault}`);
      if (faults.length > 0 || report.endpoints.length === 0) process.exitCode = 1;
    }
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
