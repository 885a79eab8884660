import { VcdWriter, allProbes, type SignalTree } from "@lateen/waveform";

export interface SampleShape {
  /** One for each signal; they are named `top.s0` and so on. */
  readonly widths: readonly number[];
  /** How many of them, chosen at random, change at each time. */
  readonly perStep: number;
}

/** Writes a VCD file of seeded random changes until `isDone`. */
export function writeSample(
  { widths, perStep }: SampleShape,
  write: (bytes: Uint8Array) => unknown,
  isDone: (written: { bytes: number; changes: number }) => boolean,
): void {
  const tree: SignalTree = {
    scopes: [{ name: "top", kind: "top" }],
    signals: widths.map((width, id) => ({
      name: `s${id}`,
      scope: 0,
      kind: "bits",
      width,
      signed: false,
    })),
  };
  const written = { bytes: 0, changes: 0 };
  const writer = new VcdWriter({
    tree,
    probes: allProbes(tree),
    timescale: { magnitude: 1, unit: "ps" },
    write(bytes) {
      written.bytes += bytes.length;
      write(bytes);
    },
  });
  let state = 1;
  const random = (): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    return (state ^= state << 5) >>> 0;
  };
  const levels = new Uint8Array(widths.length);
  const words = new Uint32Array(4);
  const stride = Math.floor(widths.length / perStep);
  let time = 0n;
  for (; !isDone(written); time += 5000n) {
    writer.time(time);
    for (let change = 0; change < perStep; change++) {
      const signal = change * stride + (random() % stride);
      if (widths[signal] === 1) words[0] = levels[signal] = 1 - (levels[signal] ?? 0);
      else for (let word = 0; word < words.length; word++) words[word] = random();
      writer.changeWords(signal, words, 0);
    }
    written.changes += perStep;
  }
  writer.end(time);
}
