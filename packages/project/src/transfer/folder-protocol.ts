import type { Conflict } from "../edit/merge";
import type { Move } from "../edit/move";
import type { SkippedFile } from "./incoming";

/** The one endpoint of `lateen serve DIR`. The page posts JSON there, with the token as bearer. */
export const FOLDER_API = "api/folder";

/** The token reaches the page in a fragment, which no browser sends anywhere. */
export const FOLDER_FRAGMENT = "#folder=";

export interface FolderRequest {
  /** The revision that the page last saw. */
  readonly revision?: string | undefined;
  /** As `storeChange` gives it. */
  readonly change?: unknown;
}

export interface FolderReply {
  /** Where the folder is on disk. */
  readonly location: string;
  readonly revision: string;
  /** The stored project, unless it is just the page's revision with the page's change. */
  readonly project?: unknown;
  /** Since the page's revision, its own among them. */
  readonly moves: readonly Move[];
  readonly conflicts: readonly Conflict[];
  readonly skipped: readonly SkippedFile[];
}
