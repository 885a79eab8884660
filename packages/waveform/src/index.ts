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
  waveEntries,
  windowBuffers,
  wordsPerEntry,
} from "./trace/wave";
export { WaveBuilder } from "./trace/wave-builder";

// Files
export { writeGtkw, type GtkwOptions } from "./vcd/gtkw";
export { vcdHeader, type VcdDeclarations } from "./vcd/write-header";
export { VcdWriter, allProbes, type VcdWriterOptions } from "./vcd/writer";
export { exportVcd, type VcdExport } from "./vcd/export";
export { inspectVcd, type VcdQuestion, type VcdReport } from "./vcd/inspect";
export { readVcd } from "./vcd/reader";
export type { VcdTrace } from "./vcd/trace";

// Reading a trace
export { findChange, readAll, valuesAt, type Search, type TraceReader } from "./trace/query";
export { formatCycles, formatTicks, parseTime, type TimeBase } from "./trace/time";

// The view
export { WaveCache, probeKey, type Need, type Strip } from "./view/cache";
export { findClock, type TraceClock } from "./view/clock";
export { firstRows, looksLikeClock, looksLikeReset } from "./view/first-view";
export {
  formatLiteral,
  formatOf,
  formatValue,
  readInstructionsWith,
  fractionOf,
  isPlotted,
  suits,
  valueMatcher,
} from "./view/format";
export { findPart, isBit, type Part } from "./view/parts";
export {
  changeGroup,
  groupRows,
  insertRows,
  linesOf,
  moveRows,
  probeOf,
  removeRows,
  restyle,
  revealRow,
  shiftRows,
  ungroupRows,
  type Edited,
  type Line,
} from "./view/rows";
export {
  VALUE_FORMATS,
  WAVE_COLORS,
  waveViewSchema,
  type RowStyle,
  type SignalRow,
  type ValueFormat,
  type ViewRow,
  type WaveColor,
  type WaveView,
} from "./view/saved";
export { scopeContents, searchSignals } from "./view/search";
export { partsNamed } from "./view/source-names";
export {
  atEnd,
  fitViewport,
  pan,
  placeTime,
  shareOf,
  timeAt,
  viewportEnd,
  viewportOf,
  within,
  zoom,
  type TimeRange,
  type Viewport,
} from "./view/viewport";

// Drawing
export { defaultColor, drawFrame, type Frame, type FrameRow } from "./draw/frame";
export type { WaveTheme } from "./draw/surface";

// WaveDrom
export {
  renderBitFields,
  renderWaveJson,
  type BitField,
  type BitFieldOptions,
} from "./wavedrom/render";
export {
  DiagramError,
  timingDiagram,
  type DiagramRequest,
  type WaveJson,
} from "./wavedrom/wavejson";

// Video
export { MAX_FRAME_CYCLES, readVideoFrame, type VideoFrame } from "./video/frame";
export { findVideoSignals, type VideoSignals } from "./video/signals";
