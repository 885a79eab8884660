import { ByteNormalizer, joinBytes } from "./byte-normalizer";

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** What Windows puts at 0x80 to 0x9f. Some versions of Node's own decoder get these wrong. */
export const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/**
 * The text of a file, without a byte-order mark and with `\n` ending its lines, whether it was
 * saved as UTF-8, UTF-16 or Latin-1.
 */
export function decodeText(bytes: Uint8Array): string {
  const decoder = new TextChunkDecoder();
  return decoder.push(bytes) + decoder.end();
}

/** The same cleaning for text that is already a string, such as pasted text. */
export function normalizeText(text: string): string {
  return unixLines(text.startsWith("\ufeff") ? text.slice(1) : text);
}

/** `decodeText` in pieces. Where the file is cut makes no difference to the joined result. */
export class TextChunkDecoder {
  private readonly normalizer = new ByteNormalizer();
  /** Non-ASCII bytes at the end of the last chunk, which may be part of a character. */
  private held: Uint8Array = new Uint8Array(0);
  private afterReturn = false;

  push(chunk: Uint8Array): string {
    const bytes = joinBytes(this.held, this.normalizer.push(chunk));
    const end = bytes.findLastIndex((byte) => byte < 0x80) + 1;
    this.held = Uint8Array.from(bytes.subarray(end));
    return this.lines(decodeBytes(bytes.subarray(0, end)));
  }

  /** Whatever was held back. */
  end(): string {
    return this.lines(decodeBytes(joinBytes(this.held, this.normalizer.end())));
  }

  private lines(text: string): string {
    if (text === "") return text;
    const rest = this.afterReturn && text.startsWith("\n") ? text.slice(1) : text;
    this.afterReturn = text.endsWith("\r");
    return unixLines(rest);
  }
}

function unixLines(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

export function tryUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * Each run of non-ASCII bytes is UTF-8 if it can be and Latin-1 otherwise. Deciding run by run
 * lets a stream agree with a whole file, and reads a file that two editors have touched.
 */
function decodeBytes(bytes: Uint8Array): string {
  const whole = tryUtf8(bytes);
  if (whole !== undefined) return whole;

  const pieces: string[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    const ascii = (bytes[start] ?? 0) < 0x80;
    while (end < bytes.length && (bytes[end] ?? 0) < 0x80 === ascii) end++;
    const run = bytes.subarray(start, end);
    pieces.push(tryUtf8(run) ?? Array.from(run, latin1Character).join(""));
  }
  return pieces.join("");
}

function latin1Character(byte: number): string {
  return WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
}
