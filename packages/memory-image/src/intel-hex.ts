import { fail, problem } from "./problems";
import type { Image } from "./types";

const RECORD = { data: 0, end: 1, segment: 2, segmentEntry: 3, linear: 4, linearEntry: 5 };
/** The length that each type of record must have, by its number. */
const LENGTHS = [undefined, 0, 2, 4, 2, 4];
const PAGE = 0x10000;

interface HexRecord {
  readonly type: number;
  readonly offset: number;
  readonly data: readonly number[];
}

const refuse = (line: number, reason: string): never =>
  fail(problem("bad-intel-hex", { line, reason }));

const bigEndian = (bytes: readonly number[]): number =>
  bytes.reduce((value, byte) => value * 256 + byte, 0);

function readRecord(text: string, line: number): HexRecord {
  if (!/^:[0-9a-f]{10,520}$/i.test(text) || text.length % 2 === 0) {
    refuse(line, "is not a colon followed by pairs of hexadecimal digits");
  }
  const bytes = (text.slice(1).match(/../g) ?? []).map((pair) => parseInt(pair, 16));
  const [length, , , type = 0] = bytes;
  const data = bytes.slice(4, -1);
  if (data.length !== length) refuse(line, `has ${data.length} bytes of data, but says ${length}`);
  if (bytes.reduce((sum, byte) => sum + byte) % 256 !== 0) refuse(line, "has a wrong checksum");
  if (type >= LENGTHS.length) refuse(line, `has the unknown type ${type}`);
  if (length !== (LENGTHS[type] ?? length)) refuse(line, `has the wrong length for type ${type}`);
  return { type, offset: bigEndian(bytes.slice(1, 3)), data };
}

/** Reads Intel HEX with 16-bit, segmented or linear addresses. Throws `DesignError`. */
export function readIntelHex(text: string): Image {
  const runs: { address: number; bytes: number[] }[] = [];
  const put = (address: number, byte: number): void => {
    const last = runs.at(-1);
    if (last && last.address + last.bytes.length === address) last.bytes.push(byte);
    else runs.push({ address, bytes: [byte] });
  };
  let base = 0;
  let segmented = false;
  let entry: bigint | undefined;
  let ended = false;

  // DOS tools end a file with Ctrl+Z.
  const lines = text
    .replaceAll("\x1a", "")
    .trimEnd()
    .split(/\r\n?|\n/);
  for (const [index, line] of lines.entries()) {
    if (line.trim() === "") continue;
    if (ended) refuse(index + 1, "follows the record that ends the file");
    const { type, offset, data } = readRecord(line.trim(), index + 1);
    if (type === RECORD.data) {
      // An offset wraps around inside a segment, and carries into a linear address.
      data.forEach((byte, at) =>
        put(base + (segmented ? (offset + at) % PAGE : offset + at), byte),
      );
    } else if (type === RECORD.segment || type === RECORD.linear) {
      segmented = type === RECORD.segment;
      base = bigEndian(data) * (segmented ? 16 : PAGE);
    } else if (type === RECORD.segmentEntry) {
      entry = BigInt(bigEndian(data.slice(0, 2)) * 16 + bigEndian(data.slice(2)));
    } else if (type === RECORD.linearEntry) entry = BigInt(bigEndian(data));
    else ended = true;
  }
  if (!ended) refuse(lines.length, "is the last, but does not end the file: it may be cut off");
  const segments = runs.map(({ address, bytes }) => ({
    address: BigInt(address),
    bytes: Uint8Array.from(bytes),
  }));
  return { format: "intel-hex", segments, entry };
}
