export type { PassReport, PassesRun } from "./design/passes";
export {
  readableFiles,
  type HdlRequest,
  type HdlResult,
  type ImportHdl,
} from "./design/hdl-request";
export { findOutermostSource, findTopFile, gateSources } from "./design/top";
export { rowsFor } from "./design/memories";
export { findBenches, testHost } from "./design/benches";
export { VerilogBenches, mayHaveVerilogBench, type EventEngine } from "./design/verilog-benches";
export { Workspace, type LoadedDesign, type WorkspaceOptions } from "./design/workspace";
export { mapLocation } from "./loader/compile";
export { diagnose, userFrames } from "./loader/diagnose";
export {
  fileSource,
  isHdlSource,
  isPassFile,
  isScript,
  isTestFile,
  projectFiles,
  type FileSource,
} from "./loader/files";
export {
  ModuleLoader,
  type HostModule,
  type LoaderOptions,
  type ModuleExports,
} from "./loader/loader";
export {
  EXPORT_FORMATS,
  exportFormatOf,
  findExportFormat,
  type ExportChoices,
  type ExportFormat,
  type ExportSwitch,
} from "./export/formats";
export { sessionCalls, type SessionCalls } from "./run/calls";
export { parseBits } from "./run/condition";
export { rescaleStimulus } from "./run/stimulus";
export { OutputBuffer, formatLogged, outputSchema, type Output } from "./run/output";
export {
  buildResultSchema,
  hdlRequestSchema,
  runStateSchema,
  testEventSchema,
  traceWindowSchema,
  type BenchId,
  type BenchOutcome,
  type BuildRequest,
  type BuildResult,
  type ClockSetting,
  type RunState,
  type Sources,
  type Stimulus,
  type TestEvent,
} from "./run/protocol";
export {
  Session,
  type SessionExtension,
  type SessionHost,
  type SubjectRequest,
} from "./run/session";
export {
  RESET_CHECK,
  VERILOG_BENCH,
  unknownStepsSchema,
  writtenFilesSchema,
  type UnknownStep,
} from "./run/bench-protocol";
export { LiveRun } from "./run/live-run";
export { diagnosticSchema } from "./run/diagnostic-schema";
export { netlistSchema } from "./run/netlist-schema";
export { isFileList, readFileList } from "./design/file-lists";
