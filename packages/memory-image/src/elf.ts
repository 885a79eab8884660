// The layouts are those of the System V ABI, chapters 4 and 5.
import { Fields, badElf, nameAt, readTable, slice } from "./elf-fields";
import type { Elf, ElfSection, ElfSegment, ElfSymbol } from "./types";

const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const IDENTITY_BYTES = 16;
const FILE_TYPES = ["other", "relocatable", "executable", "shared"] as const;
const SYMBOL_KINDS = ["other", "object", "function"] as const;
const SEGMENT = { load: 1, executable: 1, writable: 2 };
const SECTION = { unused: 0, symbols: 2, noBits: 8, dynamicSymbols: 11, allocated: 2n, code: 4n };
const SYMBOL = { section: 3, file: 4 };

export function isElf(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

/** Reads an ELF of 32 or 64 bits, in either byte order. Throws `DesignError`. */
export function readElf(file: Uint8Array): Elf {
  if (!isElf(file)) badElf("it does not start as one");
  if (file[4] !== 1 && file[4] !== 2) badElf("it has neither 32 nor 64 bits");
  if (file[5] !== 1 && file[5] !== 2) badElf("its byte order is unknown");
  const header = new Fields(file, IDENTITY_BYTES);
  const [type, machine] = [header.half(), header.half(), header.word()];
  const [entry, segmentsAt, sectionsAt] = [header.long(), header.long(), header.long()];
  const [flags] = [header.word(), header.half()];
  const segmentTable = { offset: segmentsAt, entrySize: header.half(), count: header.half() };
  const sectionTable = { offset: sectionsAt, entrySize: header.half(), count: header.half() };
  const sections = readTable(file, sectionTable, (fields) => readSection(file, fields));
  const names = sections[header.half()]?.bytes;
  return {
    format: "elf",
    bits: header.wide ? 64 : 32,
    byteOrder: file[5] === 1 ? "little" : "big",
    type: FILE_TYPES[type] ?? "other",
    machine,
    flags,
    entry,
    segments: readTable(file, segmentTable, (fields) => readSegment(file, fields)).flat(),
    sections: sections
      .filter((section) => section.type !== SECTION.unused)
      .map((section) => describeSection(section, names)),
    symbols: readSymbols(file, sections),
  };
}

function readSegment(file: Uint8Array, fields: Fields): ElfSegment[] {
  if (fields.word() !== SEGMENT.load) return [];
  const earlyFlags = fields.wide ? fields.word() : undefined;
  const [offset, virtualAddress, address] = [fields.long(), fields.long(), fields.long()];
  const [stored, size] = [fields.long(), fields.long()];
  const flags = earlyFlags ?? fields.word();
  if (stored > size) badElf("a segment holds more than its size");
  const executable = (flags & SEGMENT.executable) !== 0;
  const writable = (flags & SEGMENT.writable) !== 0;
  const bytes = slice(file, offset, stored);
  return [{ address, virtualAddress, bytes, size, executable, writable }];
}

interface SectionHeader {
  readonly name: number;
  readonly type: number;
  readonly flags: bigint;
  readonly address: bigint;
  readonly offset: bigint;
  readonly size: bigint;
  readonly link: number;
  readonly bytes: Uint8Array;
}

function readSection(file: Uint8Array, fields: Fields): SectionHeader {
  const [name, type] = [fields.word(), fields.word()];
  const [flags, address] = [fields.long(), fields.long()];
  const [offset, size] = [fields.long(), fields.long()];
  const stored = type === SECTION.noBits || type === SECTION.unused ? 0n : size;
  const bytes = slice(file, offset, stored);
  return { name, type, flags, address, offset, size, link: fields.word(), bytes };
}

function describeSection(section: SectionHeader, names: Uint8Array | undefined): ElfSection {
  const { address, bytes, size, flags } = section;
  const allocated = (flags & SECTION.allocated) !== 0n;
  const executable = (flags & SECTION.code) !== 0n;
  return { name: nameAt(names, section.name), address, bytes, size, allocated, executable };
}

function readSymbols(file: Uint8Array, sections: readonly SectionHeader[]): ElfSymbol[] {
  const section =
    sections.find(({ type }) => type === SECTION.symbols) ??
    sections.find(({ type }) => type === SECTION.dynamicSymbols);
  if (!section) return [];
  const entrySize = file[4] === 2 ? 24 : 16;
  const count = Math.floor(section.bytes.length / entrySize);
  const names = sections[section.link]?.bytes;
  const table = { offset: section.offset, entrySize, count };
  return readTable(file, table, (fields) => readSymbol(fields, names)).flat();
}

function readSymbol(fields: Fields, names: Uint8Array | undefined): ElfSymbol[] {
  const name = nameAt(names, fields.word());
  const early = fields.wide ? undefined : ([fields.long(), fields.long()] as const);
  const [info, , section] = [fields.byte(), fields.byte(), fields.half()];
  const [value, size] = early ?? [fields.long(), fields.long()];
  const type = info & 0xf;
  if (name === "" || section === 0 || type === SYMBOL.section || type === SYMBOL.file) return [];
  return [{ name, value, size, kind: SYMBOL_KINDS[type] ?? "other", global: info >> 4 !== 0 }];
}
