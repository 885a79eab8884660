import { designError } from "@lateen/netlist";
import { decodeText, looksBinary } from "@lateen/text";
import { Gunzip } from "fflate";

export const MOST_LIBERTY_BYTES = 256 * 2 ** 20;

const FORMATS = {
  Liberty: { code: "liberty", fix: "Use the .lib or .lib.gz file of your PDK." },
  SPEF: { code: "spef", fix: "Use the .spef or .spef.gz file that layout wrote." },
  Verilog: { code: "syntax", fix: "Use the .v or .v.gz file that synthesis or layout wrote." },
};

/** The text of a file that may be gzipped. Throws a `DesignError` if it has none, or too much. */
export function readTextFile(
  bytes: Uint8Array,
  file: string,
  format: keyof typeof FORMATS,
): string {
  const { code, fix } = FORMATS[format];
  const plain = bytes[0] === 0x1f && bytes[1] === 0x8b ? unpack(bytes, file, code) : bytes;
  if (plain.length > MOST_LIBERTY_BYTES) throw tooLarge(file);
  if (looksBinary(plain))
    throw designError({ code, message: `${file} is not a ${format} text file`, fix });
  return decodeText(plain);
}

function tooLarge(file: string): Error {
  const message = `${file} holds more than ${MOST_LIBERTY_BYTES / 2 ** 20} MB, which is the limit`;
  return designError({ code: "too-large", message });
}

/** A piece at a time, so that the limit is noticed before the memory is gone. */
function unpack(bytes: Uint8Array, file: string, code: string): Uint8Array {
  const PIECE = 1 << 16;
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((piece) => {
    pieces.push(piece);
    size += piece.length;
  });
  try {
    for (let start = 0; start < bytes.length && size <= MOST_LIBERTY_BYTES; start += PIECE) {
      stream.push(bytes.subarray(start, start + PIECE), start + PIECE >= bytes.length);
    }
  } catch {
    throw designError({ code, message: `${file} is a damaged or incomplete gzip file` });
  }
  if (size > MOST_LIBERTY_BYTES) throw tooLarge(file);
  const whole = new Uint8Array(size);
  pieces.reduce((start, piece) => (whole.set(piece, start), start + piece.length), 0);
  return whole;
}
