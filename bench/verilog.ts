// The time from Verilog source to the first simulated cycle, beside Icarus and Verilator.
// Usage: npm run bench:verilog -- [--top MODULE] [--no-verilator] [FILES]
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { elaborate, toVerilog } from "@lateen/hdl-core";
import { at } from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";
import { decodeText } from "@lateen/text";
import { importHdl, loadYosys } from "@lateen/yosys";
import computer from "../examples/rv32i/computer";

const { values, positionals } = parseArgs({
  options: { top: { type: "string" }, "no-verilator": { type: "boolean" } },
  allowPositionals: true,
});
const folder = mkdtempSync(join(tmpdir(), "lateen-bench-"));

async function measure(label: string, work: () => unknown): Promise<number> {
  const [start, usage] = [performance.now(), process.cpuUsage()];
  await work();
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(usage);
  console.log(`${label}: ${seconds.toFixed(2)} s (${((user + system) / 1e6).toFixed(2)} s of CPU)`);
  return seconds;
}

function comparePeer(tool: string, args: readonly string[], ours: number): void {
  const start = performance.now();
  const { status } = spawnSync(tool, args, { cwd: folder, stdio: "ignore" });
  const seconds = (performance.now() - start) / 1000;
  const ratio = `${seconds.toFixed(2)} s, ${(seconds / ours).toFixed(2)} times Lateen's first run`;
  console.log(`${tool}: ${status === 0 ? ratio : "not installed, or it refused the design"}`);
}

try {
  const sources = positionals.map((path) => resolve(path));
  if (sources.length === 0) {
    sources.push(join(folder, "rv32i.v"));
    writeFileSync(at(sources, 0), toVerilog(elaborate(computer).netlist));
  }
  let { top } = values;
  const firstCycle = async (edit: string): Promise<void> => {
    const texts = sources.map((path) => [path, decodeText(readFileSync(path)) + edit]);
    const { netlist } = await importHdl({ sources, files: Object.fromEntries(texts), top });
    top = at(netlist.scopes, 0).module;
    new Simulator(netlist).step();
  };
  await measure("Loading Yosys", loadYosys);
  const first = await measure("Source to first cycle", () => firstCycle(""));
  await measure("The same after an edit", () => firstCycle("\n// edited"));
  comparePeer("iverilog", ["-g2012", "-s", `${top}`, ...sources], first);
  if (!values["no-verilator"]) {
    comparePeer(
      "verilator",
      ["--binary", "-Wno-fatal", "--top-module", `${top}`, ...sources],
      first,
    );
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
