import { at } from "@lateen/netlist";
import { decodeText } from "@lateen/text";
import type { TraceValue } from "../trace/types";
import {
  MORE,
  PAGE_BITS,
  PAGE_MASK,
  STATES,
  Tag,
  TAGGED,
  type Block,
  type ChangeStore,
} from "./change-store";

/** Later than any time index, yet a small integer, which keeps the field fast. */
export const NEVER = 2 ** 30 - 1;

const ESCAPES: Record<string, string> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

/** One stored change. Its payload is `length` bytes of `page` from `start`. */
export class Change {
  /** The time index; `NEVER` past the end of a stream. */
  index = -1;
  tag = -1;
  page: Uint8Array = new Uint8Array(0);
  start = 0;
  length = 0;

  copy(other: Change): void {
    this.index = other.index;
    this.tag = other.tag;
    this.page = other.page;
    this.start = other.start;
    this.length = other.length;
  }

  get isTwoState(): boolean {
    return this.tag === Tag.zero || this.tag === Tag.one || this.tag === Tag.bits;
  }

  get hasUnknown(): boolean {
    return this.tag === Tag.allX || this.tag === Tag.allZ || this.tag === Tag.logic;
  }

  /** 32 bits of a two-state value, from bit `offset` up. */
  word(offset: number): number {
    if (this.tag !== Tag.bits) return offset === 0 ? this.tag : 0;
    const first = offset >>> 3;
    const shift = offset & 7;
    let word = 0;
    for (let byte = 0; byte < 5 && first + byte < this.length; byte++) {
      const bits = this.page[this.start + first + byte] ?? 0;
      if (byte === 0) word = bits >>> shift;
      else if (8 * byte - shift < 32) word |= bits << (8 * byte - shift);
    }
    return word;
  }

  value(width: number): TraceValue {
    const payload = this.page.subarray(this.start, this.start + this.length);
    switch (this.tag) {
      case Tag.zero:
      case Tag.one:
        return BigInt(this.tag);
      case Tag.allX:
      case Tag.allZ:
        return { logic: at(STATES, this.tag).repeat(width) };
      case Tag.bits:
        return payload.reduceRight((bits, byte) => (bits << 8n) | BigInt(byte), 0n);
      case Tag.logic: {
        let logic = "";
        for (const byte of payload) {
          logic = (STATES[(byte >> 4) - 1] ?? "") + STATES[(byte & 15) - 1] + logic;
        }
        return { logic: logic.padStart(width, /^[xz]/.exec(logic)?.[0] ?? "0") };
      }
      case Tag.real:
        return new DataView(payload.buffer, payload.byteOffset).getFloat64(0, true);
      case Tag.text:
        return { text: unescape(decodeText(payload)) };
      default:
        return undefined;
    }
  }
}

function unescape(text: string): string {
  return text.replace(/\\([0-7]{1,3}|x[\da-fA-F]{2}|.)/g, (_, code: string) => {
    if (/^[0-7]/.test(code)) return String.fromCharCode(parseInt(code, 8));
    if (code.length === 3) return String.fromCharCode(parseInt(code.slice(1), 16));
    return ESCAPES[code] ?? code;
  });
}

/** The last block that starts at or before a time index, or -1. */
export function blockAt(blocks: readonly Block[], index: number): number {
  let low = 0;
  let high = blocks.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (at(blocks, middle).firstIndex <= index) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Walks one stream's changes. It starts on the first one after a time index. */
export class ChangeCursor extends Change {
  /** The change in force at that index; its tag is -1 if there is none. */
  readonly initial = new Change();
  private readonly blocks: readonly Block[];
  private block: number;
  private position = 0;
  private end = 0;

  constructor(
    private readonly store: ChangeStore,
    stream: number,
    after: number,
  ) {
    super();
    this.blocks = store.blocksOf(stream);
    this.block = Math.max(0, blockAt(this.blocks, after)) - 1;
    for (this.next(); this.index <= after; this.next()) this.initial.copy(this);
  }

  next(): void {
    if (this.position >= this.end && !this.nextBlock()) return;
    const first = this.page[this.position++] ?? 0;
    if (first < TAGGED) {
      this.index += first;
      this.tag ^= 1;
      return;
    }
    this.index += ((first >>> 3) & 7) + (first & MORE ? 8 * this.varint() : 0);
    this.tag = first & 7;
    if (this.tag < Tag.bits) return;
    this.length = this.varint();
    this.start = this.position;
    this.position += this.length;
  }

  private nextBlock(): boolean {
    const block = this.blocks[++this.block];
    this.index = block?.firstIndex ?? NEVER;
    if (!block) return false;
    this.page = at(this.store.pages, block.start >>> PAGE_BITS);
    this.position = block.start & PAGE_MASK;
    this.end = this.position + block.end - block.start;
    return true;
  }

  private varint(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.page[this.position++] ?? 0;
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }
}
