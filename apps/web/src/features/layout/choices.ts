/** What a run is told: the technology, the die, and the user's and the project's settings. */
import { DEFAULT_SETTINGS, layerSettings } from "@lateen/layout";
import type { Settings, SettingsLayer } from "@lateen/layout";
import * as v from "valibot";
import { create } from "zustand";
import { loadPreference, savePreference } from "../../stores/preferences";
import { viewState } from "../../stores/project";
import type { TechnologySummary } from "./messages";

const side = v.pipe(v.number(), v.minValue(1), v.maxValue(100_000));

const schema = v.object({
  version: v.literal(1),
  /** The name of a process. Without one, the built-in technology is used. */
  technology: v.optional(v.string()),
  /** The project's layer. A value that is out of range is kept, and the run says what is wrong. */
  settings: v.optional(v.record(v.string(), v.union([v.number(), v.string(), v.boolean()]))),
  /** With none of these three, the die is as large as the utilisation asks. */
  dieUm: v.optional(v.object({ width: side, height: side })),
  /** The path of a DEF file in the project. */
  template: v.optional(v.string()),
  /** A Tiny Tapeout tile, such as `1x2`. */
  tile: v.optional(v.string()),
});

export type Choices = v.InferOutput<typeof schema>;

/** Saved and shared with the project. The name `layout` holds the arrangement of the panels. */
export const choices = viewState<Choices>("chip", schema, { version: 1 });

export function changeChoices(change: Partial<Choices>): void {
  const named = Object.entries({ ...choices.get(), ...change }).filter(
    ([, value]) => value !== undefined,
  );
  choices.set({ ...Object.fromEntries(named), version: 1 });
}

/** Replaces whichever way the die was given. */
export function chooseDie({
  dieUm,
  template,
  tile,
}: Pick<Choices, "dieUm" | "template" | "tile">): void {
  changeChoices({ dieUm, template, tile });
}

/** From text such as `160x110`. */
export function parseDie(text: string): Choices["dieUm"] {
  const [, width, height] = /^\s*([\d.]+)\s*[x×]\s*([\d.]+)\s*(?:[uµ]m)?\s*$/i.exec(text) ?? [];
  const size = { width: Number(width), height: Number(height) };
  return v.is(side, size.width) && v.is(side, size.height) ? size : undefined;
}

export type Scope = "user" | "project";

const USER_SETTINGS = "layout.settings";

function isSound(layer: unknown): layer is SettingsLayer {
  try {
    return typeof layer === "object" && !!layerSettings(layer as SettingsLayer);
  } catch {
    return false;
  }
}

/** By the name of a process, since layers and widths mean nothing in another. */
export const useUserSettings = create<Readonly<Record<string, SettingsLayer>>>(
  () => loadPreference(USER_SETTINGS, v.record(v.string(), v.custom<SettingsLayer>(isSound))) ?? {},
);

export function userSettings(
  { name }: TechnologySummary,
  all = useUserSettings.getState(),
): SettingsLayer {
  return (Object.hasOwn(all, name) && all[name]) || {};
}

/** Without a value, the layers below show through again. Throws a `DesignError` for a bad value. */
export function changeSetting(
  scope: Scope,
  technology: TechnologySummary,
  name: keyof Settings,
  value: Settings[keyof Settings] | undefined,
): void {
  const before = scope === "user" ? userSettings(technology) : choices.get().settings;
  const layer: NonNullable<Choices["settings"]> = { ...before };
  if (value === undefined) delete layer[name];
  else layer[name] = value;
  layerSettings({ [name]: value });
  if (scope === "project") return changeChoices({ settings: layer });
  useUserSettings.setState({ [technology.name]: layer });
  savePreference(USER_SETTINGS, useUserSettings.getState());
}

export type Origin = Scope | "technology" | "default";

/** A setting's value under the given layers, the lowest first, and the layer that it comes from. */
export function settingUnder(
  name: keyof Settings,
  layers: readonly (readonly [Origin, SettingsLayer])[],
): { value: Settings[keyof Settings]; origin: Origin } {
  const [origin = "default", layer] = layers.findLast(([, one]) => one[name] !== undefined) ?? [];
  return { origin, value: layer?.[name] ?? DEFAULT_SETTINGS[name] };
}
