import { copyFileSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parseTrace, runTool, writeBench, type PeerJob, type Trace } from "./compare";

const BUILD =
  "--cc --exe --main --timing --output-split 0 -Wno-fatal -Wno-lint -Wno-style -Wno-BLKANDNBLK".split(
    " ",
  );
/** Two states, as Lateen has them. Verilator 5.006 can split a block wrongly. */
const MEANING = "--x-assign 0 --x-initial 0 -fno-split".split(" ");

/** Like `runIcarus`. `shared` is a folder in which Verilator's own objects are kept between runs. */
export function runVerilator(
  folder: string,
  job: PeerJob,
  shared: string,
): { trace: Trace; printed: string } {
  writeBench(folder, job);
  const objects = join(folder, "obj_dir");
  const copyRuntime = (from: string, to: string): void => {
    mkdirSync(to, { recursive: true });
    const names = existsSync(from)
      ? readdirSync(from).filter((name) => /^verilated.*\.o$/.test(name))
      : [];
    for (const name of names) copyFileSync(join(from, name), join(to, name));
  };
  const flags = [...BUILD, ...MEANING, ...(job.flags ?? [])];
  runTool(folder, "verilator", [
    ...flags,
    "-DSYNTHESIS",
    "--top-module",
    "lateen_bench",
    "bench.v",
    ...job.sources,
  ]);
  copyRuntime(shared, objects);
  // The run is short, so the time goes in compiling.
  runTool(objects, "make", [
    "-f",
    "Vlateen_bench.mk",
    "OPT_FAST=-O0",
    "OPT_GLOBAL=-O0",
    "VM_PARALLEL_BUILDS=0",
  ]);
  copyRuntime(objects, shared);
  return parseTrace(runTool(folder, join(objects, "Vlateen_bench"), []));
}
