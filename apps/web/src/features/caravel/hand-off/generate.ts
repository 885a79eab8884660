import type { CaravelSetup, HandOff } from "@lateen/caravel-session";
import type { Netlist } from "@lateen/netlist";
import { workerClient } from "../../../rpc";
import { useDesign } from "../../../stores/design";
import { runJob } from "../../../stores/jobs";
import { useProject } from "../../../stores/project";
import { download } from "../../../ui";
import { caravelSetup } from "../setup";
import type { HandOffCalls } from "./hand-off.worker";

const worker = workerClient<HandOffCalls>(
  () => new Worker(new URL("./hand-off.worker.ts", import.meta.url), { type: "module" }),
  { cancel: "terminate" },
);

export function generate(
  design: Netlist,
  setup: CaravelSetup,
  signal?: AbortSignal,
): Promise<HandOff> {
  return runJob(
    "Writing the hand-off",
    (job) => worker.call("write", { design, setup }, job),
    signal,
  );
}

export async function downloadHandOff(): Promise<void> {
  const { topNetlist, stale, building } = useDesign.getState();
  if (!topNetlist || stale || building)
    throw new Error("The design as it stands has not been built.");
  const setup = caravelSetup.get();
  const { zip } = await generate(topNetlist, setup);
  const stem = useProject.getState().project.name.replace(/[^\w-]/g, "_");
  download(`${stem}-hand-off.zip`, zip, "application/zip");
}
