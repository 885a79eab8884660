// The language
export {
  bundle,
  flipped,
  input,
  output,
  repeated,
  type Interface,
  type SignalsOf,
} from "./language/bundle";
export type { NameOptions } from "./language/body";
export type { IfChain, SwitchChain } from "./language/control";
export { component, isDesign, type Design, type PortsOf } from "./language/design";
export type { DomainOptions } from "./language/domains";
export {
  bin,
  char,
  dec,
  format,
  hex,
  now,
  oct,
  text,
  type Message,
  type MessageLike,
} from "./language/format";
export type { Fsm, FsmOptions } from "./language/fsm";
export {
  allOf,
  anyOf,
  cat,
  choose,
  constant,
  decode,
  encode,
  mux,
  pick,
  type Choice,
} from "./language/functions";
export type { AddOptions, InstanceOptions, PerDomain } from "./language/instances";
export {
  Memory,
  readPort,
  writePort,
  type MemoryOptions,
  type ReadOptions,
  type ReadPort,
  type WriteOptions,
  type WritePort,
} from "./language/memory";
export type { Module, SignalOptions } from "./language/module";
export type { CheckOptions, PrintOptions } from "./language/observers";
export type { PatternLike } from "./language/patterns";
export type { Pin, PinOptions } from "./language/pin";
export {
  Shape,
  array,
  enumeration,
  range,
  shapeOf,
  signed,
  struct,
  union,
  unsigned,
  type ShapeLike,
  type ValueOf,
} from "./language/shape";
export {
  Value,
  isData,
  type Data,
  type EnumValue,
  type Signal,
  type ValueLike,
} from "./language/value";
export type { ArrayValue, Assignable, Constant, Plain, Struct } from "./language/views";
export { elaborate, type Elaboration } from "./elaborate/elaborate";
export type { NetPiece } from "./elaborate/elaborate";
export {
  awaiterLocation,
  callerLocation,
  registerSource,
  setLocationMapper,
  type LocationMapper,
} from "./source/site";
export { noteTestedSignal, watchingConditions } from "./language/conditions";
export type { TestedSignal } from "./source/truthiness";

// Exports
export type { ExportOptions, VerilogExportOptions } from "./export/options";
export { verilogIdentifier } from "./export/verilog/syntax";
export { toVerilog } from "./export/verilog/verilog";
export { toYosysJson } from "./export/yosys/json";
export { toRtlil } from "./export/yosys/rtlil";
export { designToRtlil, designToVerilog, designToYosysJson } from "./elaborate/exports";
