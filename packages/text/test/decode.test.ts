import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  ByteNormalizer,
  TextChunkDecoder,
  decodeText,
  extensionOf,
  looksBinary,
  normalizeText,
} from "../src";

const CLEAN = "// Compteur à 8 bits, 5 µs, déjà vérifié\nmodule top;\n\nendmodule // é\n";
const crlf = (text) => text.replaceAll("\n", "\r\n");
const bigEndian = (text) => Buffer.from(text, "utf16le").swap16();

const SAVED = {
  "UTF-8": Buffer.from(CLEAN),
  "UTF-8 with a mark": Buffer.from("\ufeff" + CLEAN),
  CRLF: Buffer.from(crlf(CLEAN)),
  CR: Buffer.from(CLEAN.replaceAll("\n", "\r")),
  "Latin-1": Buffer.from(crlf(CLEAN), "latin1"),
  "UTF-16LE": Buffer.from("\ufeff" + crlf(CLEAN), "utf16le"),
  "UTF-16BE": bigEndian("\ufeff" + CLEAN),
  "UTF-16LE without a mark": Buffer.from(CLEAN, "utf16le"),
  "UTF-16BE without a mark": bigEndian(CLEAN),
};

describe.each(Object.entries(SAVED))("a file saved as %s", (_, bytes) => {
  test("reads as the clean one", () => {
    expect(decodeText(bytes)).toBe(CLEAN);
    expect(looksBinary(bytes)).toBe(false);
  });

  test("reads the same in chunks of any size, from a reused buffer", () => {
    for (let size = 1; size <= bytes.length; size++) {
      const decoder = new TextChunkDecoder();
      const buffer = Buffer.alloc(size);
      let text = "";
      for (let at = 0; at < bytes.length; at += size) {
        text += decoder.push(buffer.subarray(0, bytes.copy(buffer, 0, at, at + size)));
      }
      expect(text + decoder.end()).toBe(CLEAN);
    }
  });
});

test("any Unicode text survives UTF-8 and UTF-16, wherever it is cut", () => {
  const texts = fc.string({ unit: "binary" }).map((text) => "x" + text.replace(/[\r\0]/g, ""));
  const property = fc.property(texts, fc.nat(), fc.boolean(), (text, cut, wide) => {
    const bytes = Buffer.from("\ufeff" + text, wide ? "utf16le" : "utf8");
    const at = cut % bytes.length;
    const decoder = new TextChunkDecoder();
    const pieces = [decoder.push(bytes.subarray(0, at)), decoder.push(bytes.subarray(at))];
    expect(pieces.join("") + decoder.end()).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("Windows punctuation, and a file that mixes two encodings", () => {
  expect(decodeText(Uint8Array.of(0x93, 0x61, 0x94, 0x20, 0x80, 0x9f))).toBe("“a” €Ÿ");
  expect(decodeText(Buffer.concat([Buffer.from("é "), Buffer.from("é", "latin1")]))).toBe("é é");
});

test("plain chunks reach a byte parser without a copy", () => {
  const normalizer = new ByteNormalizer();
  expect(Buffer.from(normalizer.push(SAVED["UTF-8 with a mark"])).toString()).toBe(CLEAN);
  expect(normalizer.push(SAVED.CRLF)).toBe(SAVED.CRLF);
  expect(normalizer.end()).toHaveLength(0);
});

test("empty files, strings, binary files and extensions", () => {
  expect(decodeText(new Uint8Array(0))).toBe("");
  expect(normalizeText("\ufeffa\r\nb\rc")).toBe("a\nb\nc");
  expect(looksBinary(Buffer.from("\x7fELF\x01\x01\x01\0\0\0\0\0", "latin1"))).toBe(true);
  expect(["rtl/TOP.V", "a.b/README", "x.test.TS"].map(extensionOf)).toEqual(["v", "", "ts"]);
});
