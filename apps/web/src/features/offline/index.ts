import { Scale } from "lucide-react";
import type { Feature } from "../../shell/feature";
import { useDesign } from "../../stores/design";

/** Storing the whole site must not compete with what the first screen needs. */
const DELAY_MS = 3000;

function install(): void {
  // Some private windows refuse service workers. The page then works online only.
  import("./updates").then((updates) => updates.installServiceWorker()).catch(() => undefined);
}

export const offline: Feature = {
  id: "offline",
  commands: [
    {
      id: "offline.licences",
      title: "Licences",
      group: "Help",
      icon: Scale,
      run: () => open("licences.txt", "_blank", "noopener"),
    },
  ],
  start() {
    const embedded = new URLSearchParams(location.search).has("embed");
    if (import.meta.env.DEV || embedded || !("serviceWorker" in navigator)) return;
    const stop = useDesign.subscribe(({ building }) => {
      if (building) return;
      stop();
      setTimeout(install, DELAY_MS);
    });
  },
};
