import { SAMPLE_LENGTH, detectEncoding } from "./encoding";

const NOTHING = new Uint8Array(0);
const encoder = new TextEncoder();

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/**
 * For parsers that scan a huge file as bytes: drops the byte-order mark and turns UTF-16 into
 * UTF-8, so that ASCII is ASCII. Other chunks pass through without a copy, carriage returns
 * included; `decodeText` reads the names found in them.
 */
export class ByteNormalizer {
  /** The start of the file, held until there is enough of it to tell the encoding. */
  private head: Uint8Array | undefined = NOTHING;
  private utf16: TextDecoder | undefined;

  push(chunk: Uint8Array): Uint8Array {
    if (!this.head) return this.convert(chunk);
    const head = joinBytes(this.head, chunk);
    if (head.length >= SAMPLE_LENGTH) return this.start(head);
    this.head = Uint8Array.from(head);
    return NOTHING;
  }

  /** Whatever was held back. */
  end(): Uint8Array {
    const rest = this.head ? this.start(this.head) : NOTHING;
    return this.utf16 ? joinBytes(rest, encoder.encode(this.utf16.decode())) : rest;
  }

  private start(head: Uint8Array): Uint8Array {
    const { encoding, markLength } = detectEncoding(head);
    this.head = undefined;
    if (encoding !== "bytes") this.utf16 = new TextDecoder(encoding);
    return this.convert(head.subarray(markLength));
  }

  private convert(chunk: Uint8Array): Uint8Array {
    return this.utf16 ? encoder.encode(this.utf16.decode(chunk, { stream: true })) : chunk;
  }
}
