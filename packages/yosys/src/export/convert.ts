import { toRtlil, type ExportOptions } from "@lateen/hdl-core";
import {
  at,
  cellTrigger,
  designError,
  sourceNet,
  withSplitPads,
  type InstanceCell,
  type Netlist,
} from "@lateen/netlist";
import { runYosysOrThrow, type RunListeners } from "../run/runner";
import { blackBoxDeclarations } from "./black-boxes";

export type YosysFormat = "cxxrtl" | "blif" | "smt2" | "btor" | "aiger" | "aiger-ascii";

/** Nothing here may choose a value for an uninitialised register, as `opt` would. */
const TIDY = ["opt_expr -keepdc", "opt_merge", "opt_clean"];
const GATES = ["memory_map", "techmap", ...TIDY];

/** Whether one step of a solver can stand for one cycle of the only clock. */
function hasOneClock(netlist: Netlist): boolean {
  const triggers = netlist.cells.flatMap((cell) => cellTrigger(cell) ?? []);
  const edges = new Set(triggers.map(({ clock, edge }) => `${edge} ${sourceNet(netlist, clock)}`));
  return edges.size <= 1 && !netlist.cells.some((cell) => cell.kind === "latch");
}

/** Leaves plain flip-flops and properties: all that the formats for solvers can say. */
function transitionSystem(netlist: Netlist): string[] {
  return [
    "delete t:$print",
    "flatten",
    "memory_collect",
    ...(hasOneClock(netlist) ? ["async2sync"] : ["memory_map", "clk2fflogic"]),
    "chformal -lower",
    "dffunmap",
    ...TIDY,
    "setundef -zero",
  ];
}

function commands(format: YosysFormat, netlist: Netlist, options: ExportOptions): string[] {
  const hasAssertions =
    options.checks !== false &&
    netlist.cells.some((cell) => cell.kind === "check" && cell.flavor === "assert");
  switch (format) {
    case "cxxrtl":
      // The writer leaves out black boxes unless they are selected.
      return ["select =*", "write_cxxrtl"];
    case "blif":
      return ["delete t:$print t:$check", "flatten", ...GATES, "dffunmap", "write_blif"];
    case "smt2":
      return [...transitionSystem(netlist), "write_smt2 -wires"];
    case "btor":
      return [...transitionSystem(netlist), "chformal -cover -remove", "write_btor"];
    default:
      return [
        ...transitionSystem(netlist),
        "chformal -cover -remove",
        // Model checkers take every output for a property that must stay low.
        ...(hasAssertions ? ["delete -output"] : []),
        ...GATES,
        "dffunmap",
        "setundef -zero",
        "aigmap",
        "opt_clean",
        `write_aiger -zinit -symbols ${format === "aiger" ? BINARY_FILE : "-ascii"}`,
      ];
  }
}

const BINARY_FILE = "design.aig";

/** The design in a format that Yosys writes: text, or bytes for binary AIGER. */
export async function convertNetlist(
  netlist: Netlist,
  format: YosysFormat,
  options: ExportOptions = {},
  listeners: RunListeners = {},
): Promise<string | Uint8Array> {
  const boxes = netlist.cells.filter((cell): cell is InstanceCell => cell.kind === "instance");
  if (boxes.length > 0 && format !== "cxxrtl" && format !== "blif") {
    const { module, src } = at(boxes, 0);
    const message = `${module} is a black box, which this format cannot describe`;
    throw designError({ code: "black-box", message, src, fix: "Add its Verilog to the project." });
  }
  const design = withSplitPads(netlist);
  const result = await runYosysOrThrow({
    files: { "design.il": toRtlil(design, options), "boxes.il": blackBoxDeclarations(design) },
    script: [
      "read_rtlil design.il boxes.il",
      "hierarchy -auto-top",
      ...commands(format, design, options),
    ],
    quiet: true,
    ...listeners,
  });
  return result.files[BINARY_FILE] ?? result.output;
}
