import {
  probeKey,
  probeOf,
  valuesAt,
  type Line,
  type Probe,
  type TraceValue,
  type WaveCache,
} from "@lateen/waveform";
import { useEffect, useMemo } from "react";
import { create } from "zustand";
import { isCancellation } from "../../rpc";
import { useRun } from "../../stores/run";
import { errorMessage } from "../../ui";
import { dueViewport, useViewer } from "./viewer";

interface Loaded {
  /** The cache that the rest is about. */
  readonly cache: WaveCache | undefined;
  /** Grows whenever the cache has more to draw. */
  readonly arrivals: number;
  /** At the cursor, by `probeKey`. */
  readonly values: ReadonlyMap<string, TraceValue>;
  /** The share of the view that has been read. */
  readonly progress: number;
  readonly error: string | undefined;
}

export const useLoaded = create<Loaded>(() => ({
  cache: undefined,
  arrivals: 0,
  values: new Map(),
  progress: 1,
  error: undefined,
}));

/** While the design runs, the pause between looks at it, which leaves it most of the time. */
const CHASE_PAUSE_MS = 40;

let wanted: { probes: readonly Probe[]; pixels: number } | undefined;
let isDue = false;
let isLoading = false;
let seen: { cache: WaveCache; revision: number; end: bigint } | undefined;

/** One read is under way at most, always for the latest view, so a slow source builds no queue. */
async function load(): Promise<void> {
  isDue = true;
  if (isLoading) return;
  isLoading = true;
  // Lets stores that change together settle, so that signal ids and the trace agree.
  await Promise.resolve();
  while (isDue) {
    isDue = false;
    const { cache } = useViewer.getState();
    await loadStep().catch((error: unknown) => {
      if (!isCancellation(error))
        useLoaded.setState({ cache, progress: 1, error: errorMessage(error) });
    });
  }
  isLoading = false;
}

async function loadStep(): Promise<void> {
  const state = useViewer.getState();
  const { trace, cache } = state;
  if (!trace || !cache || !wanted) return;
  const { probes, pixels } = wanted;
  const { revision, running } = useRun.getState();
  const isLive = trace.kind !== "file";
  if (isLive && seen?.cache === cache && seen.revision !== revision) cache.forgetFrom(seen.end);
  seen = { cache, revision, end: trace.info.end };

  const isChasing = isLive && running && state.following;
  const viewport = isChasing ? dueViewport(trace, state) : state.viewport;
  const need = { probes, pixels, viewport, range: trace.info };
  const didRead = await cache.step(need);
  const progress = cache.progress(need);

  const time = state.cursor ?? trace.info.end;
  const values = new Map<string, TraceValue>();
  const unknown = probes.filter((probe) => {
    const exact = cache.exactValue(probe, time);
    if (exact) values.set(probeKey(probe), exact[0]);
    return !exact;
  });
  const read = unknown.length > 0 ? await valuesAt(trace.source, unknown, time) : [];
  for (const [index, probe] of unknown.entries()) values.set(probeKey(probe), read[index]);

  const after = useViewer.getState();
  if (after.cache !== cache) return;
  if (isChasing && after.following && after.wanted === state.wanted && useRun.getState().running) {
    useViewer.setState({ viewport });
  }
  useLoaded.setState(({ arrivals }) => ({
    cache,
    arrivals: arrivals + Number(didRead),
    values,
    progress,
    error: undefined,
  }));
  if (progress < 1) isDue = true;
  if (isLive && running) await new Promise((resolve) => setTimeout(resolve, CHASE_PAUSE_MS));
}

/** Keeps the waves and values of these lines loaded, at a resolution of `pixels`. */
export function useLoader(lines: readonly Line[], pixels: number): void {
  const probes = useMemo(() => lines.flatMap((line) => probeOf(line) ?? []), [lines]);
  useEffect(() => {
    wanted = pixels > 0 ? { probes, pixels } : undefined;
    void load();
    const stop = useViewer.subscribe((now, before) => {
      if (now.trace !== before.trace || now.viewport !== before.viewport) void load();
    });
    return () => {
      wanted = undefined;
      stop();
    };
  }, [probes, pixels]);
}
