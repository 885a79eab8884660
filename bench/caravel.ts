// The Caravel harness with the counter example inside, beside Verilator on the same netlist.
// Usage: npm run bench:caravel -- [CYCLES]
import { writeFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Caravel, GPIO_MODE_USER_STD_OUTPUT, firmware } from "@lateen/caravel-model";
import { toVerilog } from "@lateen/hdl-core";
import { Simulator } from "@lateen/sim-wasm";
import { Counter } from "../examples/caravel-counter/counter";
import { findTool, runTool } from "../testing/tools";

const CYCLES = Number(process.argv[2] ?? 5_000_000);
const WARM_UP = 500_000;

/** Processor time, which other work on the machine disturbs less than it does the clock. */
async function seconds(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

const driver = `#include "Vcaravel.h"
#include <cstdio>
#include <ctime>
int main() {
  Vcaravel chip;
  chip.power = chip.resetb = chip.vccd1 = chip.vccd2 = chip.vdda1 = chip.vdda2 = 1;
  auto run = [&](long cycles) { while (cycles--) { chip.clk = 0; chip.eval(); chip.clk = 1; chip.eval(); } };
  run(${WARM_UP});
  clock_t start = clock();
  run(${CYCLES});
  printf("%f %d\\n", double(clock() - start) / CLOCKS_PER_SEC, int(chip.pads >> 8 & 255));
}
`;

function inVerilator(tool: string, verilog: string): { seconds: number; pads: number } {
  const folder = mkdtempSync(join(tmpdir(), "lateen-"));
  try {
    writeFileSync(join(folder, "caravel.v"), verilog);
    writeFileSync(join(folder, "main.cpp"), driver);
    const flags = [
      "--cc",
      "--exe",
      "--build",
      "-O3",
      "-Wno-fatal",
      "--no-timing",
      "-MAKEFLAGS",
      "OPT_FAST=-O2",
    ];
    runTool(tool, [...flags, "--top-module", "caravel", "caravel.v", "main.cpp"], folder);
    const [time = NaN, pads = NaN] = runTool(join(folder, "obj_dir/Vcaravel"), [])
      .split(" ")
      .map(Number);
    return { seconds: time, pads };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const rate = (time: number): string => `${(CYCLES / time / 1e6).toFixed(2)} million cycles/s`;
const outputs = Object.fromEntries(
  Array.from({ length: 8 }, (_, bit) => [8 + bit, GPIO_MODE_USER_STD_OUTPUT]),
);

const simulator = new Simulator(Caravel(Counter(), { userDefines: outputs }));
simulator.step(WARM_UP);
const own = await seconds(() => simulator.step(CYCLES));
const pads = Number(simulator.get(simulator.dut.pads.slice(8, 16)));
console.log(`Lateen, counting on the pads: ${rate(own)}`);

const TRANSFERS = 200;
const before = simulator.cycles;
const busy = await seconds(() =>
  simulator.run(async (t) => {
    for (let count = 0; count < TRANSFERS; count++) await firmware(t).configure(outputs);
  }),
);
console.log(
  `Lateen, with a bench that transfers without pause: ${rate((busy * CYCLES) / (simulator.cycles - before))}`,
);

const verilator = findTool("verilator");
if (verilator && !process.argv.includes("--alone")) {
  const peer = inVerilator(verilator, toVerilog(simulator.netlist, { simulationGuards: false }));
  if (peer.pads !== pads)
    throw new Error(`Verilator ends with ${peer.pads} on the pads, and Lateen with ${pads}`);
  console.log(`Verilator, counting on the pads: ${rate(peer.seconds)}`);
  console.log(`Lateen has ${(peer.seconds / own).toFixed(2)} times Verilator's speed`);
}
