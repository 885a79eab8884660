import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DesignError } from "@lateen/netlist";
import fc from "fast-check";
import { expect, test } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { memoryImage, readElf, readImage, readIntelHex } from "../src";

const PROGRAM = `.globl start, table
.text
.type start, @function
start: .word 0x11223344, 0x55667788
.size start, 8
.data
.balign 4
table: .word 0xdeadbeef
.bss
.space 32
`;
const SCRIPT = `ENTRY(start)
SECTIONS {
  .text 0x8000fff8 : { *(.text) }
  .data 0x20000000 : AT(0x80010008) { *(.data) }
  .bss : { *(.bss) }
}`;

/** One program, linked and converted by GNU binutils. */
function build(context, bits, byteOrder) {
  const prefix = requireTool(context, "riscv64-unknown-elf-ld").slice(0, -2);
  const folder = scratchFolder();
  const run = (tool, args) => runTool(prefix + tool, args.split(" "), folder);
  writeFileSync(join(folder, "a.s"), PROGRAM);
  writeFileSync(join(folder, "a.ld"), SCRIPT);
  run("as", `-march=rv${bits}i -m${byteOrder}-endian a.s -o a.o`);
  run("ld", `-m elf${bits}${byteOrder[0]}riscv -T a.ld a.o -o a.elf`);
  run("objcopy", "-O binary a.elf a.bin");
  run("objcopy", "-O ihex a.elf a.hex");
  return (ending) => readFileSync(join(folder, `a.${ending}`));
}

test.for([
  [32, "little"],
  [32, "big"],
  [64, "little"],
  [64, "big"],
] as const)(
  "binutils' files of %s bits, %s-endian, give the same rows",
  ([bits, byteOrder], context) => {
    const file = build(context, bits, byteOrder);
    const rows = [0x11223344n, 0x55667788n, 0n, 0n, 0xdeadbeefn];
    expect(memoryImage(file("elf"), { width: 32 })).toEqual(rows);
    for (const source of [file("bin"), file("hex"), file("hex").toString()]) {
      expect(memoryImage(source, { width: 32, byteOrder })).toEqual(rows);
    }
    expect(memoryImage(file("elf"), { width: 8 })).toEqual([...file("bin")].map(BigInt));
    expect(memoryImage(file("elf"), { width: 32, base: 0x8000fff4 })).toEqual([0n, ...rows]);

    const elf = readElf(file("elf"));
    expect(elf).toMatchObject({ bits, byteOrder, machine: 243, entry: 0x8000fff8n });
    expect(readImage(file("hex")).entry).toBe(0x8000fff8n);
    expect(elf.segments.find(({ writable }) => writable)).toMatchObject({
      address: 0x80010008n,
      virtualAddress: 0x20000000n,
      size: 36n,
    });
    expect(
      elf.symbols.filter(({ global }) => global).sort((a, b) => a.name.localeCompare(b.name)),
    ).toEqual([
      { name: "start", value: 0x8000fff8n, size: 8n, kind: "function", global: true },
      { name: "table", value: 0x20000000n, size: 0n, kind: "other", global: true },
    ]);
    expect(() => memoryImage(file("elf"), { width: 32, depth: 4, base: 0x8000fff8 })).toThrow(
      "to 0x8001000b, but",
    );
    expect(() => memoryImage(file("elf"), { width: 32, depth: 64 })).toThrow(
      "starts at 0x8000fff8",
    );
    expect(() => memoryImage(file("o"), { width: 32 })).toThrow("nothing to load");
  },
);

test("a damaged file is read or refused, and never crashes the reader", (context) => {
  const file = build(context, 64, "little");
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 6 });
  const sample = fc.constantFrom(file("elf"), file("hex"));
  const property = fc.property(sample, damage, fc.boolean(), (original, changes, cut) => {
    const bytes = Uint8Array.from(original);
    // The tables are at the two ends.
    for (const [at, byte] of changes)
      bytes[(bytes.length * 9 + (at % 900) - 650) % bytes.length] = byte;
    try {
      memoryImage(cut ? bytes.subarray(0, changes[0][0] % bytes.length) : bytes, {
        width: 32,
        depth: 4096,
        base: 0x8000f000,
      });
    } catch (error) {
      expect(error).toBeInstanceOf(DesignError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 800 });
});

test("Intel HEX wraps inside a segment, reads as Windows saves it, and names a bad line", () => {
  const text = ":020000021000EC\r\n:02FFFF00AABB9B\r\n:00000001FF\r\n";
  expect(readImage(Buffer.from(`\ufeff${text}`, "utf16le")).segments).toEqual([
    { address: 0x1ffffn, bytes: Uint8Array.of(0xaa) },
    { address: 0x10000n, bytes: Uint8Array.of(0xbb) },
  ]);
  expect(() => readIntelHex(text.replace("AABB", "AABC"))).toThrow(/Line 2 .* wrong checksum/);
  expect(() => readIntelHex(text.slice(0, -13))).toThrow("may be cut off");
});

test("what would fill a memory with wrong values is refused", () => {
  expect(() => memoryImage(Buffer.from("00000013\n00100093\n"), { width: 32 })).toThrow(
    "hexadecimal words",
  );
  expect(() => memoryImage(Uint8Array.of(0xff, 0x1f), { width: 12 })).toThrow("0x1fff");
  expect(() => memoryImage(new Uint8Array(0), { width: 8 })).toThrow("is empty");
  const twice = ":0100000001FE\n:0100000002FD\n:00000001FF";
  expect(() => memoryImage(twice, { width: 8 })).toThrow("two different values");
  expect(memoryImage(Uint8Array.of(1, 2, 3), { width: 16, byteOrder: "big" })).toEqual([
    0x102n,
    0x300n,
  ]);
});
