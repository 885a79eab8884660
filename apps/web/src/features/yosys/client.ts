import { cancellation, workerClient, type Handlers, type WorkerClient } from "../../rpc";
import type { YosysCalls } from "./yosys.worker";

type Call = WorkerClient<YosysCalls>["call"];

/**
 * A Yosys worker, started at its first call. Cancelling ends the worker, so calls wait their turn
 * here rather than in it, where they would be lost with it.
 */
export function queuedWorker<H extends Handlers>(start: () => Worker): WorkerClient<H>["call"] {
  const worker = workerClient<H>(start, { cancel: "terminate" });
  let queue: Promise<unknown> = Promise.resolve();
  return (method, request, options) => {
    const turn = queue.then(() => {
      if (options?.signal?.aborted) throw cancellation();
      return worker.call(method, request, options);
    });
    queue = turn.catch(() => undefined);
    return new Promise((resolve, reject) => {
      options?.signal?.addEventListener("abort", () => reject(cancellation()), { once: true });
      turn.then(resolve, reject);
    });
  };
}

const yosysWorker = (): Call =>
  queuedWorker<YosysCalls>(
    () => new Worker(new URL("./yosys.worker.ts", import.meta.url), { type: "module" }),
  );

/** For the build, which must never wait behind a long synthesis. */
export const callBuildYosys: Call = yosysWorker();

/** For the console, exports and other work that the user starts. */
export const callYosys: Call = yosysWorker();
