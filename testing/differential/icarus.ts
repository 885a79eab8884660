import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { toRtlil, toVerilog, toYosysJson } from "@lateen/hdl-core";
import { at, topPorts, type Netlist } from "@lateen/netlist";
import type { RandomDesign } from "../generator/netlist";
import { runTool } from "../tools";
import type { Trace } from "./trace";

/** The paths of the tools, and a folder for their files. */
export interface Workbench {
  readonly iverilog: string;
  readonly vvp: string;
  readonly yosys: string;
  readonly folder: string;
}

/** Gives a design's modules names of their own, so that one run of a tool can take many designs. */
export function batched(netlist: Netlist, index: number): Netlist {
  const scopes = netlist.scopes.map((scope, id) => ({
    ...scope,
    module: id === 0 ? `top${index}` : `${scope.module}_of${index}`,
  }));
  return { ...netlist, scopes };
}

function bench({ netlist, steps, outputs }: RandomDesign, index: number): string {
  const ports = topPorts(netlist);
  const declarations = ports.map(({ direction, net }) => {
    const { width, init = 0n } = at(netlist.nets, net);
    const range = `[${width - 1}:0]`;
    if (direction === "output") return `wire ${range} p${net};`;
    const driver = `reg ${range} n${net} = ${width}'h${init.toString(16)};`;
    const strength = direction === "inout" ? "(weak0, weak1) " : "";
    return `${driver} wire ${range} p${net}; assign ${strength}p${net} = n${net};`;
  });
  const changes = steps.map((step) =>
    step
      .map(({ net, value }) => `n${net} = ${at(netlist.nets, net).width}'h${value.toString(16)};`)
      .join(" "),
  );
  return `module bench${index};
    ${declarations.join("\n")}
    top${index} dut(${ports.map(({ net }) => `p${net}`).join(", ")});
    task show; #1 $display("${index}${" %0h".repeat(outputs.length)}", ${outputs.map((net) => `p${net}`).join(", ")}); endtask
    initial begin show; ${changes.join(" show;\n")} show; end
  endmodule\n`;
}

function simulate(
  tools: Workbench,
  designs: readonly RandomDesign[],
  file: string,
  standard: string,
): Trace[] {
  writeFileSync(join(tools.folder, "benches.v"), designs.map(bench).join(""));
  runTool(tools.iverilog, [`-g${standard}`, "-o", "run.vvp", "benches.v", file], tools.folder);
  const traces = designs.map((): string[][] => []);
  for (const line of runTool(tools.vvp, ["-n", "run.vvp"], tools.folder).trimEnd().split("\n")) {
    const [index, ...row] = line.split(" ");
    traces[Number(index)]?.push(row);
  }
  return traces;
}

/** The exported Verilog under Icarus. SystemVerilog starts up differently, so it is a choice. */
export function verilogTraces(
  tools: Workbench,
  designs: readonly RandomDesign[],
  standard: "2005" | "2012" = "2005",
): Trace[] {
  const text = designs.map(({ netlist }, index) => toVerilog(batched(netlist, index)));
  writeFileSync(join(tools.folder, "designs.v"), text.join(""));
  return simulate(tools, designs, "designs.v", standard);
}

/** The exported RTLIL or JSON, read and checked by Yosys, written as its Verilog, and run under Icarus. */
export function yosysTraces(
  tools: Workbench,
  designs: readonly RandomDesign[],
  format: "rtlil" | "json",
): Trace[] {
  const write = format === "rtlil" ? toRtlil : toYosysJson;
  // Of the names that JSON gives to one register, write_verilog looks for `init` on only one.
  const tidy = format === "json" ? ["opt_clean"] : [];
  const script = designs.map(({ netlist }, index) => {
    writeFileSync(join(tools.folder, `${index}.${format}`), write(batched(netlist, index)));
    return `read_${format} ${index}.${format}`;
  });
  writeFileSync(
    join(tools.folder, "script.ys"),
    [
      ...script,
      "setattr -mod -unset top",
      "hierarchy -check",
      ...tidy,
      "write_verilog -noattr",
    ].join("\n"),
  );
  const verilog = runTool(tools.yosys, ["-q", "-s", "script.ys"], tools.folder);
  writeFileSync(join(tools.folder, "yosys.v"), withoutRaces(verilog));
  return simulate(tools, designs, "yosys.v", "2005");
}

/**
 * Yosys's Verilog takes a clock's first value for an edge, and lets a derived clock race with data.
 * That is a matter of its writer and not of the cells, so each block is made to wait for logic.
 */
function withoutRaces(verilog: string): string {
  return verilog.replace(
    /^ {2}always @\((?:pos|neg)edge [^,\n]*?(?:, (pos|neg)edge (.*))?\)(?= begin$|$)/gm,
    (head, edge, line) => {
      const isReset = line === undefined ? "" : ` || ${edge === "neg" ? "!" : ""}${line}`;
      return `${head} #0 if ($time > 0${isReset})`;
    },
  );
}
