import { at } from "@lateen/netlist";
import { EntryFlag, wordsPerEntry, type Wave, type WaveBuilder } from "@lateen/waveform";

const MAX_BYTES = 64 * 2 ** 20;
/** Roughly what the engine spends on a wave's arrays besides their contents. */
const OVERHEAD_BYTES = 800;

/** Coarse waves of fixed stretches of a run, so that zooming about a long run replays it once. */
export class SummaryCache {
  /** In order of use, the latest last. */
  private readonly waves = new Map<string, Wave>();
  private bytes = 0;

  get(key: string): Wave | undefined {
    const wave = this.waves.get(key);
    if (!wave) return undefined;
    this.waves.delete(key);
    this.waves.set(key, wave);
    return wave;
  }

  set(key: string, wave: Wave): void {
    if (this.waves.has(key)) return;
    this.waves.set(key, wave);
    this.bytes += waveBytes(wave);
    for (const [oldKey, oldWave] of this.waves) {
      if (this.bytes <= MAX_BYTES) break;
      this.waves.delete(oldKey);
      this.bytes -= waveBytes(oldWave);
    }
  }

  clear(): void {
    this.waves.clear();
    this.bytes = 0;
  }
}

function waveBytes({ times, words, flags, extremes }: Wave): number {
  const contents = times.byteLength + words.byteLength + flags.byteLength;
  return OVERHEAD_BYTES + contents + (extremes?.byteLength ?? 0);
}

/** Feeds a builder the changes of a finer wave, which starts where the builder has got to. */
export function pushWave(builder: WaveBuilder, wave: Wave): void {
  const stride = wordsPerEntry(wave.width);
  builder.pushWords(at(wave.times, 0), wave.words, 0);
  for (let entry = 1; entry < wave.times.length; entry++) {
    const before = entry - 1;
    if (at(wave.flags, before) & EntryFlag.busy) {
      builder.hide(wave.extremes?.[2 * before], wave.extremes?.[2 * before + 1]);
    }
    builder.pushWords(at(wave.times, entry), wave.words, entry * stride);
  }
}
