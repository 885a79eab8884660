import { useState, type ReactNode } from "react";
import { useLayout } from "../stores/layout";
import { Tabs } from "../ui";
import type { Area } from "./feature";
import { PanelFrame } from "./PanelFrame";
import { allPanels } from "./registry";

const AREA_ORDER: readonly Area[] = ["editor", "sideLower", "bottom", "view", "side"];

/** The panels of a phone or an embedded frame: one at a time, the editor and results first. */
export function SinglePanel(): ReactNode {
  const preset = useLayout((state) => state.preset);
  const request = useLayout((state) => state.request);
  const [choice, setChoice] = useState({ panel: request?.panel ?? "editor", after: request });
  const current = choice.after === request ? choice.panel : (request?.panel ?? choice.panel);
  const rank = (area: Area, showsResults = false): number =>
    AREA_ORDER.indexOf(area) + (showsResults || area === "editor" ? 0 : AREA_ORDER.length);
  const panels = allPanels()
    .filter(({ id, presets }) => id === current || presets === "all" || presets.includes(preset))
    .toSorted((a, b) => rank(a.area, a.showsResults) - rank(b.area, b.showsResults));
  const shown = panels.find(({ id }) => id === current) ?? panels[0];
  return (
    shown && (
      <Tabs
        label="Panels"
        value={shown.id}
        options={panels.map(({ id, title }) => ({ value: id, label: title }))}
        onChange={(panel) => setChoice({ panel, after: request })}
      >
        <PanelFrame panel={shown} />
      </Tabs>
    )
  );
}
