import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { elaborate } from "@lateen/hdl-core";
import { Computer, describeStop, Host, lockstep, rv32im, type Program } from "@lateen/isa";
import type { Netlist } from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";

const RAM_BYTES = 0x1_0000;
const MOST_INSTRUCTIONS = 100_000;

/** The tests that riscv-tests' makefile has built in a folder, named like `rv32ui-p-add`. */
export function testsIn(folder: string, suite: string): { name: string; program: Program }[] {
  return readdirSync(folder)
    .filter((name) => name.startsWith(`${suite}-p-`) && !name.includes("."))
    .map((name) => ({ name, program: rv32im.load(readFileSync(join(folder, name))) }));
}

export function onSimulator(program: Program): void {
  const { exitCode, stop } = new Host(program).run({ limit: MOST_INSTRUCTIONS });
  if (exitCode !== 0)
    throw new Error(exitCode ? `its case ${exitCode} failed` : `it ${describeStop(stop)}`);
}

let netlist: Netlist | undefined;

/** The verdict is what the processor itself stores to `tohost`. One processor serves every test. */
export async function onProcessor(program: Program): Promise<void> {
  netlist ??= elaborate(Computer(program, { bytes: RAM_BYTES })).netlist;
  const image = program.words();
  let verdict: bigint | undefined;
  const simulator = new Simulator(netlist, { timeoutSeconds: 600 });
  await simulator.run(async (t) => {
    t.load(
      "ram.words",
      Array.from({ length: RAM_BYTES / 4 }, (_, row) => image[row] ?? 0n),
    );
    await lockstep(t, program, {
      instructions: MOST_INSTRUCTIONS,
      until(_, { mem_wmask, mem_addr, mem_wdata }) {
        if (mem_wmask && mem_addr === program.symbols.get("tohost")) verdict = mem_wdata;
        return verdict !== undefined;
      },
    });
  });
  if (verdict !== 1n)
    throw new Error(verdict ? `its case ${verdict >> 1n} failed` : "it never wrote to tohost");
}
