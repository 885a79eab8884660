import { Peer, type CallOptions, type Endpoint, type Handlers } from "./peer";

/** In a worker: answers the page's calls. A thrown `DesignError` arrives as one. */
export function serveWorker(handlers: Handlers): void {
  void new Peer(globalThis as unknown as Endpoint, handlers);
}

export interface WorkerClient<H extends Handlers> {
  call<M extends keyof H & string>(
    method: M,
    request: Parameters<H[M]>[0],
    options?: CallOptions,
  ): Promise<Awaited<ReturnType<H[M]>>>;
  /** Ends the worker and cancels its calls. The next call starts a new one. */
  terminate(): void;
}

export interface WorkerOptions {
  /**
   * What cancelling a call does. `signal` (the default) aborts the handler's signal. `terminate`
   * ends the worker, with its state and its other calls, for work that never yields.
   */
  readonly cancel?: "signal" | "terminate";
}

/** In the page: a typed client for a trusted worker, which starts at the first call. */
export function workerClient<H extends Handlers>(
  start: () => Worker,
  { cancel = "signal" }: WorkerOptions = {},
): WorkerClient<H> {
  let current: { worker: Worker; peer: Peer } | undefined;

  function end(reason?: Error): void {
    current?.worker.terminate();
    current?.peer.close(reason);
    current = undefined;
  }

  function connect(): Peer {
    if (!current) {
      const worker = start();
      worker.addEventListener("error", ({ message }) => {
        const cause = message || "it could not be loaded; check the connection";
        if (current?.worker === worker) end(new Error(`A background task failed: ${cause}`));
      });
      current = { worker, peer: new Peer(worker) };
    }
    return current.peer;
  }

  return {
    terminate: () => end(),
    async call(method, request, options = {}) {
      const peer = connect();
      const onAbort = (): void => {
        if (cancel === "terminate" && current?.peer === peer) end();
      };
      options.signal?.addEventListener("abort", onAbort);
      try {
        return (await peer.call(method, request, options)) as never;
      } finally {
        options.signal?.removeEventListener("abort", onAbort);
      }
    },
  };
}
