import { findPart, readAll, readVcd, waveEntries, type TraceValue, type VcdTrace } from "../src";

export const encode = (text: string) => new TextEncoder().encode(text);

export function read(text: string | Uint8Array, pieceSize = Infinity) {
  const bytes = typeof text === "string" ? encode(text) : text;
  const size = Math.min(pieceSize, bytes.length || 1);
  const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
  return readVcd("t.vcd", pieces);
}

/** A file with one variable a line, from `type width code name`, and then the values. */
export function vcd(variables: string[], body: string, timescale = "1 ns") {
  const declared = variables.map((variable) => `$var ${variable} $end\n`).join("");
  return `$timescale ${timescale} $end\n${declared}$enddefinitions $end\n${body}`;
}

/** Every change of a signal or part, starting with its value at time 0 if it has one. */
export async function changesOf(trace: VcdTrace, path: string) {
  const { tree, end } = await trace.info();
  const probes = [findPart(tree, path)!.probe];
  const changes: [bigint, TraceValue][] = [];
  for await (const window of readAll(trace, { probes, from: 0n, to: end, bucket: 1n })) {
    for (const change of waveEntries(window.waves[0]!).slice(window.from > 0n ? 1 : 0))
      changes.push(change);
  }
  return changes.filter(([, value]) => value !== undefined);
}

/** The same, written `time:value` for short comparisons. */
export async function spelled(trace: VcdTrace, path: string) {
  const spell = (value: TraceValue) =>
    typeof value === "object" ? Object.values(value)[0] : value;
  return (await changesOf(trace, path)).map(([time, value]) => `${time}:${spell(value)}`).join(" ");
}
