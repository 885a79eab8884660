// Reads a zip's directory (PKWARE's APPNOTE, section 4.3). fflate's own reader checks no CRC, so
// it would hand back a damaged source as if it were whole.
import { FormatError } from "../format/error";
import type { IncomingFile } from "./incoming";
import { inflateUpTo } from "./streams";

const END_OF_DIRECTORY = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED = 1;

/** Windows Explorer writes names in the DOS code page, 437. These are its 0x80 to 0xa5. */
const DOS_LETTERS = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ";

/** The files of a zip, each inflated and checked only when it is read. */
export function listZip(bytes: Uint8Array, zipName: string): IncomingFile[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const damaged = (what: string): FormatError =>
    new FormatError("damaged", `${zipName} cannot be read: ${what}.`);
  const field = (at: number, size: 2 | 4): number => {
    if (at + size > bytes.length) throw damaged("its directory is damaged");
    return size === 2 ? view.getUint16(at, true) : view.getUint32(at, true);
  };

  const earliest = Math.max(bytes.length - 22 - 0xffff, 0);
  let end = bytes.length - 22;
  while (end >= earliest && field(end, 4) !== END_OF_DIRECTORY) end--;
  if (end < earliest) throw damaged("it is not a zip, or its end is cut off");
  if (field(end + 16, 4) === 0xffffffff) throw damaged("it uses ZIP64; zip it again without");

  const files: IncomingFile[] = [];
  for (let left = field(end + 10, 2), next = field(end + 16, 4); left > 0; left--) {
    const at = next;
    if (field(at, 4) !== DIRECTORY_ENTRY) throw damaged("its directory is damaged");
    const nameEnd = at + 46 + field(at + 28, 2);
    next = nameEnd + field(at + 30, 2) + field(at + 32, 2);
    const path = decodeName(bytes.subarray(at + 46, nameEnd));
    if (/[/\\]$/.test(path)) continue;

    const [method, size] = [field(at + 10, 2), field(at + 24, 4)];
    if (size === 0xffffffff) throw damaged("it uses ZIP64; zip it again without");
    const read = async (): Promise<Uint8Array> => {
      if (field(at + 8, 2) & ENCRYPTED) throw damaged(`${path} needs a password`);
      if (method !== STORED && method !== DEFLATED) {
        throw damaged(`${path} is compressed by a method other than Deflate`);
      }
      const header = field(at + 42, 4);
      const start = header + 30 + field(header + 26, 2) + field(header + 28, 2);
      const packed = bytes.subarray(start, start + field(at + 20, 4));
      const data =
        method === STORED
          ? packed
          : await inflateUpTo(packed, "deflate-raw", size).catch(() => undefined);
      if (data?.length !== size || crc32(data) !== field(at + 16, 4)) {
        throw damaged(`${path} is damaged`);
      }
      return data;
    };
    files.push({ path, size, read });
  }
  return files;
}

function decodeName(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const letter = (byte: number): string =>
      byte < 0x80 ? String.fromCharCode(byte) : (DOS_LETTERS[byte - 0x80] ?? "_");
    return Array.from(bytes, letter).join("");
  }
}

let crcTable: Int32Array | undefined;

function crc32(bytes: Uint8Array): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  });
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) {
    crc = (crc >>> 8) ^ (crcTable[(crc ^ (bytes[at] ?? 0)) & 0xff] ?? 0);
  }
  return ~crc >>> 0;
}
