/** No source of anything but the frame's own script, and the worker that it makes from a blob. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:";

/** All that runs in the frame itself. User code runs in the worker, which has no document. */
const STARTER = `
  addEventListener("message", function start({ source, data, ports }) {
    if (source !== parent) return;
    removeEventListener("message", start);
    const worker = new Worker(URL.createObjectURL(new Blob([data], { type: "text/javascript" })));
    worker.postMessage(null, ports);
    addEventListener("pagehide", () => worker.terminate());
  });`;

export interface IsolatedWorker {
  /** Usable at once: messages wait until the worker has started. */
  readonly port: MessagePort;
  /** Ends the worker, whatever it is doing. */
  destroy(): void;
}

/**
 * Runs a classic script in a worker that has no origin, storage or network. It receives the other
 * end of `port` with its first message.
 */
export function startIsolatedWorker(script: Promise<string>): IsolatedWorker {
  const { port1: port, port2: farEnd } = new MessageChannel();
  const frame = document.createElement("iframe");
  frame.sandbox.add("allow-scripts");
  frame.hidden = true;
  frame.title = "Sandbox";
  frame.srcdoc = `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>${STARTER}</script>`;
  const send = (code: string): void => frame.contentWindow?.postMessage(code, "*", [farEnd]);
  // Whoever supplies the script reports its failure to load.
  frame.addEventListener("load", () => void script.then(send, () => {}), { once: true });
  document.body.append(frame);
  return {
    port,
    destroy() {
      port.close();
      frame.remove();
    },
  };
}
