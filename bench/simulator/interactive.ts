import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { at } from "@lateen/netlist";
import { Workspace, isScript, projectFiles } from "@lateen/session";
import { Simulator } from "@lateen/sim-wasm";
import * as lateen from "../../api/index";
import * as isa from "../../api/isa";

const EXAMPLE = join(import.meta.dirname, "../../examples/rv32i");
const EDITED = { file: "computer.ts", text: "reports.add(1)" };
const EDITS = 15;

export interface EditTimes {
  readonly first: number;
  /** The median of the later edits. */
  readonly warm: number;
}

/** Seconds from the processor's edited source to its first cycle. No two edits are the same. */
export async function editToFirstCycle(): Promise<EditTimes> {
  const sources = Object.fromEntries(
    readdirSync(EXAMPLE)
      .filter(isScript)
      .map((name) => [name, readFileSync(join(EXAMPLE, name), "utf8")]),
  );
  const original = sources[EDITED.file];
  if (!original?.includes(EDITED.text)) throw new Error(`${EDITED.file} has no ${EDITED.text}`);
  const times: number[] = [];
  for (let edit = 0; edit < EDITS; edit++) {
    const edited = original.replace(EDITED.text, `reports.add(${edit + 2})`);
    const start = performance.now();
    const files = projectFiles({ ...sources, [EDITED.file]: edited });
    const workspace = new Workspace({
      files,
      modules: { lateen: { exports: lateen }, "lateen/isa": { exports: isa } },
    });
    const simulator = new Simulator((await workspace.design({ file: EDITED.file })).netlist);
    simulator.step();
    simulator.get("cpu.pc");
    times.push((performance.now() - start) / 1000);
  }
  const later = times.slice(1).sort((a, b) => a - b);
  return { first: at(times, 0), warm: at(later, later.length >> 1) };
}

const Accumulator = lateen.component("accumulator", (m) => {
  const addend = m.input(16);
  const sum = m.output(32);
  const total = m.signal(32);
  m.sync(total, sum);
  m.comb(sum, total.add(addend));
  return { addend, sum };
});

const BENCH_CYCLES = 2_000_000;

/** Cycles a second for a test bench that sets an input, ticks and reads an output in each. */
export async function benchRate(now: () => number): Promise<number> {
  let best = 0;
  for (let repeat = 0; repeat < 3; repeat++) {
    const start = now();
    await new Simulator(Accumulator(), { maxCycles: Infinity }).run(async (t, dut) => {
      let total = 0;
      for (let cycle = 0; cycle < BENCH_CYCLES; cycle++) {
        const addend = cycle & 0xffff;
        t.set(dut.addend, addend);
        await t.tick();
        total = (total + addend) >>> 0;
        if (Number(t.get(dut.sum)) !== (total + addend) >>> 0) throw new Error("a sum is wrong");
      }
    });
    best = Math.max(best, BENCH_CYCLES / (now() - start));
  }
  return best;
}
