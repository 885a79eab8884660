import type * as Yowasp from "@yowasp/yosys";

/** How much of Yosys has arrived, from 0 to 1. */
export type LoadListener = (fraction: number) => void;

/** What the pinned release fetches. Servers compress it, so no header tells the size. */
export const DOWNLOAD_BYTES = 36_608_214;

let loading: Promise<typeof Yowasp> | undefined;
const listeners = new Set<LoadListener>();

/** Fetches and compiles Yosys on the first call; later calls share the result. */
export async function loadYosys(onProgress?: LoadListener): Promise<typeof Yowasp> {
  if (onProgress) listeners.add(onProgress);
  try {
    return await (loading ??= fetchAndCompile());
  } catch (error) {
    loading = undefined;
    throw error;
  } finally {
    if (onProgress) listeners.delete(onProgress);
  }
}

async function fetchAndCompile(): Promise<typeof Yowasp> {
  // The library has no progress callback, but it keeps the `fetch` that it finds on import.
  const plainFetch = globalThis.fetch;
  globalThis.fetch = countingFetch(plainFetch);
  const yowasp = await import("@yowasp/yosys").finally(() => (globalThis.fetch = plainFetch));
  await yowasp.runYosys();
  return yowasp;
}

function countingFetch(plainFetch: typeof fetch): typeof fetch {
  let received = 0;
  return async (input, init) => {
    const response = await plainFetch(input, init);
    if (!(input instanceof URL) || !response.body) return response;
    if (!response.ok) throw new Error(`${input.pathname} could not be fetched: ${response.status}`);
    const counter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        received += chunk.length;
        for (const listener of listeners) listener(Math.min(1, received / DOWNLOAD_BYTES));
        controller.enqueue(chunk);
      },
    });
    // Streaming compilation insists on this type, which not every static host sends.
    const headers = { "Content-Type": "application/wasm" };
    return new Response(response.body.pipeThrough(counter), { headers });
  };
}
