import { DesignError } from "@lateen/netlist";
import { layoutProblem, refuse } from "./problems";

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

type NumberName = {
  [Name in keyof Settings]: Settings[Name] extends number ? Name : never;
}[keyof Settings];

const RANGES: Record<NumberName, readonly [least: number, most: number, isWhole?: boolean]> = {
  seed: [0, 2 ** 31 - 1, true],
  utilisation: [0.01, 0.95],
  aspectRatio: [0.05, 20],
  marginSites: [0, 10_000, true],
  marginRows: [1, 1000, true],
  strapWidthUm: [0.01, 100],
  strapPitchUm: [1, 10_000],
  density: [0.05, 1],
  sinksPerLeaf: [2, 200, true],
  mostSlewNs: [0.01, 1000],
  setupMarginNs: [0, 1000],
  holdMarginNs: [0, 100],
  routingRounds: [1, 10_000, true],
};

/** Settings come from files and flags, so their types are not taken on trust. */
function checkSetting(name: string, value: unknown): void {
  if (!Object.hasOwn(DEFAULT_SETTINGS, name))
    refuse(
      layoutProblem("layout-unknown-setting", {
        name,
        known: Object.keys(DEFAULT_SETTINGS).join(", "),
      }),
    );
  const usual = DEFAULT_SETTINGS[name as keyof Settings];
  const [least, most, isWhole] = RANGES[name as NumberName] ?? [];
  const isInRange =
    typeof value !== "number" ||
    (value >= least && value <= most && (!isWhole || Number.isInteger(value)));
  if (typeof value === typeof usual && isInRange) return;
  const range = `a ${isWhole ? "whole " : ""}number from ${least} to ${most}`;
  const wanted =
    typeof usual === "number"
      ? range
      : typeof usual === "boolean"
        ? "true or false"
        : "a layer's name";
  refuse(layoutProblem("layout-setting", { name, wanted, value: String(value) }));
}

/** The defaults under the given layers, the lowest first: technology, user, project. Throws a `DesignError`. */
export function layerSettings(...layers: readonly (SettingsLayer | undefined)[]): Settings {
  const named = layers
    .flatMap((layer) => Object.entries(layer ?? {}))
    .filter(([, value]) => value !== undefined);
  for (const [name, value] of named) checkSetting(name, value);
  return { ...DEFAULT_SETTINGS, ...Object.fromEntries(named) };
}

/** Reads a layer from a file: an object of settings, with `"version": 1`. Throws a `DesignError`. */
export function readSettings(text: string, file: string): SettingsLayer {
  try {
    const json: unknown = JSON.parse(text);
    if (typeof json !== "object" || json === null || Array.isArray(json))
      throw new SyntaxError("it is not an object");
    const { version = 1, ...layer } = json as SettingsLayer & { version?: unknown };
    if (version !== 1) throw new SyntaxError(`version ${String(version)} is from a later Lateen`);
    layerSettings(layer);
    return layer;
  } catch (error) {
    const src = { file, line: 1, column: 1 };
    if (error instanceof DesignError)
      throw new DesignError(error.diagnostics.map((one) => ({ ...one, src })));
    return refuse(
      layoutProblem("layout-settings-file", { cause: (error as Error).message }, { src }),
    );
  }
}

/** The layer that places and routes a netlist just as it is. */
export const KEEP_NETLIST: SettingsLayer = { buildsClockTree: false, repairsTiming: false };
