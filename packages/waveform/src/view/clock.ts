import { at } from "@lateen/netlist";
import { findChange, type TraceReader } from "../trace/query";
import type { TraceInfo } from "../trace/types";
import { looksLikeClock } from "./first-view";

export interface TraceClock {
  readonly name: string;
  readonly period: bigint;
}

const EDGES_COMPARED = 6;
const MOST_CANDIDATES = 8;

/** A file's main clock: the first signal named like one whose first rising edges come evenly. */
export async function findClock(
  source: TraceReader,
  info: TraceInfo,
): Promise<TraceClock | undefined> {
  const candidates = [...info.tree.signals.entries()].filter(([, signal]) =>
    looksLikeClock(signal),
  );
  for (const [signal, { name }] of candidates.slice(0, MOST_CANDIDATES)) {
    const edges: bigint[] = [];
    while (edges.length < EDGES_COMPARED) {
      const search = { probe: { signal }, from: edges.at(-1) ?? info.start, until: info.end };
      const edge = await findChange(source, { ...search, matches: (value) => value === 1n });
      if (edge === undefined) break;
      edges.push(edge);
    }
    // The first edge often comes with the end of reset, off the beat.
    const gaps = edges.slice(1).map((edge, index) => edge - at(edges, index));
    const [period, ...others] = gaps.length > 2 ? gaps.slice(1) : gaps;
    if (period && others.every((gap) => gap === period)) return { name, period };
  }
  return undefined;
}
