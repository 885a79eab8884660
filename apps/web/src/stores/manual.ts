import { create } from "zustand";
import { showPanel } from "./layout";

export interface ManualPlace {
  /** A file of `docs/` without its extension, or nothing for the contents. */
  readonly page?: string | undefined;
  readonly anchor?: string | undefined;
}

/** The places that the reader has come through, the present one last. */
export const useManual = create<{ readonly trail: readonly ManualPlace[] }>(() => ({
  trail: [{}],
}));

const LONGEST_TRAIL = 50;

export function showManual(page?: string, anchor?: string): void {
  useManual.setState(({ trail }) => ({
    trail: [...trail, { page, anchor }].slice(-LONGEST_TRAIL),
  }));
  showPanel("manual", { focus: true });
}

export function goBackInManual(): void {
  useManual.setState(({ trail }) => ({ trail: trail.length > 1 ? trail.slice(0, -1) : trail }));
}
