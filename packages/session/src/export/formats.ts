import { toRtlil, toVerilog, toYosysJson, type VerilogExportOptions } from "@lateen/hdl-core";
import type { Netlist } from "@lateen/netlist";
import { extensionOf } from "@lateen/text";
import type { ConvertOptions, RunListeners, YosysFormat } from "@lateen/yosys";

/** The choices of all formats together. A format ignores those that it does not list. */
export type ExportChoices = VerilogExportOptions & ConvertOptions;

export type ExportSwitch = Exclude<keyof ExportChoices, "name">;

export interface ExportFormat {
  /** For `--type`, and stored in projects, so it never changes. */
  readonly id: string;
  readonly title: string;
  /** One sentence on what it is for. */
  readonly description: string;
  /** Lower case, without the dot. The first is given to new files. */
  readonly extensions: readonly [string, ...string[]];
  /** The switches that it heeds, with their defaults. */
  readonly switches: Readonly<Partial<Record<ExportSwitch, boolean>>>;
  /** Text, or bytes for a binary format. Throws `DesignError` if the format cannot hold the design. */
  write(
    netlist: Netlist,
    choices: ExportChoices,
    listeners?: RunListeners,
  ): string | Uint8Array | Promise<string | Uint8Array>;
}

function throughYosys(format: YosysFormat): ExportFormat["write"] {
  return async (netlist, choices, listeners) =>
    (await import("@lateen/yosys")).convertNetlist(netlist, format, choices, listeners);
}

/** What `lateen generate` and the Export panel offer. The first is the default. */
export const EXPORT_FORMATS: readonly [ExportFormat, ...ExportFormat[]] = [
  {
    id: "verilog",
    title: "Verilog",
    description: "Verilog-2005, for any simulator, FPGA tool or ASIC flow.",
    extensions: ["v", "sv"],
    switches: { sourceLocations: false, checks: true, simulationGuards: true },
    write: toVerilog,
  },
  {
    id: "rtlil",
    title: "RTLIL",
    description: "Yosys's own format, for read_rtlil.",
    extensions: ["il", "rtlil"],
    switches: { sourceLocations: true, checks: true },
    write: toRtlil,
  },
  {
    id: "json",
    title: "Yosys JSON",
    description: "A netlist for Yosys's read_json and for your own scripts.",
    extensions: ["json"],
    switches: { sourceLocations: true, checks: true },
    write: toYosysJson,
  },
  {
    id: "cxxrtl",
    title: "CXXRTL",
    description: "A C++ model, with a class to fill in for each black box.",
    extensions: ["cc", "cpp", "cxx"],
    switches: { checks: true },
    write: throughYosys("cxxrtl"),
  },
  {
    id: "blif",
    title: "BLIF",
    description: "Flat gates and flip-flops, for ABC and VTR.",
    extensions: ["blif"],
    switches: {},
    write: throughYosys("blif"),
  },
  {
    id: "bblif",
    title: "Binary BLIF",
    description: "Flat combinational logic for ABC. Ports keep their order, but not their names.",
    extensions: ["bblif"],
    switches: { cutRegisters: false },
    write: throughYosys("bblif"),
  },
  {
    id: "smt2",
    title: "SMT2",
    description: "An SMT-LIB transition system, for yosys-smtbmc.",
    extensions: ["smt2"],
    switches: { checks: true },
    write: throughYosys("smt2"),
  },
  {
    id: "btor",
    title: "BTOR",
    description: "A BTOR2 model, for word-level model checkers.",
    extensions: ["btor", "btor2"],
    switches: { checks: true },
    write: throughYosys("btor"),
  },
  {
    id: "aiger",
    title: "AIGER",
    description: "A binary and-inverter graph, for bit-level model checkers.",
    extensions: ["aig"],
    switches: { checks: true },
    write: throughYosys("aiger"),
  },
  {
    id: "aiger-ascii",
    title: "AIGER (ASCII)",
    description: "An and-inverter graph as text.",
    extensions: ["aag"],
    switches: { checks: true },
    write: throughYosys("aiger-ascii"),
  },
];

/** The format with this id, or else with this extension. */
export function findExportFormat(idOrExtension: string): ExportFormat | undefined {
  const wanted = idOrExtension.toLowerCase();
  return (
    EXPORT_FORMATS.find(({ id }) => id === wanted) ??
    EXPORT_FORMATS.find(({ extensions }) => extensions.includes(wanted))
  );
}

/** The format that a file's extension asks for. */
export function exportFormatOf(path: string): ExportFormat | undefined {
  return EXPORT_FORMATS.find(({ extensions }) => extensions.includes(extensionOf(path)));
}
