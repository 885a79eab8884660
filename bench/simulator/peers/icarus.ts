import { at } from "@lateen/netlist";
import { runTool } from "../../../testing/tools";
import type { Engine, Run, Subject } from "../subject";
import { cachedBuild } from "./cache";
import { parseResult } from "./native";

function testBench({ top, clocks, inputs, outputs }: Subject): string {
  const isClock = (name: string): boolean => clocks.some((clock) => clock.name === name);
  const connections = inputs.map((name) => `.${name}(${isClock(name) ? name : "'0"})`);
  return `\`timescale 1ns / 100ps
module lateen_bench;
  ${clocks.map(({ name, period }) => `reg ${name} = 0; always #${period / 2} ${name} = !${name};`).join("\n  ")}
  ${top} dut (${connections.join(", ")});
  reg [63:0] cycles;
  initial if ($value$plusargs("cycles=%d", cycles)) begin
    #(cycles * ${at(clocks, 0).period});
    #0.5 $display("\\nresult 0${" %h".repeat(outputs.length)}", ${outputs.map((name) => `dut.${name}`).join(", ")});
    $finish;
  end
endmodule
`;
}

export function icarus(subject: Subject): Engine {
  const files = { "lateen_bench.v": testBench(subject), ...subject.verilog };
  const folder = cachedBuild("icarus", { ...files, ...subject.data }, (cwd) => {
    runTool(
      "iverilog",
      ["-g2012", "-s", "lateen_bench", "-o", "model", ...Object.keys(files)],
      cwd,
    );
  });
  // Verilog has no clock of its own, so the shell gives the processor time, less that of loading.
  const timed = (cycles: number): Run => {
    const printed = runTool("bash", ["-c", `vvp -n model +cycles=${cycles} && times`], folder);
    const [, minutes, seconds] = /(\d+)m([\d.]+)s \S+\s*$/.exec(printed) ?? [];
    return { ...parseResult(cycles, printed), seconds: 60 * Number(minutes) + Number(seconds) };
  };
  const loading = timed(0).seconds;
  return (cycles) => {
    const run = timed(cycles);
    return { ...run, seconds: run.seconds - loading };
  };
}
