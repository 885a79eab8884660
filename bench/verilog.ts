// The time from Verilog source to the first simulated cycle, beside `verilator --lint-only`.
// Usage: npm run bench:verilog -- [--top MODULE] [--no-verilator] [--gates COUNT] [FILES]
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { elaborate, toVerilog } from "@lateen/hdl-core";
import { at, type Netlist } from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";
import { readSources } from "@lateen/verilog";
import { importHdl } from "@lateen/yosys";
import { openDesignFiles } from "../apps/cli/src/frame/design";
import computer from "../examples/rv32i/computer";
import { filesForPeer, includeFlags } from "../testing/verilog/peer-files";

const { values, positionals } = parseArgs({
  options: {
    top: { type: "string" },
    "no-verilator": { type: "boolean" },
    gates: { type: "string" },
  },
  allowPositionals: true,
});
const WARM_RUNS = 5;

/** A chain of instances of one small cell. */
function gateNetlist(count: number): string {
  const cells = Array.from(
    { length: count },
    (_, i) => `wire n${i + 2}; NAND g${i}(.A(n${i}), .B(n${i + 1}), .Y(n${i + 2}));`,
  );
  const cell = "module NAND(input A, B, output Y); assign Y = ~(A & B); endmodule";
  return [
    cell,
    "module chain(input n0, n1, output y);",
    ...cells,
    `assign y = n${count + 1}; endmodule`,
  ].join("\n");
}

async function timed<T>(work: () => T | Promise<T>): Promise<[T, number]> {
  const start = performance.now();
  return [await work(), performance.now() - start];
}

function verilatorMs(args: readonly string[]): number | undefined {
  const start = performance.now();
  const { status } = spawnSync(
    "verilator",
    ["--lint-only", "--no-timing", "-Wno-fatal", "-DSYNTHESIS", ...args],
    { stdio: "ignore" },
  );
  return status === 0 ? performance.now() - start : undefined;
}

const folder = mkdtempSync(join(tmpdir(), "lateen-bench-"));
try {
  const made = join(folder, "design.v");
  if (positionals.length === 0)
    writeFileSync(
      made,
      values.gates ? gateNetlist(Number(values.gates)) : toVerilog(elaborate(computer).netlist),
    );
  const request = openDesignFiles(
    positionals.length > 0 ? positionals : [made],
    {},
  ).workspace.hdlRequest({ top: values.top });
  let edits = 0;
  /** Reads again after an edit to the files that `picks`. */
  const measure = async (
    label: string,
    runs: number,
    picks: (path: string) => boolean,
  ): Promise<{ netlist: Netlist; reading: number }> => {
    const results = [];
    for (let run = 0; run < runs; run++) {
      const files = Object.entries(request.files).map(([path, text]) => [
        path,
        picks(path) && /\.s?v$/.test(path) ? `${text}\n// ${edits++}` : text,
      ]);
      const [{ netlist }, reading] = await timed(() =>
        importHdl({ ...request, files: Object.fromEntries(files) }),
      );
      const [, compiling] = values.gates
        ? [0, 0]
        : await timed(() => new Simulator(netlist).step());
      results.push({ netlist, reading, whole: reading + compiling });
    }
    const median = at(
      results.sort((a, b) => a.whole - b.whole),
      runs >> 1,
    );
    console.log(
      `${label}: ${median.whole.toFixed(0)} ms, of which ${median.reading.toFixed(0)} to the netlist`,
    );
    return median;
  };
  const cold = await measure("Source to first cycle, cold", 1, () => true);
  const { module, definition } = at(cold.netlist.scopes, 0);
  console.log(`${module}: ${cold.netlist.cells.length} cells`);
  const warm = values.gates ? cold : await measure("Warm", WARM_RUNS, () => true);
  if (!values.gates)
    await measure(
      "After an edit to the top's file",
      WARM_RUNS,
      (path) => path === definition?.file,
    );
  if (!values["no-verilator"]) {
    const library = readSources({ ...request, ...request.options, synthesis: true });
    const peer = verilatorMs([
      ...includeFlags(library),
      "--top-module",
      module,
      ...filesForPeer(library, module),
    ]);
    console.log(
      `verilator --lint-only: ${peer === undefined ? "not installed, or it refused the design" : `${peer.toFixed(0)} ms, ${(peer / warm.reading).toFixed(1)} times Lateen's reading`}`,
    );
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
