import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { TestContext } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../../testing/tools";

export function workbench(context: TestContext) {
  return {
    iverilog: requireTool(context, "iverilog"),
    vvp: requireTool(context, "vvp"),
    yosys: requireTool(context, "yosys"),
    folder: scratchFolder(),
  };
}

function saved(text: string): string {
  const path = join(scratchFolder(), "design.v");
  writeFileSync(path, text);
  return path;
}

/** What Verilator has to say about the text, which should be nothing. */
export function lint(context: TestContext, verilog: string, ...flags: string[]): string {
  const args = ["--lint-only", ...flags, saved(verilog)];
  const { stdout, stderr, status } = spawnSync(requireTool(context, "verilator"), args, {
    encoding: "utf8",
  });
  return stdout + stderr + (status === 0 ? "" : `status ${status}`);
}

/** What the text, which includes a bench, prints under Icarus. */
export function icarus(context: TestContext, verilog: string, standard = "2005"): string {
  const path = saved(verilog);
  runTool(requireTool(context, "iverilog"), [`-g${standard}`, "-o", `${path}.vvp`, path]);
  return spawnSync(requireTool(context, "vvp"), ["-n", `${path}.vvp`], { encoding: "utf8" }).stdout;
}

/** The log of a Yosys script that is run on the text. */
export function yosys(context: TestContext, verilog: string, script: string, flags = ""): string {
  return runTool(requireTool(context, "yosys"), [
    "-p",
    `read_verilog ${flags} ${saved(verilog)}; ${script}`,
  ]);
}
