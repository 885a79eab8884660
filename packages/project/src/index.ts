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
  NO_VERILOG_OPTIONS,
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

// From files to a design
export {
  gatherHdlFiles,
  type HdlRequest,
  type HdlResult,
  type ImportHdl,
} from "./design/hdl-request";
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
export { diagnosticSchema, locationSchema } from "./session/diagnostic-schema";
