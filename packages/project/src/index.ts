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
} from "./format/project";
export {
  NO_VERILOG_OPTIONS,
  type ProjectSettings,
  type TopChoice,
  type VerilogOptions,
} from "./format/settings";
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
