import type { SourceLocation } from "@lateen/netlist";
import * as v from "valibot";
import { create } from "zustand";
import type { Tone } from "../ui";
import { showPanel } from "./layout";
import { viewState } from "./project";

/** The editor's tabs, as paths. */
export const editorTabs = viewState(
  "editor",
  v.object({ version: v.literal(1), open: v.array(v.string()), active: v.optional(v.string()) }),
  { version: 1, open: [] },
);

/** A sign in the editor's margin. Each tone has its own shape. */
export interface GutterMark {
  readonly file: string;
  readonly line: number;
  readonly tone: Tone;
  /** Plain text, shown on hover. */
  readonly message: string;
  /** Tints the whole line too. */
  readonly wholeLine?: boolean;
  readonly onClick?: () => void;
}

interface EditorState {
  /** A place that the editor has yet to go to. */
  readonly reveal: { readonly place?: SourceLocation; readonly focus: boolean } | undefined;
  readonly caret: SourceLocation | undefined;
  readonly marks: Readonly<Record<string, readonly GutterMark[]>>;
}

export const useEditor = create<EditorState>(() => ({
  reveal: undefined,
  caret: undefined,
  marks: {},
}));

export function activateTab(path: string): void {
  const { open, active } = editorTabs.get();
  if (active === path && open.includes(path)) return;
  editorTabs.set({ version: 1, open: open.includes(path) ? open : [...open, path], active: path });
}

export function closeTabs(closes: (path: string) => boolean): void {
  const { open, active = "" } = editorTabs.get();
  const kept = open.filter((path) => !closes(path));
  if (kept.length === open.length) return;
  const neighbour = kept[Math.min(open.indexOf(active), kept.length - 1)];
  editorTabs.set({ version: 1, open: kept, active: closes(active) ? neighbour : active });
}

/** Call it when files have moved, so that their tabs follow. Tabs of deleted files close alone. */
export function renameTabs(rename: (path: string) => string): void {
  const { open, active } = editorTabs.get();
  const renamed = [...new Set(open.map(rename))];
  editorTabs.set({ version: 1, open: renamed, active: active && rename(active) });
}

/** Shows a file of the project, or a source file of the library, in the editor. */
export function openFile(path: string, { focus = true } = {}): void {
  activateTab(path);
  useEditor.setState({ reveal: { focus } });
  showPanel("editor");
}

/** "Go to source": puts the editor's caret at a place. */
export function revealSource(place: SourceLocation, { focus = true } = {}): void {
  activateTab(place.file);
  useEditor.setState({ reveal: { place, focus } });
  showPanel("editor");
}

/** Replaces one feature's marks in the margin. */
export function setGutterMarks(owner: string, marks: readonly GutterMark[]): void {
  useEditor.setState((state) => ({ marks: { ...state.marks, [owner]: marks } }));
}
