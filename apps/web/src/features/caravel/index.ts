import { Cpu, FileDown, FileUp, Package } from "lucide-react";
import type { Feature } from "../../shell/feature";
import { useDesign } from "../../stores/design";
import { caravelSetup, rebuildOnChanges } from "./setup";

const group = "Caravel";

export const caravel: Feature = {
  id: "caravel",
  panels: [
    {
      id: "caravel",
      title: "Caravel",
      icon: Cpu,
      load: () => import("./CaravelPanel"),
      area: "view",
      presets: ["caravel"],
      front: ["caravel"],
      showsResults: true,
    },
  ],
  commands: [
    {
      id: "caravel.importDefines",
      title: "Import user_defines.v…",
      group,
      icon: FileUp,
      run: async () => (await import("./user-defines")).chooseUserDefines(),
    },
    {
      id: "caravel.exportDefines",
      title: "Export user_defines.v",
      group,
      icon: FileDown,
      run: async () => (await import("./user-defines")).downloadUserDefines(),
    },
    {
      id: "caravel.handOff",
      title: "Download the Caravel hand-off",
      group,
      icon: Package,
      enabled: () => caravelSetup.get().harness && useDesign.getState().topNetlist !== undefined,
      run: async () => (await import("./hand-off/generate")).downloadHandOff(),
    },
  ],
  sessionSettings: () => caravelSetup.get(),
  start: rebuildOnChanges,
};
