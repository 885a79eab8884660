// Reading a library, timing 10,000 cells and sampling them, beside OpenSTA on the same files.
// Usage: npm run bench:timing -- LIBERTY [--netlist GATES.v]   (its clock must be the port clk)
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import { readGateVerilog, readLibertyFile, writeGateVerilog, type Library } from "@lateen/gates";
import { elaborate } from "@lateen/hdl-core";
import { synthesise } from "@lateen/yosys";
import { buildSync } from "esbuild";
import computer from "../examples/rv32i/computer";
import { runOpenSta } from "../testing/timing/opensta";
import { findTool } from "../testing/tools";

const ROUNDS = 5;
const STEPS = ["Read the library", "Read and time the netlist", "1,000 samples"];

const { values, positionals } = parseArgs({
  options: { netlist: { type: "string" } },
  allowPositionals: true,
});
const [file] = positionals;
const sta = findTool("sta");
if (!file || !sta) throw new Error("This needs OpenSTA and a Liberty file.");

async function processorGates(library: Library): Promise<string> {
  const { gates } = await synthesise(elaborate(computer).netlist, {
    target: "liberty",
    library,
    goal: { periodNs: 10 },
  });
  // OpenSTA needs a model of every cell.
  return writeGateVerilog(
    { ...gates, gates: gates.gates.filter(({ type }) => library.cells.has(type)) },
    library.name,
  );
}

const folder = mkdtempSync(join(tmpdir(), "lateen-bench-"));
try {
  const bytes = readFileSync(file);
  const library = readLibertyFile(bytes, file);
  const verilog = values.netlist
    ? readFileSync(values.netlist, "utf8")
    : await processorGates(library);
  const gates = readGateVerilog({ verilog }, library);
  if (!gates) throw new Error("That is not a netlist of this library's cells.");
  writeFileSync(join(folder, "cells.lib"), file.endsWith(".gz") ? gunzipSync(bytes) : bytes);
  writeFileSync(join(folder, "gates.v"), verilog);
  const entry = fileURLToPath(new URL("timing-run.ts", import.meta.url));
  buildSync({
    entryPoints: [entry],
    bundle: true,
    platform: "node",
    outfile: join(folder, "run.cjs"),
  });

  const cpu = "[sta::user_run_time]";
  const timed = (commands: string): string =>
    `set before [expr ${cpu}]; puts "TOOK [expr [lindex [time {${commands}}] 0] / 1e6] [expr ${cpu} - $before]"`;
  const script = [
    timed("read_liberty cells.lib"),
    timed(
      `read_verilog gates.v; link_design ${gates.name}; create_clock -period 10 [get_ports clk]; report_checks -path_delay min_max -group_count 10`,
    ),
  ];
  // A new process each time, so that neither side is warmed up.
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: JSON.parse(
      spawnSync(process.execPath, ["run.cjs"], { cwd: folder, encoding: "utf8" }).stdout,
    ) as number[][],
    peer: [...runOpenSta(sta, folder, script).matchAll(/^TOOK (\S+) (\S+)/gm)].map(([, ...times]) =>
      times.map(Number),
    ),
  }));
  console.log(
    `${gates.name}: ${gates.gates.length} cells of ${library.name}, the best of ${ROUNDS} runs`,
  );
  const total = (side: "ours" | "peer"): number =>
    Math.min(...rounds.map((round) => (round[side][0]?.[0] ?? NaN) + (round[side][1]?.[0] ?? NaN)));
  console.log(
    `From files to slacks: ${(total("ours") / total("peer")).toFixed(2)} times OpenSTA's elapsed time`,
  );
  STEPS.forEach((step, index) => {
    for (const [kind, label] of ["elapsed", "of user CPU"].entries()) {
      const best = (side: "ours" | "peer"): number =>
        Math.min(...rounds.map((round) => round[side][index]?.[kind] ?? NaN));
      const [ours, peer] = [best("ours"), best("peer")];
      const beside = peer
        ? `; OpenSTA ${peer.toFixed(2)} s; ratio ${(ours / peer).toFixed(2)}`
        : "";
      console.log(`${step}: ${ours.toFixed(2)} s ${label}${beside}`);
    }
  });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
