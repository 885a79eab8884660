import type { Stimulus } from "./protocol";

/** The same stimulus in cycles, for a main clock whose period changes. */
export function rescaleStimulus({ end, changes }: Stimulus, from: bigint, to: bigint): Stimulus {
  const scale = (time: bigint): bigint => (time * to) / from;
  return {
    end: scale(end),
    changes: changes.map((change) => ({ ...change, time: scale(change.time) })),
  };
}
