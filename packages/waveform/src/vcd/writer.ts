import { at } from "@lateen/netlist";
import type { Probe, SignalTree, TraceValue } from "../trace/types";
import { wordsPerEntry } from "../trace/wave";
import { vcdHeader, type VcdDeclarations } from "./write-header";

export interface VcdWriterOptions extends VcdDeclarations {
  /** Takes each piece of the file, and may keep it. */
  readonly write: (bytes: Uint8Array<ArrayBuffer>) => void;
}

const CHUNK = 1 << 18;
const encoder = new TextEncoder();

/** Every listed signal, and every row of the memories that have at most `maxRows`. */
export function allProbes(tree: SignalTree, maxRows = 0): Probe[] {
  return tree.signals.flatMap(({ hidden, depth }, signal): Probe[] => {
    if (hidden || (depth ?? 0) > maxRows) return [];
    if (depth === undefined) return [{ signal }];
    return Array.from({ length: depth }, (_, row) => ({ signal, row }));
  });
}

/** Writes a VCD file piece by piece: `time`, then the changes at that time, and at last `end`. */
export class VcdWriter {
  private readonly write: VcdWriterOptions["write"];
  private readonly widths: Uint32Array;
  private readonly codes: string[];
  private buffer = new Uint8Array(CHUNK);
  private used = 0;
  private now = 0n;
  private stamped = false;
  private dumping: "not yet" | "open" | "done" = "not yet";

  constructor(options: VcdWriterOptions) {
    const { bytes, codes } = vcdHeader(options);
    this.write = options.write;
    this.codes = codes;
    this.widths = Uint32Array.from(
      options.probes,
      ({ signal }) => at(options.tree.signals, signal).width,
    );
    this.write(bytes);
  }

  /** Moves on to a later time. Nothing is written unless a change follows. */
  time(ticks: bigint): void {
    if (ticks === this.now) return;
    this.now = ticks;
    this.stamped = false;
  }

  /** The fast way in: the probe's bits lie in `words` from `start`, low word first. */
  changeWords(index: number, words: Uint32Array, start: number): void {
    if (!this.stamped) this.stamp();
    const width = this.widths[index] ?? 1;
    const code = this.codes[index] ?? "";
    if (this.used + width + 16 > this.buffer.length) this.flush(width + 16);
    const { buffer } = this;
    let used = this.used;
    if (width === 1) {
      buffer[used++] = 48 + ((words[start] ?? 0) & 1);
    } else {
      buffer[used++] = 98;
      let word = (width - 1) >>> 5;
      let bits = (words[start + word] ?? 0) & (-1 >>> (-width & 31));
      while (bits === 0 && word > 0) bits = words[start + --word] ?? 0;
      for (let top = 31 - Math.clz32(bits | 1); word >= 0; top = 31) {
        for (let bit = top; bit >= 0; bit--) buffer[used++] = 48 + ((bits >>> bit) & 1);
        if (--word >= 0) bits = words[start + word] ?? 0;
      }
      buffer[used++] = 32;
    }
    for (let char = 0; char < code.length; char++) buffer[used++] = code.charCodeAt(char);
    buffer[used++] = 10;
    this.used = used;
  }

  change(index: number, value: TraceValue): void {
    if (value === undefined) return;
    if (typeof value === "bigint") {
      const words = Uint32Array.from({ length: wordsPerEntry(at(this.widths, index)) }, (_, word) =>
        Number(BigInt.asUintN(32, value >> BigInt(32 * word))),
      );
      return this.changeWords(index, words, 0);
    }
    if (!this.stamped) this.stamp();
    const code = at(this.codes, index);
    if (typeof value === "number") this.text(`r${realText(value)} ${code}\n`);
    else if ("text" in value) this.text(`s${escapeString(value.text)} ${code}\n`);
    else if (value.logic.length === 1) this.text(`${value.logic}${code}\n`);
    else this.text(`b${value.logic} ${code}\n`);
  }

  /** Marks the end of the trace and hands over what remains. */
  end(ticks: bigint): void {
    this.time(ticks);
    if (!this.stamped) this.stamp();
    if (this.dumping === "open") this.text("$end\n");
    this.flush();
  }

  private stamp(): void {
    this.stamped = true;
    if (this.dumping === "done") return this.ascii(`#${this.now}\n`);
    this.ascii(this.dumping === "open" ? `$end\n#${this.now}\n` : `#${this.now}\n$dumpvars\n`);
    this.dumping = this.dumping === "open" ? "done" : "open";
  }

  private ascii(text: string): void {
    if (this.used + text.length > this.buffer.length) this.flush();
    for (let char = 0; char < text.length; char++) this.buffer[this.used++] = text.charCodeAt(char);
  }

  private text(text: string): void {
    if (this.used + 3 * text.length > this.buffer.length) this.flush();
    if (3 * text.length > this.buffer.length) this.write(encoder.encode(text));
    else this.used += encoder.encodeInto(text, this.buffer.subarray(this.used)).written;
  }

  private flush(room = 0): void {
    if (this.used > 0) this.write(this.buffer.subarray(0, this.used));
    this.buffer = new Uint8Array(Math.max(CHUNK, room));
    this.used = 0;
  }
}

function realText(value: number): string {
  if (Number.isFinite(value)) return String(value);
  return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

/** Octal escapes stand for Latin-1, so characters beyond it stay as they are. */
function escapeString(text: string): string {
  return text.replace(
    /[^!-[\]-~\u0100-\uffff]/g,
    (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
}
