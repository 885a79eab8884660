// Writes an edited text back into the bytes from which it was decoded.
import { WINDOWS_1252, decodeText, tryUtf8 } from "./decode";
import { editsBetween, narrowed } from "./edits";
import { detectEncoding, looksBinary } from "./encoding";

/** The new bytes, or why the file's encoding cannot hold the text. */
export type Rewritten = { readonly bytes: Uint8Array } | { readonly refusal: string };

interface Layout {
  readonly text: string;
  readonly encoding: "utf-8" | "windows-1252" | "utf-16le" | "utf-16be";
  /** The commonest in the file. */
  readonly lineEnd: string;
  /** With one encoding and one line end all through, encoding a part again changes nothing. */
  readonly uniform: boolean;
  /** Where in the bytes each character of the text starts, and then where the last one ends. */
  readonly offsets: Uint32Array;
}

const encoder = new TextEncoder();
const layouts = new WeakMap<Uint8Array, Layout>();

/** The text of bytes that are just its UTF-8, with no byte-order mark and no carriage return. */
export function plainText(bytes: Uint8Array): string | undefined {
  const { encoding, markLength } = detectEncoding(bytes);
  if (encoding !== "bytes" || markLength > 0 || looksBinary(bytes) || bytes.includes(13)) {
    return undefined;
  }
  return tryUtf8(bytes);
}

/**
 * The bytes of a file whose text has been changed to `text`. What was not edited keeps its bytes,
 * even in a code page that is not recognised. What is new gets the file's encoding and line ends.
 */
export function rewriteText(original: Uint8Array, text: string): Rewritten {
  const layout = layouts.get(original) ?? layoutOf(original);
  layouts.set(original, layout);
  const pieces: Uint8Array[] = [];
  let copied = 0;
  const whole = { from: 0, to: layout.text.length, insert: text };
  const edits = layout.uniform ? [narrowed(layout.text, whole)] : editsBetween(layout.text, text);
  for (const { from, to, insert } of edits) {
    const foreign = layout.encoding === "windows-1252" && [...insert].find(isNotLatin1);
    if (foreign) return { refusal: `it is not saved as Unicode, so it cannot hold “${foreign}”` };
    pieces.push(original.subarray(copied, layout.offsets[from]), encode(insert, layout));
    copied = layout.offsets[to] ?? original.length;
  }
  const bytes = join([...pieces, original.subarray(copied)]);
  if (!looksBinary(bytes) && decodeText(bytes) === text) return { bytes };
  return { refusal: "in the file's encoding and line ends, it would read back as something else" };
}

function layoutOf(bytes: Uint8Array): Layout {
  const text = decodeText(bytes);
  const { encoding, markLength } = detectEncoding(bytes);
  const unit = encoding === "bytes" ? 1 : 2;
  const offsets = new Uint32Array(text.length + 1);
  const lineEnds = { "\n": 0, "\r\n": 0, "\r": 0 };
  const runs = { utf8: 0, other: 0 };
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const codeAt = (at: number): number =>
    at + unit > bytes.length
      ? -1
      : unit === 1
        ? view.getUint8(at)
        : view.getUint16(at, encoding === "utf-16le");

  let at = markLength;
  for (let index = 0; index < text.length;) {
    const code = codeAt(at);
    if (unit === 2 || code < 0x80) {
      const lineEnd =
        code === 10 ? "\n" : code === 13 && (codeAt(at + unit) === 10 ? "\r\n" : "\r");
      if (lineEnd) lineEnds[lineEnd]++;
      offsets[index++] = at;
      at += lineEnd === "\r\n" ? 2 * unit : unit;
      continue;
    }
    // As the decoder does, take each run of other bytes as UTF-8 if it can be.
    let end = at;
    while (codeAt(end) >= 0x80) end++;
    const utf8 = tryUtf8(bytes.subarray(at, end));
    runs[utf8 === undefined ? "other" : "utf8"]++;
    for (const character of utf8 ?? "?".repeat(end - at)) {
      offsets.fill(at, index, (index += character.length));
      at += utf8Length(character);
    }
  }
  offsets[text.length] = bytes.length;
  const [[lineEnd = "\n"] = []] = Object.entries(lineEnds).sort(([, a], [, b]) => b - a);
  const narrow = markLength === 0 && runs.other > runs.utf8 ? "windows-1252" : "utf-8";
  const uniform =
    Object.values(lineEnds).filter((count) => count > 0).length < 2 &&
    (narrow === "utf-8" ? runs.other : runs.utf8) === 0 &&
    !text.includes("\ufffd");
  return { text, encoding: encoding === "bytes" ? narrow : encoding, lineEnd, uniform, offsets };
}

function utf8Length(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

function latin1Byte(character: string): number {
  const special = WINDOWS_1252.indexOf(character);
  const code = character.charCodeAt(0);
  if (special >= 0) return 0x80 + special;
  return code < 0x80 || (code >= 0xa0 && code <= 0xff) ? code : -1;
}

const isNotLatin1 = (character: string): boolean => latin1Byte(character) < 0;

function encode(insert: string, { encoding, lineEnd }: Layout): Uint8Array {
  const text = insert.replaceAll("\n", lineEnd);
  if (encoding === "utf-8") return encoder.encode(text);
  if (encoding === "windows-1252") return Uint8Array.from(text, latin1Byte);
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let index = 0; index < text.length; index++) {
    view.setUint16(2 * index, text.charCodeAt(index), encoding === "utf-16le");
  }
  return new Uint8Array(view.buffer);
}

function join(pieces: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}
