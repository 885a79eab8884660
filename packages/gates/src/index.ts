export { illustrativeLiberty, illustrativeLibrary, libraryTitle } from "./liberty/illustrative";
export type { CheckKind, Library, LibraryCell } from "./liberty/library";
export { mergeLibraries } from "./liberty/merge";
export { asLiteral, type Logic } from "./liberty/logic";
export { MOST_LIBERTY_BYTES, readTextFile } from "./text-file";
export { readLiberty, readLibertyFile } from "./liberty/read";
export { addGateBehaviour } from "./netlist/behaviour";
export { drawableNetlist } from "./netlist/drawing";
export { HIGH, LOW, WireSet, forEachPin, withoutUnusedGates } from "./netlist/gates";
export type { Gate, GateModule, GateNetlist, GatePort, MemoryMacro } from "./netlist/gates";
export { readGateVerilog } from "./netlist/read-verilog";
export { withTieCells } from "./netlist/ties";
export { moduleUsage, type CellUsage, type ModuleUsage } from "./netlist/usage";
export { nameInVerilog, wireNamesInVerilog, writeGateVerilog } from "./netlist/write-verilog";
export {
  FALL,
  RISE,
  TRANSITIONS,
  opposite,
  type Arc,
  type LibraryPin,
  type PulseCheck,
  type Thresholds,
  type Transition,
  type WireLoad,
} from "./liberty/library";
export { placeAt } from "./liberty/syntax";
export { lookUp, type Table } from "./liberty/table";
export { evaluateLogic, namesIn, senseOf, truthTable, type Sense } from "./liberty/logic";
export { portBitNames } from "./netlist/gates";
