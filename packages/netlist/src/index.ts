// The data
export type * from "./types";
export * from "./attributes";
export { MAX_WIDTH, bitLength, ones, toBits, toNumber } from "./bits";
export { clipDecimal, floatToNumber, formatFloat, numberToFloat, parseFloatBits } from "./floats";
export { at } from "./lookup";

// Making and changing netlists
export { NetlistBuilder, type Driver } from "./builder";
export { linkInstances, type ModuleResolver } from "./link";
export { dataPort, enablePort, withSplitPads } from "./pads";

// Reading them
export { cellInputs, cellOutputs, cellTrigger, renumberCell, type Renumbering } from "./cell-table";
export {
  connectivity,
  driverOf,
  followWires,
  isPlainWire,
  sourceNet,
  type Connectivity,
} from "./graph";
export {
  cellName,
  findMemory,
  findNet,
  memoryPath,
  netName,
  netPath,
  scopePath,
  topPorts,
} from "./paths";
export { detectDomains } from "./domains";
export { itemAtPlace, type ItemAtPlace } from "./places";
export { presetState, writtenMemories } from "./power-up";
export { printCell, printNetlist, type PrintNetlistOptions } from "./print";

// Checking them
export { checkNetlist } from "./checks/check-netlist";
export { stronglyConnected } from "./checks/components";
export { netlistFault } from "./schema";
export { validateNetlist } from "./validate";

// Problems
export {
  DesignError,
  designError,
  formatDiagnostic,
  formatLocation,
  inSituation,
  problemCatalogue,
  type Diagnostic,
  type DiagnosticArgs,
  type RelatedPlace,
  type Wording,
} from "./diagnostic";
