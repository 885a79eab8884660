import { decodeText, looksBinary } from "@lateen/text";
import { isElf, readElf } from "./elf";
import { readIntelHex } from "./intel-hex";
import { fail, problem } from "./problems";
import type { Image, ImageFormat } from "./types";

const HEAD_BYTES = 512;

/** Reads an ELF, Intel HEX or else raw bytes, which start at 0. Throws `DesignError`. */
export function readImage(source: Uint8Array | string, format?: ImageFormat): Image {
  if (typeof source === "string") {
    if (!/^\s*:/.test(source)) fail(problem("image-is-text", {}));
    return readIntelHex(source);
  }
  switch (format ?? formatOf(source)) {
    case "elf":
      return readElf(source);
    case "intel-hex":
      return readIntelHex(decodeText(source));
    case "raw":
      return { format: "raw", segments: [{ address: 0n, bytes: source }] };
    default:
      return fail(
        problem("bad-image-option", { option: "format", wanted: "raw, intel-hex or elf" }),
      );
  }
}

function formatOf(bytes: Uint8Array): ImageFormat {
  if (isElf(bytes)) return "elf";
  const head = bytes.subarray(0, HEAD_BYTES);
  const text = looksBinary(head) ? "" : decodeText(head);
  if (/^\s*:[0-9a-f]{8}/im.test(text)) return "intel-hex";
  // Taken as raw bytes, the digits of a file for `$readmemh` would fill a memory with nonsense.
  const words = text.replace(/\/\/.*/g, "");
  if (/^[\s@0-9a-f_]+$/i.test(words) && /\w\s*\n/.test(words)) {
    fail(problem("image-is-hex-words", {}));
  }
  return "raw";
}
