import type { SettingsLayer } from "../settings";

export type GdsLayer = readonly [layer: number, datatype: number];

/** What a flow needs to know of a process that neither LEF nor Liberty says. Lengths are in µm. */
export interface Process {
  readonly name: string;
  /** False for the built-in technology, whose rules describe no real process. */
  readonly isManufacturable: boolean;
  /** The site of the rows. */
  readonly site: string;
  /** The names of the two supply nets. */
  readonly power: string;
  readonly ground: string;
  /** By the name of a LEF layer. */
  readonly layers: Readonly<Record<string, ProcessLayer>>;
  /** Where the outline of the die is drawn. */
  readonly boundary: GdsLayer;
  readonly cells: ProcessCells;
  /** The lowest layer of settings: routing layers, the power grid and so on. */
  readonly settings: SettingsLayer;
}

export interface ProcessLayer {
  readonly drawing: GdsLayer;
  readonly pin?: GdsLayer;
  readonly label?: GdsLayer;
  /** For a wire of least width among ordinary neighbours, to estimate delays before routing. */
  readonly ohmsPerUm?: number;
  readonly pfPerUm?: number;
  /** For extraction. Without it, the figures are estimated from the LEF. */
  readonly capacitance?: SideCapacitance;
}

/** Of one side of a wire of least width, in aF a µm. */
export interface SideCapacitance {
  /** By rising distance to the neighbour, in least spacings. The last stands for having none. */
  readonly beside: readonly (readonly [spacings: number, coupling: number, ground: number])[];
  /** What metal on the next layer down, and on the next layer up, adds to a lone wire. */
  readonly over: number;
  readonly under: number;
}

/** The cells that a flow adds by itself. Names that the LEF lacks are passed over. */
export interface ProcessCells {
  /** A well tap, and how far apart they stand in a row, and how far a cell may be from one. Absent if every cell has its own. */
  readonly tap?: { readonly name: string; readonly pitchUm: number; readonly reachUm?: number };
  readonly endCap?: string;
  /** One of them must be a single site wide. */
  readonly fillers: readonly string[];
  readonly diode?: string;
  /** The weakest first. If there are none, the library's ordinary buffers serve. */
  readonly clockBuffers: readonly string[];
  /** Slow buffers, for hold repair. */
  readonly delays: readonly string[];
  /** Cells that synthesis and repair must not choose. `*` stands for any text. */
  readonly avoided: readonly string[];
}
