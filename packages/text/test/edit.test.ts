import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  applyEdits,
  decodeText,
  editsBetween,
  looksBinary,
  mapOffset,
  mapCaret,
  mergeTexts,
  rewriteText,
} from "../src";

const text = fc.string({ unit: fc.constantFrom("a", "b", " ", "\n", ";", "é", "🙂", "🙃") });
const hex = (result) => Buffer.from(result.bytes).toString("hex");

test("edits turn one text into the other, and split no character", () => {
  const property = fc.property(text, text, (before, after) => {
    const edits = editsBetween(before, after);
    expect(applyEdits(before, edits)).toBe(after);
    for (const { from, insert } of edits)
      expect(before.slice(0, from) + insert).not.toMatch(/\p{Cs}/u);
  });
  fc.assert(property, { seed: 1, numRuns: 800 });
});

test("a caret keeps its place among edits", () => {
  const edits = editsBetween("one two\nthree\n", "zero\none two!\n3\n");
  expect([4, 7, 14].map((offset) => mapOffset(offset, edits))).toEqual([9, 12, 16]);
  expect(mapOffset(7, edits, "after")).toBe(13);
});

describe("merging", () => {
  test.each([
    ["a\nb\n", "A\nb\n", "a\nB\n", "A\nB\n"],
    ["f(x, y);", "f(left, y);", "f(x, right);", "f(left, right);"],
    ["a\n", "a\n// one\n", "a\n// two\n", "a\n// two\n// one\n"],
    ["// ax", "// abx", "// axy", "// abxy"],
    ["a\nb\nc\n", "a\nc\n", "a\nc\nd\n", "a\nc\nd\n"],
  ])("keeps both sides of %j", (base, earlier, later, text) => {
    expect(mergeTexts(base, earlier, later)).toEqual({ text, conflict: false });
  });

  test.each([
    ["w = 10;\nx\n", "w = 100;\ny\n", "w = 42;\nx\n", "w = 42;\ny\n"],
    ["w = 1;", "w = 16;", "w = 12;", "w = 12;"],
    ["w = 16'hf;", "w = 16'hf0;", "w = 16'h1f;", "w = 16'h1f;"],
    ["a b c\n", "", "a B c\n", "a B c\n"],
    ["f(x, y);", "g(z, y);", "f(w, y);", "f(w, y);"],
  ])("lets the later side stand where edits of %j overlap", (base, earlier, later, text) => {
    expect(mergeTexts(base, earlier, later)).toEqual({ text, conflict: true });
  });

  test("edits of different lines never conflict", () => {
    const line = fc.constantFrom("keep", "first", "second");
    const property = fc.property(fc.array(fc.tuple(line, fc.nat(2)), { maxLength: 20 }), (plan) => {
      const version = (...sides) =>
        plan
          .map(([side, how], n) =>
            sides.includes(side) ? [`new${n}\n`, `old${n} more\n`, ""][how] : `old${n}\n`,
          )
          .map((each, n) => `${each}// ${n}\n`)
          .join("");
      expect(mergeTexts(version(), version("first"), version("second"))).toEqual({
        text: version("first", "second"),
        conflict: false,
      });
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

test.each([
  ["|b\n", "a\nb\n", "a\n|b\n"],
  ["a\n|c\n", "a\nb\nc\n", "a\nb\n|c\n"],
  ["|b\n", "a b\n", "|a b\n"],
  ["a|", "a b\n", "a| b\n"],
])("the caret of %j keeps to its line and out of another's word", (marked, after, expected) => {
  const before = marked.replace("|", "");
  const caret = mapCaret(before, marked.indexOf("|"), editsBetween(before, after));
  expect(`${after.slice(0, caret)}|${after.slice(caret)}`).toBe(expected);
});

describe("rewriting a file", () => {
  const savers = {
    crlf: (each) => Buffer.from(each.replaceAll("\n", "\r\n")),
    bom: (each) => Buffer.from(`\ufeff${each}`),
    utf16le: (each) => Buffer.from(`\ufeff${each.replaceAll("\n", "\r\n")}`, "utf16le"),
    utf16be: (each) => Buffer.from(`\ufeff${each}`, "utf16le").swap16(),
    latin1: (each) => Buffer.from(each.replace(/🙂|🙃/g, "ü"), "latin1"),
  };

  test.each(Object.keys(savers))("saved as %s gives what its own editor would", (kind) => {
    const property = fc.property(text, text, (before, after) => {
      const [original, wanted] = [before, after].map((each) => savers[kind](`é\n${each}`));
      expect(hex(rewriteText(original, decodeText(wanted)))).toBe(wanted.toString("hex"));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("keeps Shift-JIS and mixed line ends, and refuses what the code page lacks", () => {
    const original = Buffer.from("834a83458393835e0d0ac3b10a620d0a", "hex");
    const edited = `x\n${decodeText(original)}y`;
    expect(hex(rewriteText(original, edited))).toBe("780d0a834a83458393835e0d0ac3b10a620d0a79");
    expect(rewriteText(original, "→")).toEqual({ refusal: expect.stringContaining("“→”") });
  });

  test("keeps each line's own end when a name is replaced on thousands of them", () => {
    const file = (name) => Buffer.from(`${name} = 1;\r\n// x\n`.repeat(2000));
    const { bytes } = rewriteText(file("old"), decodeText(file("new")));
    expect(file("new").equals(bytes)).toBe(true);
  });

  test("of any bytes gives the text or a refusal", () => {
    const byte = fc.constantFrom(10, 13, 65, 32, 0xc3, 0xa9, 0x83, 0xff, 0xfe, 0xf0, 0x9f);
    const property = fc.property(fc.array(byte), fc.nat(), text, (list, place, insert) => {
      const original = Uint8Array.from(list);
      fc.pre(!looksBinary(original));
      const old = [...decodeText(original)];
      expect(rewriteText(original, old.join(""))).toEqual({ bytes: original });
      const edited = old.toSpliced(place % (old.length + 1), 1, insert).join("");
      const result = rewriteText(original, edited);
      if ("bytes" in result) expect(decodeText(result.bytes)).toBe(edited);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
