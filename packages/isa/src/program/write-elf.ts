// The layouts are those of the System V ABI, chapters 4 and 5.
import type { Settings } from "../description/model";
import { bytesOfNumber } from "../simulator/memory";
import type { ProgramParts, Segment } from "./program";

const PAGE = 0x1_0000n;
const EXECUTABLE_FILE = 2;
const LOAD = 1;
const READ_WRITE_RUN = 7;
const SECTION = { bits: 1, symbols: 2, strings: 3 };
const SECTION_FLAGS = { data: 3, code: 6 };
const GLOBAL = 0x10;
const ABSOLUTE = 0xfff1;
const POWER_64 = 21;
const POWER_ABI_2 = 2;

type Item = readonly [bytes: number, value: bigint | number];

/** Segments that share a page must be loaded as one. */
function loadable(segments: readonly Segment[]): Segment[] {
  const joined: Segment[] = [];
  for (const segment of segments) {
    const last = joined.at(-1);
    if (!last || segment.address >= last.address + BigInt(last.bytes.length) + PAGE) {
      joined.push(segment);
      continue;
    }
    const offset = Number(segment.address - last.address);
    const bytes = new Uint8Array(Math.max(last.bytes.length, offset + segment.bytes.length));
    bytes.set(last.bytes);
    bytes.set(segment.bytes, offset);
    joined[joined.length - 1] = { ...last, bytes };
  }
  return joined;
}

export function writeElf(
  { segments, symbols, entry, byteOrder }: ProgramParts,
  settings: Settings,
): Uint8Array {
  const wide = settings.addressWidth > 32;
  const long = wide ? 8 : 4;
  const pack = (...items: Item[]): number[] =>
    items.flatMap(([bytes, value]) => [...bytesOfNumber(BigInt(value), bytes, byteOrder)]);
  const [headerSize, segmentSize, sectionSize, symbolSize] = wide
    ? [64, 56, 64, 24]
    : [52, 32, 40, 16];

  const loads = loadable(segments);
  const pieces: { offset: number; bytes: ArrayLike<number> }[] = [];
  let size = headerSize + loads.length * segmentSize;
  const place = (bytes: ArrayLike<number>, remainder = 0n, step = 8n): number => {
    const offset = size + Number((((remainder - BigInt(size)) % step) + step) % step);
    pieces.push({ offset, bytes });
    size = offset + bytes.length;
    return offset;
  };
  const placed = loads.map((load) => ({ ...load, offset: place(load.bytes, load.address, PAGE) }));
  const segmentTable = placed.flatMap(({ address, bytes: { length }, offset }) => {
    const flags: Item[] = [[4, READ_WRITE_RUN]];
    const extent = [offset, address, address, length, length].map((value): Item => [long, value]);
    return pack([4, LOAD], ...(wide ? [...flags, ...extent] : [...extent, ...flags]), [long, PAGE]);
  });

  const strings = [0];
  const stringAt = (text: string): number =>
    strings.push(...new TextEncoder().encode(text), 0) - new TextEncoder().encode(text).length - 1;
  const holds = ({ address, bytes }: Segment, value: bigint): boolean =>
    value >= address && value < address + BigInt(bytes.length);
  const symbolTable = [...symbols].flatMap(([name, value]) => {
    const section = segments.findIndex((segment) => holds(segment, value)) + 1 || ABSOLUTE;
    const kind: Item[] = [
      [1, GLOBAL],
      [1, 0],
      [2, section],
    ];
    const extent: Item[] = [
      [long, value],
      [long, 0],
    ];
    return pack([4, stringAt(name)], ...(wide ? [...kind, ...extent] : [...extent, ...kind]));
  });
  const section = (
    name: number,
    type: number,
    flags: number,
    address: bigint,
    offset: number,
    length: number,
    link = 0,
  ): number[] =>
    pack(
      [4, name],
      [4, type],
      [long, flags],
      [long, address],
      [long, offset],
      [long, length],
      [4, link],
      [4, link && 1],
      [long, 1],
      [long, link && symbolSize],
    );
  const [text = 0, data = 0, symtab = 0, strtab = 0] = [".text", ".data", ".symtab", ".strtab"].map(
    stringAt,
  );
  const stringsIndex = segments.length + 2;
  const sectionTable = [
    ...new Uint8Array(sectionSize),
    ...segments.flatMap(({ address, bytes, executable }) => {
      const load = placed.find((each) => holds(each, address));
      const offset = load ? load.offset + Number(address - load.address) : 0;
      const flags = executable ? SECTION_FLAGS.code : SECTION_FLAGS.data;
      return section(executable ? text : data, SECTION.bits, flags, address, offset, bytes.length);
    }),
    ...section(
      symtab,
      SECTION.symbols,
      0,
      0n,
      place([...new Uint8Array(symbolSize), ...symbolTable]),
      symbolSize + symbolTable.length,
      stringsIndex,
    ),
    ...section(strtab, SECTION.strings, 0, 0n, place(strings), strings.length),
  ];
  const sectionsAt = place(sectionTable);

  const file = new Uint8Array(size);
  file.set([0x7f, 0x45, 0x4c, 0x46, wide ? 2 : 1, byteOrder === "little" ? 1 : 2, 1]);
  const flags = settings.elfMachine === POWER_64 ? POWER_ABI_2 : 0;
  const counts = [
    headerSize,
    segmentSize,
    loads.length,
    sectionSize,
    stringsIndex + 1,
    stringsIndex,
  ].map((value): Item => [2, value]);
  const header = pack(
    [2, EXECUTABLE_FILE],
    [2, settings.elfMachine],
    [4, 1],
    [long, entry],
    [long, headerSize],
    [long, sectionsAt],
    [4, flags],
    ...counts,
  );
  file.set([...header, ...segmentTable], 16);
  for (const { offset, bytes } of pieces) file.set(bytes, offset);
  return file;
}
