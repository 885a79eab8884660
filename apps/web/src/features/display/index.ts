import { findVideoSignals } from "@lateen/waveform";
import { Monitor } from "lucide-react";
import type { Feature } from "../../shell/feature";
import { useDesign } from "../../stores/design";
import { showPanel } from "../../stores/layout";
import { useProject } from "../../stores/project";

/** Brings the panel up when a project that draws a picture has been built for the first time. */
function showForVideoProjects(): void {
  let lookedAt: string | undefined;
  useDesign.subscribe(({ netlist }, before) => {
    const { id } = useProject.getState();
    if (!netlist || netlist === before.netlist || id === lookedAt) return;
    lookedAt = id;
    if (findVideoSignals(netlist)) showPanel("display");
  });
}

export const display: Feature = {
  id: "display",
  panels: [
    {
      id: "display",
      title: "Display",
      icon: Monitor,
      load: () => import("./DisplayPanel"),
      area: "view",
      presets: [],
      showsResults: true,
    },
  ],
  start: showForVideoProjects,
};
