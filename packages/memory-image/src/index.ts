export { isElf, readElf } from "./elf";
export { readImage } from "./image";
export { readIntelHex } from "./intel-hex";
export { memoryImage, type MemoryImageOptions } from "./rows";
export type {
  ByteOrder,
  Elf,
  ElfSection,
  ElfSegment,
  ElfSymbol,
  Image,
  ImageFormat,
  Segment,
} from "./types";
