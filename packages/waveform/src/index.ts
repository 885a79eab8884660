// Traces
export {
  EntryFlag,
  type Probe,
  type SignalId,
  type SignalTree,
  type TimeUnit,
  type Timescale,
  type TraceInfo,
  type TraceRequest,
  type TraceScope,
  type TraceSignal,
  type TraceSource,
  type TraceValue,
  type TraceWindow,
  type Wave,
} from "./trace/types";
export {
  FEMTOSECONDS,
  memorySignal,
  netlistTree,
  scopeNames,
  signalMemory,
  signalPath,
} from "./trace/tree";
export {
  entryAt,
  entryValue,
  isTraceWindow,
  sameValue,
  waveEntries,
  windowBuffers,
  wordsPerEntry,
} from "./trace/wave";
export { WaveBuilder } from "./trace/wave-builder";

// Files
export { writeGtkw, type GtkwOptions } from "./vcd/gtkw";
export { VcdWriter, allProbes, type VcdWriterOptions } from "./vcd/writer";
