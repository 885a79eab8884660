/** `bytes` is UTF-8 or Latin-1, which agree on ASCII and are told apart later. */
export type Encoding = "bytes" | "utf-16le" | "utf-16be";

/** How many leading bytes `detectEncoding` looks at. */
export const SAMPLE_LENGTH = 64;

/** The encoding that a file's first bytes show, and the length of its byte-order mark. */
export function detectEncoding(bytes: Uint8Array): { encoding: Encoding; markLength: number } {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) {
    return { encoding: "bytes", markLength: 3 };
  }
  if (first === 0xff && second === 0xfe) return { encoding: "utf-16le", markLength: 2 };
  if (first === 0xfe && second === 0xff) return { encoding: "utf-16be", markLength: 2 };

  // Without a mark, UTF-16 shows as a zero in every other byte, since sources are mostly ASCII.
  const pairs = Math.min(bytes.length, SAMPLE_LENGTH) >> 1;
  let zeroFirst = 0;
  let zeroSecond = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[2 * pair] === 0) zeroFirst++;
    if (bytes[2 * pair + 1] === 0) zeroSecond++;
  }
  const encoding =
    zeroSecond - zeroFirst > pairs / 2
      ? "utf-16le"
      : zeroFirst - zeroSecond > pairs / 2
        ? "utf-16be"
        : "bytes";
  return { encoding, markLength: 0 };
}

/** Whether these bytes are no text at all, such as an image or a compiled program. */
export function looksBinary(bytes: Uint8Array): boolean {
  const head = bytes.subarray(0, 8192);
  const { encoding } = detectEncoding(head);
  if (encoding === "bytes") return head.includes(0);
  return new TextDecoder(encoding).decode(head).includes("\0");
}
