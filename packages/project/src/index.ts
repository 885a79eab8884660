// The project format
export { FormatError, type FormatFault } from "./format/error";
export { LIMITS, formatBytes } from "./format/limits";
export { projectFromFiles, writeManifest } from "./format/manifest";
export {
  MANIFEST,
  baseName,
  checkPath,
  cleanPath,
  folderOf,
  foldersAbove,
  isHidden,
  isWithin,
  joinPath,
} from "./format/paths";
export {
  FORMAT,
  SizeBudget,
  allFolders,
  checkContents,
  createProject,
  parseProject,
  storeProject,
  type Project,
  type ProjectSettings,
  type TopChoice,
  type VerilogOptions,
} from "./format/project";
export { starterProject } from "./format/starter";

// Editing
export {
  applyChange,
  conflictsOf,
  diffProjects,
  isEmptyChange,
  isProjectChange,
  type Conflict,
  type ProjectChange,
} from "./edit/change";
export { boundNames, exportedNames, importInsertion, importSpecifier } from "./edit/imports";
export {
  checkNewPath,
  copyPath,
  freePath,
  movePath,
  removePath,
  withFiles,
  withFolder,
} from "./edit/tree";

// Links, zips and folders
export {
  FOLDER_API,
  FOLDER_FRAGMENT,
  type FolderReply,
  type FolderRequest,
} from "./transfer/folder-protocol";
export {
  NOT_TEXT,
  projectFromIncoming,
  readIncoming,
  reasonToSkip,
  type ImportedProject,
  type IncomingFile,
  type SkippedFile,
} from "./transfer/incoming";
export { decodeFragment, encodeFragment, isProjectFragment } from "./transfer/link";
export { projectFromZip, projectToZip } from "./transfer/zip";

// From files to a design
export { type HdlRequest, type HdlResult, type ImportHdl } from "./design/hdl-request";
export { findOutermostSource, findTopFile, gateSources } from "./design/top";
export { findBenches, testHost } from "./design/benches";
export { Workspace, type LoadedDesign, type WorkspaceOptions } from "./design/workspace";
export { mapLocation } from "./loader/compile";
export { diagnose, userFrames } from "./loader/diagnose";
export { isHdlSource, isScript, isTestFile, projectFiles, type FileSource } from "./loader/files";
export {
  ModuleLoader,
  type HostModule,
  type LoaderOptions,
  type ModuleExports,
} from "./loader/loader";

// The session
export { diagnosticSchema } from "./session/diagnostic-schema";

// Exports
export {
  EXPORT_FORMATS,
  exportFormatOf,
  findExportFormat,
  type ExportChoices,
  type ExportFormat,
  type ExportSwitch,
} from "./export/formats";
export { sessionCalls, type SessionCalls } from "./session/calls";
export { parseBits } from "./session/condition";
export { rescaleStimulus } from "./session/stimulus";
export { netlistSchema } from "./session/netlist-schema";
export { OutputBuffer, formatLogged, outputSchema, type Output } from "./session/output";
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
  type Stimulus,
  type TestEvent,
} from "./session/protocol";
export type { Session, SessionExtension, SessionHost, SubjectRequest } from "./session/session";

// The Caravel harness around a design
export type { CaravelAction } from "./caravel/actions";
export { withPadAdapter } from "./caravel/adapter";
export { caravelExtension } from "./caravel/extension";
export { handOff, warningsAfterStartUp, type HandOff } from "./caravel/hand-off";
export {
  NO_CARAVEL,
  caravelSetupSchema,
  modeTexts,
  modeWords,
  parseMode,
  readCaravelSetup,
  startUpOf,
  type CaravelSetup,
} from "./caravel/setup";

// Proofs
export { benchAt, loadSubject, sbyFiles, type ProofSubject } from "./formal/subject";
export {
  formalExtension,
  subjectSchema,
  witnessSchema,
  type TraceSettings,
} from "./formal/extension";
