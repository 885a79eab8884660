import { queuedWorker } from "../yosys/client";
import type { TimingCalls } from "./timing.worker";

export const callTiming = queuedWorker<TimingCalls>(
  () => new Worker(new URL("./timing.worker.ts", import.meta.url), { type: "module" }),
);
