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
    addEventListener("message", ({ ports: [line] }) => {
      if (line) line.onmessage = () => line.postMessage(null);
    });
  });`;

const PING_MS = 1000;
/** Counted and not timed, so that a computer that slept is not taken for a frame that died. */
const PINGS_MISSED = 8;

/**
 * A worker that runs out of memory takes the frame's process with it, and no event tells. But
 * the frame's own thread is idle, so it answers for as long as it lives.
 */
function watch(frame: Window, onDeath: () => void): () => void {
  const { port1: line, port2: farEnd } = new MessageChannel();
  frame.postMessage(null, "*", [farEnd]);
  let missed = 0;
  line.onmessage = () => (missed = 0);
  const timer = setInterval(
    () => (++missed > PINGS_MISSED ? onDeath() : line.postMessage(null)),
    PING_MS,
  );
  return () => {
    clearInterval(timer);
    line.close();
  };
}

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
export function startIsolatedWorker(script: Promise<string>, onDeath: () => void): IsolatedWorker {
  const { port1: port, port2: farEnd } = new MessageChannel();
  const frame = document.createElement("iframe");
  frame.sandbox.add("allow-scripts");
  frame.hidden = true;
  frame.title = "Sandbox";
  frame.srcdoc = `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>${STARTER}</script>`;
  let stopWatching: (() => void) | undefined;
  const send = (code: string): void => {
    if (!frame.contentWindow) return;
    frame.contentWindow.postMessage(code, "*", [farEnd]);
    stopWatching = watch(frame.contentWindow, onDeath);
  };
  // Whoever supplies the script reports its failure to load.
  frame.addEventListener("load", () => void script.then(send, () => {}), { once: true });
  document.body.append(frame);
  return {
    port,
    destroy() {
      stopWatching?.();
      port.close();
      frame.remove();
    },
  };
}
