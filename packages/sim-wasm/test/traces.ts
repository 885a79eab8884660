import { readVcd, signalPath, waveEntries, type Probe, type TraceSource } from "@lateen/waveform";

/** Every change of one probe, asking again for as long as the source stops short. */
export async function allChanges(source: TraceSource, probe: Probe) {
  const { start, end } = await source.info();
  const changes: ReturnType<typeof waveEntries> = [];
  let from = start;
  do {
    const window = await source.read({ probes: [probe], from, to: end, bucket: 1n });
    changes.push(...waveEntries(window.waves[0]).slice(changes.length > 0 ? 1 : 0));
    from = window.to;
  } while (from < end);
  return changes;
}

/** The changes in a VCD file, by path. */
export async function vcdChanges(text: string) {
  const trace = await readVcd("test.vcd", [new TextEncoder().encode(text)]);
  if (trace.problems.length > 0) throw new Error(trace.problems[0].message);
  const { tree } = await trace.info();
  const changes = new Map<string, ReturnType<typeof waveEntries>>();
  for (const signal of tree.signals.keys())
    changes.set(signalPath(tree, signal), await allChanges(trace, { signal }));
  return changes;
}
