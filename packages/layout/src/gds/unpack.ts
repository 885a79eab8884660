import { DesignError } from "@lateen/netlist";
import { Gunzip } from "fflate";
import { gdsProblem } from "./problems";

/** The most that a GDS, DEF or LEF file may hold, once unpacked. */
export const MOST_LAYOUT_BYTES = 400 * 2 ** 20;

const CHUNK_BYTES = 1 << 15;
const SMALLEST_GZIP = 18;

export function refuseIfTooLarge(file: string, bytes: number): void {
  if (bytes <= MOST_LAYOUT_BYTES) return;
  const megabytes = MOST_LAYOUT_BYTES / 2 ** 20;
  throw new DesignError([gdsProblem("file-too-large", { file, megabytes })]);
}

/** The file's bytes, unpacked if they are gzipped. It stops as soon as they pass the limit. */
export function unpacked(bytes: Uint8Array, file: string): Uint8Array {
  refuseIfTooLarge(file, bytes.length);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const damaged = new DesignError([gdsProblem("file-bad-archive", { file })]);
  if (bytes.length < SMALLEST_GZIP) throw damaged;
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    refuseIfTooLarge(file, (size += chunk.length));
    chunks.push(chunk);
  });
  try {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      stream.push(bytes.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= bytes.length);
    }
  } catch (error) {
    throw error instanceof DesignError ? error : damaged;
  }
  const whole = new Uint8Array(size);
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}
