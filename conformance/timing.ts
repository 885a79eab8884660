// Times the same netlists here and in OpenSTA, and compares the slack of every endpoint.
// Usage: npm run conformance:timing -- [--design FILE.v --top MODULE | --no-design] [--files N] [--layouts FOLDER] LIBRARIES
// A library is a Liberty file, several joined by commas, or a folder with one in each file.
// Each folder in --layouts that has netlist.v.gz and layout.spef.gz is timed with the first library.
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { readTextFile, writeGateVerilog } from "@lateen/gates";
import { Timer, reportTiming } from "@lateen/timing";
import { importHdl, synthesise } from "@lateen/yosys";
import { RANDOM_GATE_CONSTRAINTS } from "../testing/timing/constraints";
import type { PeerCase } from "../testing/timing/opensta";
import { Timers } from "../testing/timing/random-cases";
import { randomGates } from "../testing/timing/random-gates";
import { smallProcessLiberties } from "../testing/timing/small-process";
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
    files: { type: "string", default: "6" },
    layouts: { type: "string" },
    "no-design": { type: "boolean" },
  },
  allowPositionals: true,
});
const libraries = positionals.flatMap((path) =>
  existsSync(path) && statSync(path).isDirectory()
    ? readdirSync(path)
        .filter((name) => /\.lib(\.gz)?$/.test(name))
        .map((name) => [join(path, name)])
    : [path.split(",")],
);
const sta = findTool("sta");
if (!sta || libraries.length === 0)
  throw new Error("This needs OpenSTA and at least one Liberty file.");

const read = (path: string): string => readTextFile(readFileSync(path), path, "Liberty");
const firstSeed = 1000 * Number(values.seed);
const seeds = (count: number): number[] =>
  Array.from({ length: count }, (_, index) => firstSeed + index);

function check(timers: Timers, name: string, cases: readonly PeerCase[]): void {
  const results = cases.map((subject) => timers.compare(subject, TOLERANCE));
  const faults = results.flatMap((result, index) =>
    result.faults.map((fault) => `case ${index}, ${fault}`),
  );
  const checks = results.reduce((sum, result) => sum + result.checks, 0);
  const worst = Math.max(...results.map((result) => result.worst));
  console.log(
    `${name}: ${checks} checks, ${faults.length} off, largest difference ${(100 * worst).toFixed(3)}%`,
  );
  for (const fault of faults.slice(0, 5)) console.error(`  ${fault}`);
  if (faults.length > 0 || checks === 0) process.exitCode = 1;
}

async function checkDesign(timers: Timers, name: string): Promise<void> {
  const { library } = timers;
  const { top } = values;
  const files = { "design.v": readFileSync(values.design, "utf8") };
  const { netlist } = await importHdl({ sources: ["design.v"], files, top });
  const { gates } = await synthesise(netlist, {
    target: "liberty",
    library,
    goal: { periodNs: PERIOD_NS },
  });
  const sdc = `create_clock -period ${PERIOD_NS / library.timeUnit} [get_ports clk]`;
  check(timers, `${name}, ${top}`, [{ top, verilog: writeGateVerilog(gates, library.name), sdc }]);
}

function checkRandom(timers: Timers, name: string): void {
  const { library } = timers;
  // With capacitance ranges, OpenSTA gives an ideal clock credit for the inverter that it passes.
  const hasRanges = [...library.cells.values()].some(
    ({ usable, storage, pins }) =>
      usable &&
      storage &&
      [...pins.values()].some(({ capacitanceRange: range }) => range[0] < range[2]),
  );
  const everyCell = Object.values(RANDOM_GATE_CONSTRAINTS).map((sdc, index) => {
    return {
      top: "top",
      verilog: randomGates(library, firstSeed + index, 700, hasRanges ? "bare" : "inverted"),
      sdc,
    };
  });
  check(timers, `${name}, every cell`, everyCell);
  check(
    timers,
    `${name}, random constraints`,
    seeds(Number(values.files)).map((seed) => timers.withConstraints(seed)),
  );
  check(
    timers,
    `${name}, random wires`,
    seeds(2).map((seed) => timers.withWires(seed)),
  );
  check(
    timers,
    `${name}, latches`,
    seeds(2).map((seed) => timers.withLatches(seed)),
  );
}

function layoutCase(timers: Timers, folder: string): PeerCase {
  const verilog = read(join(folder, "netlist.v.gz"));
  const gates = timers.gatesOf(verilog);
  const inputs = `create_clock -period 20 [get_ports clk]
set_propagated_clock [all_clocks]
set_timing_derate -early 0.95
set_timing_derate -late 1.05
set_input_delay 2 -clock clk [get_ports {ui* rst_n}]\n`;
  const { gaps } = reportTiming(
    new Timer(gates, timers.library, { sdc: { file: "", text: inputs } }),
    0,
  );
  // OpenSTA times an output from a register that has no clock as if it moved at time 0.
  const outputs = gaps.includes("unclocked") ? "" : "set_output_delay 2 -clock clk [all_outputs]\n";
  // It also hangs on the wires of tie cells.
  const nets = read(join(folder, "layout.spef.gz")).split(/(?=\*D_NET)/);
  return {
    top: gates.name,
    verilog,
    sdc: inputs + outputs,
    spef: nets.filter((net) => !/\*D \w+conb/.test(net)).join(""),
  };
}

const folder = mkdtempSync(join(tmpdir(), "lateen-timing-"));
try {
  checkRandom(new Timers(sta, folder, smallProcessLiberties()), "ASAP7's style");
  for (const [index, files] of libraries.entries()) {
    const [timers, name] = [new Timers(sta, folder, files.map(read)), basename(files[0] ?? "")];
    if (!values["no-design"]) await checkDesign(timers, name);
    checkRandom(timers, name);
    if (index > 0 || values.layouts === undefined) continue;
    const layouts = readdirSync(values.layouts).map((one) => join(values.layouts ?? "", one));
    const routed = layouts.filter((one) => existsSync(join(one, "layout.spef.gz")));
    check(
      timers,
      `${name}, ${routed.length} layouts`,
      routed.map((one) => layoutCase(timers, one)),
    );
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
