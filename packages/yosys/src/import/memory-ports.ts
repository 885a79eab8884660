import { at, designError } from "@lateen/netlist";
import {
  bitsParameter,
  constantValue,
  flag,
  isConstant,
  numberParameter,
  port,
  repeatBit,
  sourceOf,
  textParameter,
  valueBits,
  word,
  type Bits,
  type JsonCell,
  type JsonMemory,
  type JsonModule,
} from "./json";

/** Yosys has several generations of memory cells. This is all of them, in ports one row wide. */
export interface MemoryDescription {
  readonly name: string;
  readonly shape: JsonMemory;
  readonly rows: bigint[];
  /** For each of the first rows, the bits that are not x. */
  readonly givenBits: bigint[];
  readonly reads: ReadPort[];
  /** In rising priority. */
  readonly writes: WritePort[];
}

interface MemoryPort {
  readonly cell: JsonCell;
  /** Absent for a port that no clock drives. */
  readonly clock: { readonly bits: Bits; readonly rising: boolean } | undefined;
  readonly address: Bits;
  readonly data: Bits;
  readonly enable: Bits;
}

export interface WritePort extends MemoryPort {
  readonly id: number;
}

export interface ReadPort extends MemoryPort {
  /** Whether the port sees what is written at the same edge. */
  isTransparentTo(write: WritePort): boolean;
  readonly asyncReset: Bits;
  readonly syncReset: Bits;
  readonly asyncValue: Bits;
  readonly syncValue: Bits;
  readonly initial: Bits;
  readonly enableGatesReset: boolean;
}

export function isMemoryCell(cell: JsonCell): boolean {
  return /^\$mem(rd|wr|init)?(_v2)?$/.test(cell.type);
}

export function describeMemories(module: JsonModule): MemoryDescription[] {
  const memories = new Map<string, MemoryDescription>();
  const declare = (name: string, shape: JsonMemory): MemoryDescription => {
    const memory = { name, shape, rows: [], givenBits: [], reads: [], writes: [] };
    memories.set(name, memory);
    return memory;
  };
  for (const [name, shape] of Object.entries(module.memories ?? {})) declare(name, shape);
  const order = (cell: JsonCell): number =>
    numberParameter(cell, cell.type === "$memwr_v2" ? "PORTID" : "PRIORITY");
  const cells = Object.values(module.cells ?? {}).filter(isMemoryCell);
  for (const cell of cells.sort((a, b) => order(a) - order(b))) {
    const name = textParameter(cell, "MEMID").replace(/^\\/, "");
    if (/^\$mem(_v2)?$/.test(cell.type)) {
      const [width, size] = [numberParameter(cell, "WIDTH"), numberParameter(cell, "SIZE")];
      const shape = { ...cell, width, size, start_offset: numberParameter(cell, "OFFSET") };
      addCollected(declare(name, shape), cell);
      continue;
    }
    const memory = memories.get(name);
    if (!memory) {
      const message = `a ${cell.type} cell uses the memory ${name}, which is not declared`;
      throw designError({ code: "bad-netlist", message, src: sourceOf(cell) });
    }
    if (cell.type.startsWith("$meminit")) addContents(memory, cell);
    else addPort(memory, cell, order(cell));
  }
  return [...memories.values()];
}

function definedBits(bits: Bits): bigint {
  return constantValue(bits.map((bit) => (bit === "0" || bit === "1" ? "1" : "0")));
}

function addContents({ shape, rows, givenBits }: MemoryDescription, cell: JsonCell): void {
  const [address, data] = [port(cell, "ADDR"), port(cell, "DATA")];
  const enable = cell.connections.EN ?? repeatBit("1", shape.width);
  if (![address, data, enable].every(isConstant)) {
    const message = "the initial contents of this memory are not constant";
    throw designError({ code: "unsupported-cell", message, src: sourceOf(cell) });
  }
  const mask = constantValue(enable);
  const start = constantValue(address);
  const first = Number(shape.start_offset < 0 ? BigInt.asIntN(address.length, start) : start);
  for (let index = 0; index * shape.width < data.length; index++) {
    const row = first - shape.start_offset + index;
    if (row < 0 || row >= shape.size) continue;
    while (rows.length <= row) rows.push(0n);
    while (givenBits.length <= row) givenBits.push(0n);
    const bits = word(data, index, shape.width);
    rows[row] = (at(rows, row) & ~mask) | (constantValue(bits) & mask);
    givenBits[row] = (at(givenBits, row) & ~mask) | (definedBits(bits) & mask);
  }
}

/** A wide port covers a power of two of rows, and its low address bits count through them. */
function addPort(memory: MemoryDescription, cell: JsonCell, id: number): void {
  const { width } = memory.shape;
  const rowCount = port(cell, "DATA").length / width;
  const lowBits = Math.log2(rowCount);
  const clock = flag(cell, "CLK_ENABLE")
    ? { bits: port(cell, "CLK"), rising: flag(cell, "CLK_POLARITY") }
    : undefined;
  for (let row = 0; row < rowCount; row++) {
    const address = [...valueBits(row, lowBits), ...port(cell, "ADDR").slice(lowBits)];
    const common = { cell, clock, address, data: word(port(cell, "DATA"), row, width) };
    if (cell.type.startsWith("$memwr")) {
      memory.writes.push({ ...common, id, enable: word(port(cell, "EN"), row, width) });
      continue;
    }
    const value = (name: string): Bits =>
      word(valueBits(cell.parameters?.[name], rowCount * width), row, width);
    memory.reads.push({
      ...common,
      enable: port(cell, "EN"),
      isTransparentTo: (write) =>
        flag(cell, "TRANSPARENT") ||
        ((bitsParameter(cell, "TRANSPARENCY_MASK") >> BigInt(write.id)) & 1n) === 1n,
      asyncReset: port(cell, "ARST"),
      syncReset: port(cell, "SRST"),
      asyncValue: value("ARST_VALUE"),
      syncValue: value("SRST_VALUE"),
      initial: value("INIT_VALUE"),
      enableGatesReset: flag(cell, "CE_OVER_SRST"),
    });
  }
}

function addCollected(memory: MemoryDescription, cell: JsonCell): void {
  const { width, size } = memory.shape;
  const addressWidth = numberParameter(cell, "ABITS");
  const writeCount = numberParameter(cell, "WR_PORTS");
  const parameter = (name: string, index: number, count = 1): Bits =>
    word(valueBits(cell.parameters?.[name], (index + 1) * count), index, count);
  const isSet = (name: string, index: number): boolean => parameter(name, index)[0] === "1";
  const common = (side: string, index: number): Omit<MemoryPort, "enable"> => ({
    cell,
    clock: isSet(`${side}_CLK_ENABLE`, index)
      ? {
          bits: word(port(cell, `${side}_CLK`), index, 1),
          rising: isSet(`${side}_CLK_POLARITY`, index),
        }
      : undefined,
    address: word(port(cell, `${side}_ADDR`), index, addressWidth),
    data: word(port(cell, `${side}_DATA`), index, width),
  });
  const contents = valueBits(cell.parameters?.INIT, width * size);
  const filledRows = Math.ceil((contents.lastIndexOf("1") + 1) / width);
  for (let row = 0; row < filledRows; row++) {
    memory.rows.push(constantValue(word(contents, row, width)));
  }
  const givenRows = Math.ceil((contents.findLastIndex((bit) => bit !== "x") + 1) / width);
  for (let row = 0; row < givenRows; row++) {
    memory.givenBits.push(definedBits(word(contents, row, width)));
  }
  for (let id = 0; id < writeCount; id++) {
    memory.writes.push({ ...common("WR", id), id, enable: word(port(cell, "WR_EN"), id, width) });
  }
  for (let index = 0; index < numberParameter(cell, "RD_PORTS"); index++) {
    memory.reads.push({
      ...common("RD", index),
      enable: word(port(cell, "RD_EN"), index, 1),
      isTransparentTo: (write) =>
        isSet("RD_TRANSPARENT", index) ||
        isSet("RD_TRANSPARENCY_MASK", index * writeCount + write.id),
      asyncReset: word(port(cell, "RD_ARST"), index, 1),
      syncReset: word(port(cell, "RD_SRST"), index, 1),
      asyncValue: parameter("RD_ARST_VALUE", index, width),
      syncValue: parameter("RD_SRST_VALUE", index, width),
      initial: parameter("RD_INIT_VALUE", index, width),
      enableGatesReset: isSet("RD_CE_OVER_SRST", index),
    });
  }
}
