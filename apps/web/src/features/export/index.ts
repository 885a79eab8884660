import { FileOutput } from "lucide-react";
import type { Feature } from "../../shell/feature";
import { useDesign } from "../../stores/design";

export const exporting: Feature = {
  id: "export",
  panels: [
    {
      id: "export",
      title: "Export",
      icon: FileOutput,
      load: () => import("./ExportPanel"),
      area: "view",
      presets: ["design"],
      showsResults: true,
    },
  ],
  commands: [
    {
      id: "export.verilog",
      title: "Download Verilog",
      group: "Project",
      icon: FileOutput,
      enabled: () => useDesign.getState().topNetlist !== undefined && !useDesign.getState().stale,
      run: async () => (await import("./generate")).downloadVerilog(),
    },
  ],
};
