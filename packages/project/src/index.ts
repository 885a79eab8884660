// The project format
export {
  bytesOf,
  contentAt,
  contentOf,
  sameContent,
  textFiles,
  textOf,
  withText,
  type FileContent,
  type Files,
} from "./format/content";
export { FormatError, type FormatFault } from "./format/error";
export { LIMITS, formatBytes } from "./format/limits";
export {
  editManifest,
  findManifest,
  projectFromFiles,
  readManifest,
  writeManifest,
} from "./format/manifest";
export { oldestFormat } from "./format/oldest-format";
export {
  MANIFEST,
  baseName,
  checkPath,
  cleanPath,
  folderOf,
  foldersAbove,
  isHidden,
  isManifest,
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
  parseStored,
  storeProject,
  type Project,
} from "./format/project";
export {
  NO_VERILOG_OPTIONS,
  movedSettings,
  type MemoryFill,
  type ProjectSettings,
  type TopChoice,
  type PassChoice,
  type VerilogOptions,
} from "./format/settings";
export { starterProject } from "./format/starter";

// Editing
export {
  diffProjects,
  followMoves,
  isEmptyChange,
  parseChange,
  storeChange,
  type ProjectChange,
} from "./edit/change";
export {
  SCRIPT_EXTENSIONS,
  boundNames,
  exportedNames,
  importCandidates,
  importInsertion,
  importSpecifier,
} from "./edit/imports";
export { applyChange, conflictsOf, type Conflict } from "./edit/merge";
export { movePath, movedPath, relocate, type Move } from "./edit/move";
export { referencedPaths } from "./edit/references";
export {
  checkNewPath,
  copyPath,
  freePath,
  removePath,
  withFiles,
  withFolder,
  withTop,
} from "./edit/tree";

// Links, zips and folders
export {
  FOLDER_API,
  FOLDER_FRAGMENT,
  type FolderReply,
  type FolderRequest,
} from "./transfer/folder-protocol";
export {
  projectFromIncoming,
  readIncoming,
  reasonToSkip,
  type ImportedProject,
  type IncomingFile,
  type SkippedFile,
} from "./transfer/incoming";
export { decodeFragment, encodeFragment, isProjectFragment } from "./transfer/link";
export { projectFromZip, projectToZip } from "./transfer/zip";
