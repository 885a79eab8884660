import type { GateNetlist } from "@lateen/gates";
import type { FoundShape, Rect, Scene, Step } from "@lateen/layout";
import type { Diagnostic, Netlist } from "@lateen/netlist";
import type { Project } from "@lateen/project";
import type { TimingGoal } from "@lateen/timing";
import { create } from "zustand";
import type { Camera } from "./draw/camera";
import type { Ruler } from "./draw/overlay";
import type { OpenedScene } from "./files.worker";
import type { FinishedLayout, StoredTechnology, TechnologySummary } from "./messages";

/** A run's result, and what it was made from. */
export interface Result extends FinishedLayout {
  readonly project: Project;
  readonly design: Netlist | GateNetlist;
  readonly technology: TechnologySummary;
  /** Absent for the built-in technology. */
  readonly stored: StoredTechnology | undefined;
  readonly tile: string | undefined;
  readonly goal: TimingGoal;
  /** The technology, die and settings, as text to compare. */
  readonly recipe: string;
  readonly seconds: number;
}

export interface OpenedFile extends OpenedScene {
  readonly file: File;
}

export interface Run {
  readonly step: Step | undefined;
  readonly fraction: number | undefined;
  readonly detail: string | undefined;
  cancel(): void;
}

/** Cells and nets are those of the scene in view. */
export type Picked =
  | { readonly kind: "cell"; readonly cell: number }
  | { readonly kind: "net"; readonly net: number }
  | { readonly kind: "shape"; readonly shape: FoundShape }
  | {
      readonly kind: "group";
      readonly title: string;
      readonly cells: readonly number[];
      readonly nets: readonly number[];
    }
  | { readonly kind: "conductor"; readonly rects: readonly Rect[]; readonly isWhole: boolean }
  | { readonly kind: "violation"; readonly index: number }
  | { readonly kind: "path"; readonly index: number };

export type Colouring = "layers" | "roles" | "modules" | "density" | "congestion" | "slack";
export type ReportPage = "summary" | "violations" | "paths" | "clocks";

interface LayoutViewState {
  readonly result: Result | undefined;
  /** Shown in place of the result, until it is closed. */
  readonly opened: OpenedFile | undefined;
  readonly run: Run | undefined;
  /** The latest picture of the run that is going on. */
  readonly frame: Scene | undefined;
  /** Why the last run gave nothing. */
  readonly faults: readonly Diagnostic[];
  readonly picked: Picked | undefined;
  /** Without one the whole die is shown, whatever its size and the panel's. */
  readonly camera: Camera | undefined;
  /** Asks the viewer to show an area. The object is new each time. */
  readonly reveal: { readonly area: Rect; readonly onlyIfHidden: boolean } | undefined;
  /** By a layer's name, where the user has changed whether it shows. */
  readonly layerChoices: Readonly<Record<string, boolean>>;
  readonly colouring: Colouring;
  readonly showsClockTree: boolean;
  readonly isMeasuring: boolean;
  readonly rulers: readonly Ruler[];
  readonly page: ReportPage;
  readonly dialog: "settings" | "download" | undefined;
}

/** What belongs to one scene, and means nothing in the next. */
export const FRESH_VIEW = { picked: undefined, camera: undefined, reveal: undefined, rulers: [] };

export const useLayoutView = create<LayoutViewState>(() => ({
  ...FRESH_VIEW,
  result: undefined,
  opened: undefined,
  run: undefined,
  frame: undefined,
  faults: [],
  layerChoices: {},
  colouring: "layers",
  showsClockTree: false,
  isMeasuring: false,
  page: "summary",
  dialog: undefined,
}));

export type ViewState = LayoutViewState;

export function sceneOf({ opened, frame, result }: ViewState): Scene | undefined {
  return opened?.scene ?? frame ?? result?.scene;
}

/** The result, if it is what is in view. */
export function shownResult({ opened, frame, result }: ViewState): Result | undefined {
  return opened || frame ? undefined : result;
}

export function isLayerShown(
  { layers }: Scene,
  layer: number,
  chosen: ViewState["layerChoices"],
): boolean {
  const { name = "", isMinor } = layers[layer] ?? {};
  return Object.hasOwn(chosen, name) ? !!chosen[name] : !isMinor;
}

export function reveal(area: Rect, { onlyIfHidden = false } = {}): void {
  useLayoutView.setState({ reveal: { area, onlyIfHidden } });
}
