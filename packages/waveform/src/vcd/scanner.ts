import type { Diagnostic } from "@lateen/netlist";
import { decodeText } from "@lateen/text";

/** Something in a file that stops it from being read any further. */
export class Malformed extends Error {}

/** The bytes of a VCD file that are at hand, and the place in them. */
export class Scanner {
  bytes: Uint8Array = new Uint8Array(0);
  position = 0;
  /** The end of the last whole token's white space; the rest waits for more of the file. */
  limit = 0;
  line = 1;
  /** Where the token that `token` found begins. It ends at `position`. */
  start = 0;
  readonly problems: Diagnostic[] = [];

  constructor(private readonly file: string) {}

  /** Moves past the next token, or returns false if none is at hand. */
  token(): boolean {
    const { bytes, limit } = this;
    let { position } = this;
    for (let byte = 0; position < limit && (byte = bytes[position] ?? 0) <= 32; position++) {
      if (byte === 10 || (byte === 13 && bytes[position + 1] !== 10)) this.line++;
    }
    this.start = position;
    while (position < limit && (bytes[position] ?? 0) > 32) position++;
    this.position = position;
    return position > this.start;
  }

  /** The last token with one character for each byte. */
  raw(): string {
    let text = "";
    for (let byte = this.start; byte < this.position; byte++) {
      text += String.fromCharCode(this.bytes[byte] ?? 0);
    }
    return text;
  }

  /** Each kind of problem is reported once, at its first place. */
  report(severity: Diagnostic["severity"], code: string, message: string, line = this.line): void {
    if (this.problems.some((problem) => problem.code === code)) return;
    this.problems.push({ severity, code, message, src: { file: this.file, line, column: 1 } });
  }
}

/** The text that raw characters spell. */
export function decodeRaw(raw: string): string {
  if (!/[\x80-\xff]/.test(raw)) return raw;
  return decodeText(Uint8Array.from(raw, (char) => char.charCodeAt(0)));
}

/** A piece of the file, short and printable enough for a message. */
export function quoted(raw: string): string {
  const text = decodeRaw(raw.slice(0, 40)).replace(/\p{Cc}/gu, "?");
  return `"${text}${raw.length > 40 ? "…" : ""}"`;
}
