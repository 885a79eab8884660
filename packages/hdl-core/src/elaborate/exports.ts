import type { Netlist } from "@lateen/netlist";
import type { ExportOptions, VerilogExportOptions } from "../export/options";
import { toVerilog } from "../export/verilog/verilog";
import { toYosysJson } from "../export/yosys/json";
import { toRtlil } from "../export/yosys/rtlil";
import { isDesign, type Design } from "../language/design";
import { elaborate } from "./elaborate";

function netlistOf(source: Design | Netlist): Netlist {
  return isDesign(source) ? elaborate(source).netlist : source;
}

/** A design as Verilog-2005, with its hierarchy and names. */
export function designToVerilog(design: Design | Netlist, options?: VerilogExportOptions): string {
  return toVerilog(netlistOf(design), options);
}

/** A design as Yosys's RTLIL. */
export function designToRtlil(design: Design | Netlist, options?: ExportOptions): string {
  return toRtlil(netlistOf(design), options);
}

/** A design as Yosys's JSON. */
export function designToYosysJson(design: Design | Netlist, options?: ExportOptions): string {
  return toYosysJson(netlistOf(design), options);
}
