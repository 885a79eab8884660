import { queuedWorker } from "../yosys/client";
import type { FileCalls } from "./files.worker";
import type { LayoutCalls } from "./layout.worker";

export const callLayout = queuedWorker<LayoutCalls>(
  () => new Worker(new URL("./layout.worker.ts", import.meta.url), { type: "module" }),
);

/** Apart from the flow's, so that a file opens while a run goes on. */
export const callFiles = queuedWorker<FileCalls>(
  () => new Worker(new URL("./files.worker.ts", import.meta.url), { type: "module" }),
);
