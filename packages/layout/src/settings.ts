/** What a run can be told. Lengths are in µm, and layers go by their LEF names. */
export interface Settings {
  /** The same seed gives the same layout. */
  readonly seed: number;
  /** The share of the core that cells fill, when the die's size is not given. */
  readonly utilisation: number;
  /** The core's height over its width, when the die's size is not given. */
  readonly aspectRatio: number;
  /** From the die's sides to the core, in sites, and from its top and bottom, in rows. */
  readonly marginSites: number;
  readonly marginRows: number;
  /** The lowest and the highest layer for signals. Empty for the technology's first and last. */
  readonly bottomLayer: string;
  readonly topLayer: string;
  /** Upright supply straps: the width, and the pitch of each supply. */
  readonly strapLayer: string;
  readonly strapWidthUm: number;
  readonly strapPitchUm: number;
  /** The least share of an area that placement fills with cells. Lower spreads them out. */
  readonly density: number;
  readonly isTimingDriven: boolean;
  readonly buildsClockTree: boolean;
  /** The most clock pins on one leaf of a clock tree. */
  readonly sinksPerLeaf: number;
  /** Setup, slew and hold repair. */
  readonly repairsTiming: boolean;
  readonly mostSlewNs: number;
  /** The slack that repair aims for, which covers what routing changes. */
  readonly setupMarginNs: number;
  readonly holdMarginNs: number;
  /** Rounds of rip-up after which detailed routing gives up. */
  readonly routingRounds: number;
}

/** Overrides only what it names. */
export type SettingsLayer = { readonly [Name in keyof Settings]?: Settings[Name] | undefined };

export const DEFAULT_SETTINGS: Settings = {
  seed: 1,
  utilisation: 0.55,
  aspectRatio: 1,
  marginSites: 6,
  marginRows: 1,
  bottomLayer: "",
  topLayer: "",
  strapLayer: "",
  strapWidthUm: 1.6,
  strapPitchUm: 40,
  density: 0.7,
  isTimingDriven: true,
  buildsClockTree: true,
  sinksPerLeaf: 20,
  repairsTiming: true,
  mostSlewNs: 0.75,
  setupMarginNs: 0.1,
  holdMarginNs: 0.05,
  routingRounds: 200,
};

/** The defaults under the given layers, the lowest first: technology, user, project. */
export function layerSettings(...layers: readonly (SettingsLayer | undefined)[]): Settings {
  const named = layers.flatMap((layer) => Object.entries(layer ?? {}));
  return {
    ...DEFAULT_SETTINGS,
    ...Object.fromEntries(named.filter(([, value]) => value !== undefined)),
  };
}
