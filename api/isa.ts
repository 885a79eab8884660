// What `import ... from "lateen/isa"` gives: an instruction set's tools, from its description.
export {
  // Descriptions
  loadIsa,
  powerSubset,
  rv32im,
  toy,
  type Isa,
  type IsaFiles,
  // Programs
  type AssembleOptions,
  type DisassembleOptions,
  type ImageOptions,
  type ListingLine,
  type Program,
  // The simulator
  Host,
  describeStop,
  type Device,
  type HostOptions,
  type Machine,
  type MachineSnapshot,
  type MachineStop,
  type Outcome,
  type RunOptions,
  type Step,
  // Hardware
  Computer,
  Decoder,
  Processor,
  processorBus,
  type ComputerOptions,
  type ComputerPorts,
  type DecoderOptions,
  type DecoderPorts,
  type ProcessorBus,
  type ProcessorOptions,
  type ProcessorPorts,
  // Lockstep
  lockstep,
  type LockstepOptions,
  type LockstepResult,
} from "@lateen/isa";
