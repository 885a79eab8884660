import { ToggleLeft } from "lucide-react";
import type { Feature } from "../../shell/feature";

export const inputs: Feature = {
  id: "inputs",
  panels: [
    {
      id: "inputs",
      title: "Inputs",
      icon: ToggleLeft,
      load: () => import("./InputsPanel"),
      area: "sideLower",
      presets: "all",
      shortcut: "Alt+5",
    },
  ],
};
