// Streams
export { type AsyncFifoPorts, AsyncFifo } from "./streams/async-fifo";
export { type FifoOptions, type FifoPorts, Fifo } from "./streams/fifo";
export {
  type FanOutPorts,
  Fork,
  Split,
  type JoinPorts,
  Join,
  type MergePorts,
  Merge,
} from "./streams/routing";
export {
  type Stream,
  type Flow,
  stream,
  flow,
  transfers,
  type Pipe,
  type Control,
  pipePorts,
} from "./streams/stream";

// Pipelines
export type { Balancing } from "./pipelines/balancing";
export type { DepthOptions } from "./pipelines/datapath";
export {
  type Named,
  type Carried,
  type PipelineOptions,
  type PipelineStageOptions,
  type Pipeline,
  pipeline,
} from "./pipelines/builder";
export {
  type Masked,
  masked,
  type CancellableOptions,
  type CancelLines,
  Cancellable,
  CancellableFlow,
} from "./pipelines/cancellable";
export { Chain } from "./pipelines/chain";
export { PipelineController, PipelineRegisters } from "./pipelines/controller";
export {
  SimpleHandshake,
  Unbuffered,
  BufferedHandshake,
  BypassBuffer,
  StreamRegister,
  FifoControl,
} from "./pipelines/controls";
export {
  type Handshake,
  type Stage,
  type StageDefinition,
  stage,
  passThrough,
  chainStages,
  applyStage,
} from "./pipelines/stage";

// Floating point
export {
  FloatAdd,
  FloatCompare,
  FloatConvert,
  FloatDivide,
  FloatMultiply,
  FloatMultiplyAdd,
  FloatSquareRoot,
  FloatSubtract,
  FloatToInteger,
  IntegerToFloat,
  type FloatOperands,
  type FloatResult,
} from "./float/components";
export {
  FloatFlags,
  FloatFormat,
  FloatOrder,
  Rounding,
  bfloat16,
  float16,
  float32,
  float64,
  floatFormat,
} from "./float/format";
export {
  VectorCross,
  VectorDistance,
  VectorDot,
  VectorLength,
  VectorLerp,
  VectorSlerp,
  type LerpOptions,
  type VectorOperands,
  type VectorSize,
} from "./vector/components";

// Basics
export { RoundRobinArbiter } from "./basics/arbiter";
export { type CrcAlgorithm, CRC, crcStep, Crc } from "./basics/crc";
export {
  lowestBit,
  fromOneHot,
  toOneHot,
  priorityEncode,
  toGray,
  fromGray,
} from "./basics/encoders";
export { type LfsrOptions, Lfsr } from "./basics/lfsr";
export {
  type SynchroniserOptions,
  Synchroniser,
  PulseSynchroniser,
  ResetSynchroniser,
} from "./basics/synchronisers";
export { UartTransmitter, UartReceiver } from "./basics/uart";

// Wishbone and control registers
export { findRegisterMaps, type PlacedRegisterMap } from "./buses/find-registers";
export {
  ACCESS_NAMES,
  cHeader,
  type BitFieldDiagram,
  bitFieldDiagrams,
} from "./buses/register-docs";
export {
  type FieldAccess,
  type FieldDefinition,
  type RegisterDefinition,
  type RegisterDefinitions,
  type FieldLayout,
  type RegisterLayout,
  type RegisterMap,
  registerMap,
  addressOf,
} from "./buses/register-map";
export {
  type FlagField,
  type FieldPorts,
  type RegisterAccess,
  addRegisters,
  WishboneRegisters,
} from "./buses/registers";
export {
  type Wishbone,
  type WishboneWidths,
  wishbone,
  accessBegins,
  wordIndex,
  type AddressWindow,
  WishboneDecoder,
  WishboneArbiter,
  type WishboneRamOptions,
  WishboneRam,
} from "./buses/wishbone";

// Custom instructions
export {
  HANDLE,
  HandleTable,
  coprocessor,
  type Coprocessor,
  type CoprocessorOptions,
  type HandleTablePorts,
} from "./buses/handles";

// SPI
export { type Spi, type SpiMode, spi } from "./spi/bus";
export { SpiByte, type SpiControllerOptions, SpiController } from "./spi/controller";
export { SpiDualRole } from "./spi/dual-role";
export { FLASH, FlashCommand, SpiFlashController } from "./spi/flash";
export { SpiPeripheral, type SpiRegistersPorts, SpiRegisters } from "./spi/peripheral";
export {
  PSRAM,
  PsramCommand,
  type PsramOptions,
  type PsramPorts,
  PsramController,
} from "./spi/psram";
export type { QueueOptions } from "./spi/queues";
export { SpiMemories, type SpiMemoriesOptions } from "./spi/shared";

// Bench helpers
export {
  type MemoryChip,
  type FlashModelOptions,
  flashModel,
  type PsramModelOptions,
  psramModel,
} from "./bench/memories";
export {
  type SpiHostOptions,
  type SpiHost,
  spiHost,
  type SpiBehaviour,
  spiDevice,
} from "./bench/spi";
export {
  type StreamOptions,
  type StreamSource,
  streamSource,
  checkStream,
  type StreamSink,
  streamSink,
} from "./bench/streams";
export { seededRandom, type Inbox } from "./bench/support";
export { type UartOptions, uartSend, type UartMonitor, uartMonitor } from "./bench/uart";
export { type WishboneHost, wishboneHost } from "./bench/wishbone";

// Properties for proofs
export { assertQueue, keepsOffer, type QueueFacts } from "./proofs/streams";
