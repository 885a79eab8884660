import { runTool } from "../../../testing/tools";
import type { Engine, Subject } from "../subject";
import { cachedBuild } from "./cache";
import { mainProgram, parseResult } from "./native";

const FLAGS = "--cc --exe --build -j 0 -O3 --x-assign 0 --x-initial 0 --no-timing -Wno-fatal";
const MAKE_FLAGS = "OPT_FAST=-O3 OPT_GLOBAL=-O3";

/** With `traced`, it formats a VCD of all signals and throws it away, as Lateen's side does. */
export function verilator(
  subject: Subject,
  traced = false,
): { engine: Engine; buildSeconds: number } {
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
    ...(traced ? ["--trace"] : []),
    ...["-MAKEFLAGS", MAKE_FLAGS, "--prefix", "Vtop", "--top-module", subject.top, "main.cpp"],
    ...Object.keys(subject.verilog),
  ];
  const files = { ...subject.verilog, ...subject.data, "main.cpp": main, args: args.join("\n") };
  const { folder, seconds } = cachedBuild("verilator", files, (cwd) =>
    runTool("verilator", args, cwd),
  );
  return {
    engine: (cycles) => parseResult(cycles, runTool("obj_dir/Vtop", [String(cycles)], folder)),
    buildSeconds: seconds,
  };
}
