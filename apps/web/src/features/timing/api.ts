/** What other features ask of this one. */
import type { GateNetlist } from "@lateen/gates";
import type { Wiring } from "@lateen/timing";
import { runJob } from "../../stores/jobs";
import { showPanel } from "../../stores/layout";
import { useProject } from "../../stores/project";
import { showGates } from "./actions";
import { callTiming } from "./client";
import { loadChosenLibrary } from "./libraries";
import { settings } from "./settings";
import type { LibraryFile } from "./timing.worker";

interface TimedLayout {
  /** What it is mapped to. */
  readonly title: string;
  readonly gates: GateNetlist;
  readonly wiring: Wiring;
  readonly library: LibraryFile | undefined;
}

/** Shows laid-out gates in the Timing panel, on their real wires and against the project's constraints. */
export async function showTimedLayout({
  title,
  gates,
  wiring,
  library,
}: TimedLayout): Promise<void> {
  const mapping = await runJob("Timing", (job) => callTiming("adopt", { gates, library }, job));
  const chosen = await loadChosenLibrary();
  showPanel("timing");
  await showGates({
    ...mapping,
    title,
    project: useProject.getState().project,
    target: "liberty",
    library: library && { ...library, name: chosen?.id === library.id ? chosen.name : title },
    flatten: settings.get().flatten,
    sizedFor: undefined,
    wiring,
  });
}
