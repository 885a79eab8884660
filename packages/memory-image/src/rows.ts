import { readImage } from "./image";
import { fail, hex, problem } from "./problems";
import type { ByteOrder, Elf, Image, ImageFormat, Segment } from "./types";

export interface MemoryImageOptions {
  /** The bits in a row. Each row takes the next whole number of bytes. */
  readonly width: number;
  /** The memory's rows. With it, an image that does not fit is refused with its addresses. */
  readonly depth?: number | undefined;
  /** The address of the first row. By default the image's lowest, as `objcopy -O binary` has it. */
  readonly base?: number | bigint | undefined;
  /** By default an ELF's own, and otherwise little. */
  readonly byteOrder?: ByteOrder | undefined;
  /** By default, what the first bytes show. */
  readonly format?: ImageFormat | undefined;
}

/** As much as one memory holds. */
const MAX_BYTES = 1 << 28;

/**
 * The rows of a memory that holds raw bytes, Intel HEX or an ELF. Gaps are 0.
 *
 * @example
 * import firmware from "./blink.elf" with { type: "bytes" };
 * const rom = m.memory(32, 1024, { init: memoryImage(firmware, { width: 32 }) });
 */
export function memoryImage(source: Uint8Array | string, options: MemoryImageOptions): bigint[] {
  checkOptions(options);
  const { width, depth = Infinity } = options;
  const rowBytes = Math.ceil(width / 8);
  const image = readImage(source, options.format);
  const segments = contentsOf(image);
  if (segments.length === 0) fail(problem("empty-image", {}));
  const room = Math.min(depth * rowBytes, MAX_BYTES);
  const base =
    image.format === "raw"
      ? 0n
      : BigInt(options.base ?? likelyBase(extentOf(segments).start, rowBytes, options.depth));
  const bytes = flatten(segments, base, room);
  const big = (options.byteOrder ?? image.byteOrder) === "big";
  return Array.from({ length: Math.ceil(bytes.length / rowBytes) }, (_, row) => {
    let value = 0n;
    for (let lane = 0; lane < rowBytes; lane++) {
      const byte = bytes[row * rowBytes + (big ? lane : rowBytes - 1 - lane)] ?? 0;
      value = (value << 8n) | BigInt(byte);
    }
    if (value >> BigInt(width))
      fail(problem("image-row-too-wide", { row, value: hex(value), width }));
    return value;
  });
}

function checkOptions({ width, depth, base, byteOrder }: MemoryImageOptions): void {
  const need = (met: boolean, option: string, wanted: string): void => {
    if (!met) fail(problem("bad-image-option", { option, wanted }));
  };
  const isWhole = (value: number | bigint): boolean =>
    (typeof value === "bigint" || Number.isSafeInteger(value)) && value >= 0;
  need(isWhole(width) && width > 0 && width <= 65_536, "width", "from 1 to 65,536 bits");
  need(isWhole(depth ?? 0), "depth", "a whole number of rows");
  need(isWhole(base ?? 0), "base", "a whole number");
  need(["little", "big"].includes(byteOrder ?? "little"), "byteOrder", '"little" or "big"');
}

function contentsOf(image: Image): Segment[] {
  if (image.format !== "elf") return image.segments.filter(({ bytes }) => bytes.length > 0);
  const { segments, sections } = image as Elf;
  if (segments.length === 0) fail(problem("unlinked-elf", {}));
  const loaded = sections.filter(({ allocated, bytes }) => allocated && bytes.length > 0);
  if (loaded.length === 0) return segments.filter(({ bytes }) => bytes.length > 0);
  // A segment may also hold the file's own headers, which are no part of the program.
  return loaded.flatMap(({ bytes }) =>
    segments.flatMap((segment) => {
      const offset = bytes.byteOffset - segment.bytes.byteOffset;
      const inside = offset >= 0 && offset + bytes.length <= segment.bytes.length;
      return inside ? [{ address: segment.address + BigInt(offset), bytes }] : [];
    }),
  );
}

/** From the image's lowest address to just past its highest. */
function extentOf(segments: readonly Segment[]): { start: bigint; end: bigint } {
  let start = segments[0]?.address ?? 0n;
  let end = start;
  for (const { address, bytes } of segments) {
    if (address < start) start = address;
    if (address + BigInt(bytes.length) > end) end = address + BigInt(bytes.length);
  }
  return { start, end };
}

/** A memory starts at a multiple of its size, so an image that does not may belong further in. */
function likelyBase(start: bigint, rowBytes: number, depth: number | undefined): bigint {
  const alignment = BigInt(rowBytes * 2 ** Math.floor(Math.log2(depth || 1)));
  if (depth !== undefined && start % alignment !== 0n) {
    const [lowest, aligned] = [hex(start), hex(start - (start % alignment))];
    fail(problem("image-needs-base", { lowest, aligned }));
  }
  return start - (start % BigInt(rowBytes));
}

function flatten(segments: readonly Segment[], base: bigint, room: number): Uint8Array {
  const { start: lowest, end } = extentOf(segments);
  if (lowest < base || end - base > room) {
    const [from, to, last] = [hex(lowest), hex(end - 1n), hex(base + BigInt(room) - 1n)];
    fail(problem("image-does-not-fit", { from, to, base: hex(base), end: last }));
  }
  const length = Number(end - base);
  const flat = new Uint8Array(length);
  const written = new Uint8Array(length);
  for (const { address, bytes } of segments) {
    const start = Number(address - base);
    const clash = bytes.findIndex(
      (byte, at) => written[start + at] === 1 && flat[start + at] !== byte,
    );
    if (clash >= 0) fail(problem("image-overlap", { address: hex(address + BigInt(clash)) }));
    flat.set(bytes, start);
    written.fill(1, start, start + bytes.length);
  }
  return flat;
}
