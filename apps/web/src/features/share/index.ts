import { Share2 } from "lucide-react";
import type { Feature } from "../../shell/feature";
import "./share.css";
import { ShareButton, ShareOverlay, showShare } from "./ShareButton";

export const share: Feature = {
  id: "share",
  commands: [{ id: "share.show", title: "Share…", group: "Project", icon: Share2, run: showShare }],
  slots: { topEnd: ShareButton, overlay: ShareOverlay },
};
