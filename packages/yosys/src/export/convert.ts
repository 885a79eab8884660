import { networkFromBlif, writeBblif } from "@lateen/bblif";
import { toRtlil, type ExportOptions } from "@lateen/hdl-core";
import {
  at,
  cellOutputs,
  cellTrigger,
  designError,
  driverOf,
  memoryPath,
  netPath,
  sourceNet,
  withSplitPads,
  type Cell,
  type InstanceCell,
  type Netlist,
} from "@lateen/netlist";
import { runYosysOrThrow, type RunListeners } from "../run/runner";
import { blackBoxDeclarations } from "./black-boxes";
import { seeingInnerClocks, withDelayedClocks } from "./inner-clocks";

export type YosysFormat = "cxxrtl" | "blif" | "bblif" | "smt2" | "btor" | "aiger" | "aiger-ascii";

/** Nothing here may choose a value for an uninitialised register, as `opt` would. */
const TIDY = ["opt_expr -keepdc", "opt_merge", "opt_clean"];
const GATES = ["memory_map", "techmap", ...TIDY];

const isFree = (driver: Cell | undefined): boolean => !driver || driver.kind === "anyValue";

/** Whether one step of a solver can stand for one cycle of the only clock. */
function hasOneClock(netlist: Netlist): boolean {
  const triggers = netlist.cells.flatMap((cell) => cellTrigger(cell) ?? []);
  const edges = new Set(triggers.map(({ clock, edge }) => `${edge} ${sourceNet(netlist, clock)}`));
  // A gated clock does not tick in every step.
  const areInputs = triggers.every(({ clock }) =>
    isFree(driverOf(netlist, sourceNet(netlist, clock))),
  );
  return edges.size <= 1 && areInputs && !netlist.cells.some((cell) => cell.kind === "latch");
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
    case "bblif":
      // With their asynchronous pins as logic, all flip-flops and latches can be cut alike.
      return [
        "delete t:$print t:$check",
        "flatten",
        ...GATES,
        "async2sync",
        "techmap",
        "dffunmap",
        "write_blif",
      ];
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

export interface ConvertOptions extends ExportOptions {
  /** For binary BLIF: each register becomes an input for its value and an output for its next. */
  readonly cutRegisters?: boolean | undefined;
}

/** Binary BLIF has only logic. ABC would cut the rest without a word. */
function requireCombinational(netlist: Netlist, { cutRegisters }: ConvertOptions): void {
  const free = netlist.cells.find(({ kind }) => kind === "anyValue" || kind === "anyConstant");
  if (free) {
    const message = "binary BLIF cannot hold a value that a proof chooses";
    throw designError({ code: "unmappable", message, src: free.src, fix: "Make it an input." });
  }
  const held = netlist.cells.find(({ kind }) =>
    ["register", "latch", "memoryWrite"].includes(kind),
  );
  if (!held || cutRegisters) return;
  const what =
    "memory" in held
      ? `the memory ${memoryPath(netlist, held.memory)}`
      : `the ${held.kind} ${netPath(netlist, at(cellOutputs(held), 0))}`;
  throw designError({
    code: "sequential",
    message: `binary BLIF holds only combinational logic, and this design has ${what}`,
    src: held.src,
    fix: "Export text BLIF, or cut the design at its registers: --cut-registers, or the Export panel's options.",
  });
}

const BINARY_FILE = "design.aig";

/** The design in a format that Yosys writes: text, or bytes for binary AIGER and BLIF. */
export async function convertNetlist(
  netlist: Netlist,
  format: YosysFormat,
  options: ConvertOptions = {},
  listeners: RunListeners = {},
): Promise<string | Uint8Array> {
  const boxes = netlist.cells.filter((cell): cell is InstanceCell => cell.kind === "instance");
  if (boxes.length > 0 && format !== "cxxrtl" && format !== "blif") {
    const { module, src } = at(boxes, 0);
    const message = `${module} is a black box, which this format cannot describe`;
    throw designError({ code: "black-box", message, src, fix: "Add its Verilog to the project." });
  }
  if (format === "bblif") requireCombinational(netlist, options);
  const split = withSplitPads(netlist);
  const design = format === "cxxrtl" ? withDelayedClocks(split) : split;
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
  if (format === "cxxrtl") return seeingInnerClocks(result.output);
  if (format === "bblif") return writeBblif(networkFromBlif(result.output));
  return result.files[BINARY_FILE] ?? result.output;
}
