// First, since the theme reads its tokens from the styles as it loads.
import "./styles.css";
import { createRoot } from "react-dom/client";
import { features } from "./features";
import { openFirstExample } from "./features/examples";
import { App } from "./shell/App";
import { registerFeatures } from "./shell/registry";
import { useProject } from "./stores/project";
import { toastError } from "./ui";

async function start(): Promise<void> {
  registerFeatures(features);
  await Promise.all(
    features.map(async (feature) => {
      try {
        await feature.start?.();
      } catch (error) {
        toastError(`Could not start “${feature.id}”`, error);
      }
    }),
  );
  if (useProject.getState().id === "") {
    await openFirstExample().catch((error) => toastError("Could not open the example", error));
  }
  const root = document.getElementById("root");
  if (root) createRoot(root).render(<App />);
}

void start();
