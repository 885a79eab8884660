/** What the page and the layout's workers say to each other. */
import type { LayoutResult } from "@lateen/flow";
import type { Scene, SettingsLayer, Step } from "@lateen/layout";
import type { TimingReport } from "@lateen/timing";

/** What the page must know of a technology without reading its files. */
export interface TechnologySummary {
  readonly name: string;
  readonly isManufacturable: boolean;
  readonly routingLayers: readonly string[];
  readonly settings: SettingsLayer;
}

export interface StoredFile {
  readonly path: string;
  readonly content: Blob;
}

/** A PDK in this browser. Where a request has none, the built-in technology is meant. */
export interface StoredTechnology extends TechnologySummary {
  /** Changes whenever the files do. */
  readonly id: string;
  readonly files: readonly StoredFile[];
  readonly liberty: StoredFile;
}

/** Sent while a run goes on, through a port of its own. */
export interface RunNews {
  readonly step: Step;
  readonly fraction: number;
  readonly detail: string | undefined;
  readonly frame?: Scene | undefined;
}

type Passed =
  "gates" | "wiring" | "check" | "problems" | "warnings" | "isDone" | "congestion" | "summary";

export interface FinishedLayout extends Pick<LayoutResult, Passed> {
  readonly scene: Scene;
  readonly timing: TimingReport;
  /** By gate of `gates`, its cell in the scene. */
  readonly cellOfGate: Int32Array;
  /** By cell of the scene, in ns; infinite where nothing is checked. */
  readonly cellSlacks: Float32Array;
  /** These two are by net of the scene, in ns and pF. */
  readonly netSlacks: Float32Array;
  readonly netLoads: Float32Array;
  readonly files: Readonly<Record<string, Blob>>;
}
