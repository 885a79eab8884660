// The netlist
export type * from "./netlist/types";
export { MAX_WIDTH, bitLength, ones, toBits, toNumber } from "./netlist/bits";
export { NetlistBuilder, type Driver } from "./netlist/builder";
export {
  DesignError,
  designError,
  formatDiagnostic,
  formatLocation,
  type Diagnostic,
  type RelatedPlace,
} from "./netlist/diagnostic";
export {
  cellInputs,
  cellOutputs,
  cellTrigger,
  connectivity,
  driverOf,
  sourceNet,
  type Connectivity,
} from "./netlist/graph";
export { at } from "./netlist/lookup";
export {
  cellName,
  findMemory,
  findNet,
  memoryPath,
  netName,
  netPath,
  scopePath,
  topPorts,
} from "./netlist/paths";
export { validateNetlist } from "./netlist/validate";

// The language

// Exports
