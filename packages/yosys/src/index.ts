// Running Yosys
export { loadYosys, type LoadListener } from "./run/load";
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
export { linkInstances, type ModuleResolver } from "./link/link";

// Verilog and other sources
export { importHdl, listModules, type ModuleSummary } from "./verilog/import-hdl";
export type { HdlOptions, HdlRequest, HdlSources } from "./verilog/request";

// The console
export {
  runConsoleLine,
  type ConsoleRequest,
  type ConsoleResult,
  type ConsoleState,
} from "./console/console";

// Formats that Yosys writes
export { convertNetlist, type YosysFormat } from "./export/convert";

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

// Proofs
export { prove } from "./formal/prove";
export type * from "./formal/types";
export {
  STEPPING_MEANS,
  describeEngines,
  describeProof,
  describeProperty,
  stepName,
} from "./formal/wording";
export { formatValue, tabulate, type ValueColumn, type ValueTable } from "./formal/table";
export { buildMiter, type Miter } from "./formal/miter";
export {
  describeEquivalence,
  proveEquivalent,
  type Difference,
  type EquivalenceOptions,
  type EquivalenceResult,
} from "./formal/equivalence";
export {
  MOST_TRUTH_TABLE_BITS,
  emptyTruthTable,
  findInputs,
  inputBits,
  truthTable,
  type InputQuery,
  type InputSearch,
  type TruthTable,
} from "./formal/combinational";
export { listSbyTasks, type SbyTasks } from "./formal/sby/tasks";
export { readSbyConfig, type SbyConfig, type SbyOutcome } from "./formal/sby/config";
export { buildSbyDesign, type SbyFiles } from "./formal/sby/design";
export { runSby, type SbyResult } from "./formal/sby/run";
export { differenceBench, propertyBench, scriptedBench } from "./formal/bench-plan";
export { listProperties } from "./formal/ledger";
