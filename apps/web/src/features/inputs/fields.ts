import { ones, toBits, type FieldType, type WordType } from "@lateen/netlist";

/** An array longer than this stays one row. */
const MOST_ELEMENTS = 16;

function holdsFloats({ type }: WordType): boolean {
  if (type?.kind === "struct") return type.fields.some(holdsFloats);
  if (type?.kind === "array") return type.length <= MOST_ELEMENTS && holdsFloats(type.element);
  return type?.kind === "float";
}

function partsOf(name: string, word: WordType, offset: number): FieldType[] {
  const { width, signed, type } = word;
  if (type?.kind === "struct") {
    return type.fields
      .filter((field) => field.width > 0)
      .flatMap((field) => partsOf(`${name}.${field.name}`, field, offset + field.offset));
  }
  if (type?.kind === "array" && holdsFloats(word)) {
    return Array.from({ length: type.length }, (_, index) =>
      partsOf(`${name}[${index}]`, type.element, offset + index * type.element.width),
    ).flat();
  }
  return [{ name, offset, width, signed, type }];
}

/** The rows of a port: the whole of it, or its parts if some are floats, which hex would hide. */
export function shownFields(name: string, word: WordType): FieldType[] {
  return holdsFloats(word) ? partsOf(name, word, 0) : [{ ...word, name, offset: 0 }];
}

export function fieldBits(whole: bigint, { offset, width }: FieldType): bigint {
  return toBits(whole >> BigInt(offset), width);
}

export function withField(whole: bigint, { offset, width }: FieldType, bits: bigint): bigint {
  return (whole & ~(ones(width) << BigInt(offset))) | (bits << BigInt(offset));
}
