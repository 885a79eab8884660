import { Rows3 } from "lucide-react";
import type { Feature } from "../../shell/feature";

export const registers: Feature = {
  id: "registers",
  panels: [
    {
      id: "register-maps",
      title: "Register maps",
      icon: Rows3,
      load: () => import("./RegisterMapsPanel"),
      area: "view",
      presets: [],
      showsResults: true,
    },
  ],
};
