import { at } from "@lateen/netlist";

/**
 * How a change is stored. Its delta is the number of time indices since the one before. Most
 * changes of a gate-level trace turn 0 to 1 or back, and take one byte: the delta, if that is below
 * `TAGGED`. Any other starts with `TAGGED`, the tag, and the delta's three low bits above it. If
 * that byte has `MORE`, a varint of the other bits follows. For tags from `bits` up, a varint length
 * and that many bytes come last.
 */
export const Tag = {
  zero: 0,
  one: 1,
  allX: 2,
  allZ: 3,
  /** Least significant byte first, without leading zeros. */
  bits: 4,
  /** One more than the index in `STATES`, in four bits for each state, least significant first. */
  logic: 5,
  /** A little-endian double. */
  real: 6,
  /** The file's bytes, escapes included. */
  text: 7,
} as const;

export const TAGGED = 128;
export const MORE = 64;

/** The first four are in the order of their tags. */
export const STATES = "01xzuwhl-";

export const PAGE_BITS = 22;
export const PAGE_MASK = (1 << PAGE_BITS) - 1;
const MOST_PAGES = 511;
const LARGEST_BLOCK = 2048;
const SMALL_BLOCK = 256;
const LONGEST_VARINT = 5;

/** Thrown when the changes no longer fit the 2 GiB that addresses can reach. */
export class StoreFull extends Error {}

// The fields of a stream, kept side by side so that a change touches one cache line.
const POSITION = 0;
const ROOM = 1;
const LAST_INDEX = 2;
const LAST_TAG = 3;
const LAST_PAYLOAD = 4;
const LAST_LENGTH = 5;
const LAST_BLOCK = 6;
const KEEPS_REPEATS = 7;
const STREAM_FIELDS = 8;

const START = 0;
const END = 1;
const FIRST_INDEX = 2;
const PREVIOUS = 3;
const BLOCK_FIELDS = 4;

/** A run of one stream's changes. Its first change is at `firstIndex`, with a tag and a delta of 0. */
export interface Block {
  readonly start: number;
  readonly end: number;
  readonly firstIndex: number;
}

/** The changes of every identifier code: a stream of blocks for each, in shared pages. */
export class ChangeStore {
  readonly pages: Uint8Array[] = [];
  private readonly streams: Int32Array;
  private readonly blockLists = new Map<number, Block[]>();
  private blocks = new Int32Array(1024 * BLOCK_FIELDS);
  private blockCount = 0;
  private free = 0;

  /** `events[stream]` says that a change to the same value still counts. */
  constructor(events: readonly boolean[]) {
    this.streams = new Int32Array(events.length * STREAM_FIELDS);
    for (const [stream, isEvent] of events.entries()) {
      this.streams[stream * STREAM_FIELDS + LAST_TAG] = -1;
      this.streams[stream * STREAM_FIELDS + LAST_BLOCK] = -1;
      this.streams[stream * STREAM_FIELDS + KEEPS_REPEATS] = Number(isEvent);
    }
  }

  /** Records a change at a time index, unless it repeats the stream's value. */
  add(stream: number, index: number, tag: number, payload: Uint8Array, length: number): void {
    const { streams } = this;
    const base = stream * STREAM_FIELDS;
    if (streams[base + LAST_TAG] === tag && this.repeats(base, payload, length)) return;
    const needed = tag < Tag.bits ? LONGEST_VARINT : length + 2 * LONGEST_VARINT;
    const fits = (streams[base + ROOM] ?? 0) >= needed;
    if (!fits) this.openBlock(base, index, needed);
    const position = streams[base + POSITION] ?? 0;
    const page = this.pages[position >>> PAGE_BITS];
    if (!page) return;
    const start = position & PAGE_MASK;
    const delta = index - (streams[base + LAST_INDEX] ?? 0);
    let end = start;
    const toggles = fits && tag <= Tag.one && streams[base + LAST_TAG] === (tag ^ 1);
    if (toggles && delta < TAGGED) page[end++] = delta;
    else {
      page[end++] = TAGGED | (delta > 7 ? MORE : 0) | ((delta & 7) << 3) | tag;
      if (delta > 7) end = writeVarint(page, end, delta >>> 3);
    }
    if (tag >= Tag.bits) {
      end = writeVarint(page, end, length);
      streams[base + LAST_PAYLOAD] = position + end - start;
      for (let byte = 0; byte < length; byte++) page[end++] = payload[byte] ?? 0;
    }
    streams[base + POSITION] = position + end - start;
    streams[base + ROOM] = (streams[base + ROOM] ?? 0) - (end - start);
    streams[base + LAST_INDEX] = index;
    streams[base + LAST_TAG] = tag;
    streams[base + LAST_LENGTH] = length;
  }

  /** Whether a stream changes after the first time at which it has a value. */
  varies(stream: number): boolean {
    const block = at(this.streams, stream * STREAM_FIELDS + LAST_BLOCK) * BLOCK_FIELDS;
    if (block < 0) return false;
    const lastIndex = at(this.streams, stream * STREAM_FIELDS + LAST_INDEX);
    return (
      at(this.blocks, block + PREVIOUS) >= 0 || lastIndex > at(this.blocks, block + FIRST_INDEX)
    );
  }

  /** Ask only when all changes are in. */
  blocksOf(stream: number): readonly Block[] {
    let list = this.blockLists.get(stream);
    if (list) return list;
    list = [];
    const field = (block: number, offset: number): number =>
      at(this.blocks, block * BLOCK_FIELDS + offset);
    let block = at(this.streams, stream * STREAM_FIELDS + LAST_BLOCK);
    for (; block >= 0; block = field(block, PREVIOUS)) {
      const end = list.length ? field(block, END) : at(this.streams, stream * STREAM_FIELDS);
      list.push({ start: field(block, START), end, firstIndex: field(block, FIRST_INDEX) });
    }
    this.blockLists.set(stream, list.reverse());
    return list;
  }

  private repeats(base: number, payload: Uint8Array, length: number): boolean {
    const { streams } = this;
    if (streams[base + LAST_LENGTH] !== length || streams[base + KEEPS_REPEATS]) return false;
    const address = streams[base + LAST_PAYLOAD] ?? 0;
    const page = this.pages[address >>> PAGE_BITS];
    for (let byte = 0; byte < length; byte++) {
      if (page?.[(address & PAGE_MASK) + byte] !== payload[byte]) return false;
    }
    return true;
  }

  /** Blocks grow fast at first and then slowly, so that little is left empty in the last one. */
  private openBlock(base: number, index: number, needed: number): void {
    const { streams } = this;
    const previous = at(streams, base + LAST_BLOCK);
    let size = Math.max(needed, 16);
    if (previous >= 0) {
      const end = at(streams, base + POSITION);
      this.blocks[previous * BLOCK_FIELDS + END] = end;
      const before = end + at(streams, base + ROOM) - at(this.blocks, previous * BLOCK_FIELDS);
      const grown = before < SMALL_BLOCK ? 2 * before : before + (before >> 3);
      size = Math.max(2 * needed, Math.min(grown, Math.max(LARGEST_BLOCK, 8 * needed)));
      size = Math.min(size, 1 << PAGE_BITS);
    }
    if (this.free + size > this.pages.length << PAGE_BITS) {
      if (this.pages.length === MOST_PAGES) throw new StoreFull();
      this.free = this.pages.length << PAGE_BITS;
      this.pages.push(new Uint8Array(1 << PAGE_BITS));
    }
    const fields = this.blockCount * BLOCK_FIELDS;
    if (fields === this.blocks.length) {
      const larger = new Int32Array(2 * fields);
      larger.set(this.blocks);
      this.blocks = larger;
    }
    this.blocks[fields + START] = this.free;
    this.blocks[fields + FIRST_INDEX] = index;
    this.blocks[fields + PREVIOUS] = previous;
    streams[base + LAST_BLOCK] = this.blockCount++;
    streams[base + POSITION] = this.free;
    streams[base + ROOM] = size;
    streams[base + LAST_INDEX] = index;
    this.free += size;
  }
}

function writeVarint(page: Uint8Array, start: number, value: number): number {
  let end = start;
  let rest = value;
  for (; rest > 127; rest >>>= 7) page[end++] = rest | 128;
  page[end++] = rest;
  return end;
}
