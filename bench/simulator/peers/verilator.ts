import { runTool } from "../../../testing/tools";
import type { Engine, Subject } from "../subject";
import { cachedBuild, timedBuild, type Files } from "./cache";
import { mainProgram, parseResult } from "./native";

const FLAGS = "--cc --exe --build -j 0 -O3 --x-assign 0 --x-initial 0 --no-timing -Wno-fatal";
const MAKE_FLAGS = "OPT_FAST=-O3 OPT_GLOBAL=-O3";

/** With `traced`, it formats a VCD of all signals and throws it away, as Lateen's side does. */
export function verilator(subject: Subject, traced = false): Engine {
  const { files, args } = project(subject, traced);
  const folder = cachedBuild("verilator", files, (cwd) => runTool("verilator", args, cwd));
  return (cycles) => parseResult(cycles, runTool("obj_dir/Vtop", [String(cycles)], folder));
}

/** The wall time of a build from nothing, on all cores. It is never taken from the cache. */
export function verilatorBuildSeconds(subject: Subject): number {
  const { files, args } = project(subject, false);
  return timedBuild(files, (cwd) => runTool("verilator", args, cwd));
}

function project(subject: Subject, traced: boolean): { files: Files; args: string[] } {
  const main = mainProgram(subject, {
    preamble: `#include "Vtop.h"\n${traced ? '#include "verilated_vcd_c.h"' : ""}`,
    construct: traced
      ? 'Verilated::traceEverOn(true); static Vtop top; VerilatedVcdC vcd; top.trace(&vcd, 99); vcd.open("/dev/null");'
      : "static Vtop top;",
    setClock: (name, level) => `top.${name} = ${level};`,
    evaluate: traced ? "top.eval(); vcd.dump(now);" : "top.eval();",
    finish: traced ? "vcd.close();" : "",
    output: (name) => `top.${name}`,
  });
  const args = [
    ...FLAGS.split(" "),
    ...(traced ? traceFlags(subject) : []),
    ...(subject.verilatorFlags ?? []),
    ...["-MAKEFLAGS", MAKE_FLAGS, "--prefix", "Vtop", "--top-module", subject.top, "main.cpp"],
    ...Object.keys(subject.verilog),
  ];
  const files = { ...subject.verilog, ...subject.data, "main.cpp": main, args: args.join("\n") };
  return { files, args };
}

/** Unasked, Verilator leaves out names that start with `_`, which are most of a gate netlist's. */
function traceFlags({ netlist }: Subject): string[] {
  const hasUnderscores = netlist.nets.some(({ name }) => name?.startsWith("_"));
  return hasUnderscores ? ["--trace", "--trace-underscore"] : ["--trace"];
}
