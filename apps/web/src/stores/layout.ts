import { create } from "zustand";

export const PRESETS = {
  design: "Design",
  caravel: "Caravel",
  formal: "Formal",
  timing: "Timing",
  layout: "Layout",
};
export type Preset = keyof typeof PRESETS;
export const ALL_PRESETS = Object.keys(PRESETS) as Preset[];

interface LayoutState {
  readonly preset: Preset;
  /** In another site's frame: one panel at a time, with no status bar. */
  readonly embedded: boolean;
  /** The panel last asked for. The object is new each time. */
  readonly request: { readonly panel: string; readonly focus: boolean } | undefined;
  /** Grows each time the preset's own arrangement is asked for. */
  readonly resets: number;
}

export const useLayout = create<LayoutState>(() => ({
  preset: "design",
  embedded: false,
  request: undefined,
  resets: 0,
}));

/** Brings a panel to the front, opening it if need be. `focus` moves the keyboard there too. */
export function showPanel(panel: string, { focus = false } = {}): void {
  useLayout.setState({ request: { panel, focus } });
}

export function setPreset(preset: Preset): void {
  useLayout.setState({ preset });
}

export function resetLayout(): void {
  useLayout.setState(({ resets }) => ({ resets: resets + 1 }));
}
