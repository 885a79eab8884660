import { viewportEnd } from "@lateen/waveform";
import { create } from "zustand";
import { showPanel } from "../../../stores/layout";
import { selectedLines } from "../list";
import { clampTime, markedRange } from "../navigate";
import { useViewer } from "../viewer";

/** What the timing diagram shows. */
export interface DiagramChoice {
  /** The paths of lines; absent for all of them. */
  readonly paths: ReadonlySet<string> | undefined;
  readonly from: bigint;
  readonly to: bigint;
}

export const useDiagramChoice = create<{ choice?: DiagramChoice }>(() => ({}));

/** The selected lines, if several are, between the markers or else as far as they are in view. */
export function chooseFromViewer(): void {
  const { viewport, lines } = useViewer.getState();
  const selected = selectedLines();
  const inSelectedGroup = (slot: number): boolean =>
    selected.some(
      (line) => line.group && slot > line.slot && slot <= line.slot + line.group.rows.length,
    );
  const chosen = [...selected, ...lines.filter(({ slot }) => inSelectedGroup(slot))];
  const paths = chosen.length > 1 ? new Set(chosen.map(({ path }) => path)) : undefined;
  const [from, to] = markedRange() ?? [clampTime(viewport.start), clampTime(viewportEnd(viewport))];
  useDiagramChoice.setState({ choice: { paths, from, to } });
}

export function makeDiagram(): void {
  chooseFromViewer();
  showPanel("timing-diagram");
}

// A window and paths mean nothing in another design.
useViewer.subscribe(({ trace }, before) => {
  if (trace && trace.name !== before.trace?.name) useDiagramChoice.setState({ choice: undefined });
});
