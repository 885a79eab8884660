// Running Yosys
export { loadYosys, type LoadListener } from "./run/load";
export { yosysText } from "./run/log";
export { quoteName, quotePath } from "./run/quote";
export {
  runYosys,
  runYosysOrThrow,
  type RunListeners,
  type YosysFiles,
  type YosysJob,
  type YosysResult,
} from "./run/runner";

// Yosys's designs as netlists
export { importYosysJson, type ImportOptions, type Imported } from "./import/import";
export type { JsonDesign } from "./import/json";

// Verilog and other sources
export { importHdl, listModules, type ModuleSummary } from "./sources/import-hdl";
export type { HdlOptions, HdlRequest, HdlSources } from "./sources/request";

// The console
export {
  runConsoleLine,
  type ConsoleRequest,
  type ConsoleResult,
  type ConsoleState,
} from "./console/console";

// Formats that Yosys writes
export { toCxxrtl, type CxxrtlOptions } from "./export/cxxrtl";
export { convertNetlist, type ConvertOptions, type YosysFormat } from "./export/convert";

// Synthesis
export { FPGA_FAMILIES, deviceFits, type DeviceFit, type FpgaFamily } from "./synthesis/fpga";
export { designOnGates, gatesAsDesign } from "./synthesis/simulate";
export { gateSubstitute } from "./synthesis/substitute";
export { synthesise } from "./synthesis/synthesise";
export type {
  Synthesis,
  SynthesisListeners,
  SynthesisOptions,
  SynthesisTarget,
} from "./synthesis/synthesise";

export { sourceOf, textParameter, type JsonCell } from "./import/json";
