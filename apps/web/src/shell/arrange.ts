import { Orientation, type DockviewApi, type SerializedDockview } from "dockview-react";
import type { Preset } from "../stores/layout";
import type { Area, Panel } from "./feature";
import { allPanels, findPanel } from "./registry";

type GridNode = SerializedDockview["grid"]["root"];

/** The editor's share of the width beside the view, and the share of the height that both have. */
const SHARES: Record<Preset, { editor: number; upper: number }> = {
  design: { editor: 0.54, upper: 0.56 },
  caravel: { editor: 0.33, upper: 0.71 },
  formal: { editor: 0.5, upper: 0.58 },
  timing: { editor: 0.4, upper: 0.52 },
  layout: { editor: 0.3, upper: 0.715 },
};

function panelsOf(preset: Preset): Panel[] {
  return allPanels().filter(({ presets }) => presets === "all" || presets.includes(preset));
}

/** A preset's own arrangement. Each group has its area's name as its id. */
export function presetLayout(preset: Preset, width: number, height: number): SerializedDockview {
  const panels = panelsOf(preset);
  const group = (area: Area, size: number): GridNode[] => {
    const members = panels.filter((panel) => panel.area === area);
    const front = members.find((panel) => panel.front?.includes(preset)) ?? members[0];
    // The side is too narrow for all its tabs, and the one in front must not be the one cut off.
    const tabs = area === "sideLower" && front ? new Set([front, ...members]) : members;
    const data = { id: area, views: [...tabs].map(({ id }) => id), activeView: front?.id };
    return front ? [{ type: "leaf", size, data }] : [];
  };
  const split = (size: number, ...parts: GridNode[][]): GridNode[] =>
    parts.flat().length > 0 ? [{ type: "branch", size, data: parts.flat() }] : [];

  const side = Math.min(280, Math.max(200, Math.round(width * 0.17)));
  const rest = width - side;
  const editor = Math.round(rest * SHARES[preset].editor);
  const upper = Math.round(height * SHARES[preset].upper);
  const sideUpper = Math.round(height * 0.45);
  const columns = [
    split(side, group("side", sideUpper), group("sideLower", height - sideUpper)),
    split(
      rest,
      split(upper, group("editor", editor), group("view", rest - editor)),
      group("bottom", height - upper),
    ),
  ];
  const root: GridNode = { type: "branch", size: height, data: columns.flat() };
  return {
    grid: { root, width, height, orientation: Orientation.HORIZONTAL },
    panels: Object.fromEntries(
      panels.map(({ id, title }) => [id, { id, title, contentComponent: "panel" }]),
    ),
    activeGroup: "editor",
  };
}

/** Names the panels of a preset, so that a layout saved before they changed is not used. */
export function presetSignature(preset: Preset): string {
  return panelsOf(preset)
    .map(({ id }) => id)
    .join();
}

const DIRECTIONS = {
  side: "left",
  sideLower: "left",
  editor: "above",
  view: "right",
  bottom: "below",
} as const;

/** Brings a panel to the front. A closed one joins its area, wherever the user has put that. */
export function revealPanel(api: DockviewApi, id: string): void {
  const panel = findPanel(id);
  const open = api.getPanel(id);
  if (open && api.hasMaximizedGroup() && !open.api.isMaximized()) api.exitMaximizedGroup();
  if (open && open.group.activePanel !== open) open.api.setActive();
  if (open || !panel) return;
  const neighbour = api.panels.find((other) => findPanel(other.id)?.area === panel.area);
  api.addPanel({
    id,
    title: panel.title,
    component: "panel",
    position: neighbour ? { referencePanel: neighbour } : { direction: DIRECTIONS[panel.area] },
    initialWidth: !neighbour && DIRECTIONS[panel.area] === "left" ? 230 : undefined,
  });
}

/** A panel that was opened for one project, such as its video, should not hide the next one's. */
export function showUsualPanels(api: DockviewApi): void {
  const isUsual = ({ id }: { id: string }): boolean => findPanel(id)?.presets.length !== 0;
  for (const { activePanel, panels } of api.groups) {
    const isLeftOver =
      activePanel && !isUsual(activePanel) && findPanel(activePanel.id)?.showsResults;
    if (isLeftOver) panels.find(isUsual)?.api.setActive();
  }
}
