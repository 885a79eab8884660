import * as v from "valibot";
import { create } from "zustand";
import { loadPreference, savePreference } from "../../stores/preferences";

const schema = v.object({
  version: v.literal(1),
  /** Absent until the user chooses; the tree then shows if the panel is wide. */
  tree: v.optional(v.boolean()),
  /** The widths of the columns; absent to fit what they hold. */
  names: v.optional(v.number()),
  values: v.optional(v.number()),
});
type Layout = v.InferOutput<typeof schema>;

export const usePanelLayout = create<Layout>(
  () => loadPreference("wavesLayout", schema) ?? { version: 1 },
);

export function setPanelLayout(change: Partial<Layout>): void {
  usePanelLayout.setState(change);
  savePreference("wavesLayout", usePanelLayout.getState());
}

function focusSoon(selector: string): void {
  const focus = (): void => document.querySelector<HTMLElement>(selector)?.focus();
  if (document.querySelector(selector)) focus();
  else requestAnimationFrame(focus);
}

export function focusSearch(): void {
  setPanelLayout({ tree: true });
  focusSoon(".waves-tree input");
}

export function focusWaves(): void {
  focusSoon(".waves-lines");
}
