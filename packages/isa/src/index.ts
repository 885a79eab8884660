export {
  BUILT_IN,
  Isa,
  isAssemblyPath,
  isDescriptionPath,
  loadIsa,
  powerSubset,
  rv32im,
  toy,
  type IsaFiles,
} from "./isa";
export type { AssembleOptions } from "./assembler/assemble";
export { disassemblerOf, type DisassembleOptions } from "./assembler/disassemble";
export { hexOf, type ByteOrder, type Description } from "./description/model";
export {
  Program,
  type ImageOptions,
  type ListingLine,
  type ProgramParts,
  type Segment,
} from "./program/program";
export { SHIPPED } from "./shipped/shipped";

// The simulator
export { Host, type HostOptions, type Outcome } from "./simulator/host";
export { Machine, type MachineSnapshot, type RunOptions } from "./simulator/machine";
export type { Device, Memory } from "./simulator/memory";
export {
  describeStop,
  type MachineStop,
  type MemoryAccess,
  type Step,
  type Trap,
} from "./simulator/records";

// Going through a run, either way
export { MOST_RECORDED, Recording } from "./debug/recording";
export { Timeline } from "./debug/timeline";

// Hardware
export { Computer, type ComputerOptions, type ComputerPorts } from "./hardware/computer";
export { Decoder, type DecoderOptions, type DecoderPorts } from "./hardware/decoder";
export { unbuildable } from "./hardware/plan";
export { Processor, type ProcessorOptions, type ProcessorPorts } from "./hardware/processor";
export { processorBus, type ProcessorBus } from "./hardware/units";

// Lockstep
export { lockstep, type LockstepOptions, type LockstepResult } from "./lockstep/bench";
export {
  Checker,
  describeDifference,
  type CheckerOptions,
  type Comparison,
  type Difference,
} from "./lockstep/checker";
export { findRetirementPorts, type Retirement, type RetirementPort } from "./lockstep/port";
export type { AddressRange } from "./lockstep/reference-memory";
