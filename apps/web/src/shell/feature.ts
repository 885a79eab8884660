import type { SourceLocation } from "@lateen/netlist";
import type { HdlRequest, HdlResult } from "@lateen/session";
import type { LucideIcon } from "lucide-react";
import type { ComponentType } from "react";
import type { Preset } from "../stores/layout";

/**
 * One capability of the page. Every feature is in the first download, so its `index.ts` stays
 * light and reaches anything heavy through `import()`.
 */
export interface Feature {
  readonly id: string;
  readonly panels?: readonly Panel[];
  /** A function is asked again whenever commands are needed. */
  readonly commands?: readonly Command[] | (() => readonly Command[]);
  readonly drops?: readonly DropHandler[];
  readonly editor?: EditorHooks;
  /** Components placed in the frame. `overlay` is always mounted, for dialogs. */
  readonly slots?: Partial<Record<Slot, ComponentType>>;
  /** Turns Verilog into a netlist when the sandbox asks. */
  importHdl?(request: HdlRequest, options: { signal: AbortSignal }): Promise<HdlResult>;
  /** What the session extension with this feature's id gets at each build. */
  sessionSettings?(): unknown;
  /** Awaited before the first paint. If no feature opens a project here, an example opens. */
  start?(): void | Promise<void>;
}

export type Slot =
  "topStart" | "topCentre" | "topEnd" | "banner" | "statusStart" | "statusEnd" | "overlay";

/**
 *     side      | editor | view
 *     sideLower | bottom
 */
export type Area = "side" | "sideLower" | "editor" | "view" | "bottom";

export interface Panel {
  /** Stored in layouts, so it never changes. */
  readonly id: string;
  /** The tab's text and the region's `aria-label`. */
  readonly title: string;
  readonly icon: LucideIcon;
  /** The component is mounted in a flex column, and only while its tab is in front. */
  readonly load: () => Promise<{ default: ComponentType }>;
  readonly area: Area;
  /** The presets in which it is open. In others it opens on demand. */
  readonly presets: readonly Preset[] | "all";
  /** The presets in which it is the front tab of its area. Otherwise the first listed is. */
  readonly front?: readonly Preset[];
  /** It shows results of the build, and so gets a notice when they are stale. */
  readonly showsResults?: boolean;
  /** A count or a sign beside the tab's text. */
  readonly badge?: ComponentType;
  readonly shortcut?: string;
}

export interface Command {
  /** Such as `waves.zoomFit`. */
  readonly id: string;
  readonly title: string;
  /** The palette's heading for it. */
  readonly group: string;
  readonly icon?: LucideIcon | undefined;
  /** Works anywhere in the page: `Mod+Shift+E`, `Alt+1`, `F9`. Keys of one panel are its own. */
  readonly shortcut?: string | undefined;
  readonly enabled?: () => boolean;
  /** What it throws is shown as a toast. */
  run(): unknown;
}

export interface DroppedFile {
  /** Relative, starting with the dropped folder's name if there is one. */
  readonly path: string;
  readonly file: File;
}

export interface DropHandler {
  /** Such as `zip` or `lib.gz`. A handler without any takes the files that no other does. */
  readonly extensions?: readonly string[];
  /** Asked first, and takes the whole drop: for a folder or a zip that is known by what it holds. */
  claims?(files: readonly DroppedFile[]): Promise<boolean>;
  open(files: readonly DroppedFile[]): unknown;
}

export interface EditorPlace extends SourceLocation {
  /** The identifier there, or an empty string. */
  readonly word: string;
  /** The dotted name that ends in it, such as `alu.sum`. */
  readonly path: string;
}

export interface HoverLine {
  readonly text: string;
  /** Shown in the code font. Either way it is plain text, never markup. */
  readonly code?: boolean;
}

export interface EditorHooks {
  hover?(place: EditorPlace): readonly HoverLine[] | Promise<readonly HoverLine[]>;
  /** The user has moved the caret, without typing, and it has come to rest. */
  caretMoved?(place: EditorPlace): void;
  /** Entries of the editor's context menu. */
  readonly actions?: readonly { readonly title: string; run(place: EditorPlace): unknown }[];
}
