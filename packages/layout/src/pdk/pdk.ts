import type { Library } from "@lateen/gates";
import type { GdsLibrary } from "../gds/library";
import type { Technology } from "../technology/technology";

/** All that a run needs of a process: its rules, and its cells' outlines, drawings and timing. */
export interface Pdk {
  readonly technology: Technology;
  readonly cells: GdsLibrary;
  readonly library: Library;
  /** The file that `library` was read from, for synthesis. */
  readonly liberty: { readonly file: string; readonly text: string };
}

/** A file that is read only if it is needed: an installed PDK has gigabytes that are not. */
export interface PdkFile {
  /** Relative to the folder that was given, with `/` between its parts. */
  readonly path: string;
  read(): Uint8Array;
}
