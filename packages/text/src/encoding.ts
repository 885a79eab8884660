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

/** Control characters but for backspace, tab, line and page ends, Ctrl+Z and escape. */
function isStrayControl(code: number): boolean {
  return code < 0x20 && (code < 8 || code > 13) && code !== 0x1a && code !== 0x1b;
}

/**
 * Whether these bytes are no text at all, such as an image or a compiled program. Their start
 * shows it: by a zero, or by control characters in more than one place of a hundred.
 */
export function looksBinary(bytes: Uint8Array): boolean {
  const head = bytes.subarray(0, 8192);
  const { encoding } = detectEncoding(head);
  const wide = encoding !== "bytes";
  const codes = wide
    ? Uint16Array.from(new TextDecoder(encoding).decode(head), (unit) => unit.charCodeAt(0))
    : head;
  let stray = 0;
  for (const code of codes) {
    if (code === 0) return true;
    if (isStrayControl(code) || (wide && code >= 0x80 && code < 0xa0)) stray++;
  }
  return stray * 100 > codes.length;
}
