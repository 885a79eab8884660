import { Replace } from "lucide-react";
import type { Feature } from "../../shell/feature";
import { PassesStatus } from "./PassesStatus";

export const passes: Feature = {
  id: "passes",
  panels: [
    {
      id: "passes",
      title: "Passes",
      icon: Replace,
      load: () => import("./PassesPanel"),
      area: "view",
      presets: [],
      showsResults: true,
    },
  ],
  slots: { statusEnd: PassesStatus },
  commands: [
    {
      id: "passes.new",
      title: "Write a netlist pass",
      group: "Passes",
      icon: Replace,
      run: async () => (await import("./actions")).newPass(),
    },
  ],
};
